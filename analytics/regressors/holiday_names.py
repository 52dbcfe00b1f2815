"""Coefficients that are held under a holiday's former name.

The `holidays` package renames holidays from one version to the next, and a saved link must go on
working. tests/data/scripts/holiday_names.py lists the changes.
"""

import csv
import difflib
import re
from collections.abc import Collection, Mapping
from functools import cache
from importlib.resources import files

from analytics.core.findings import Finding

_TERM = re.compile(r"holiday_(.+?)((?:_(?:before|after)\d)?(?:_weekend)?)")
# A name that no table knows stands for a present one if their spellings agree so well.
_ALIKE = 0.85


def under_present_names(
    fixed: Mapping[str, float], names: Collection[str]
) -> tuple[dict[str, float], tuple[Finding, ...]]:
    """Rename the held coefficients that are not among the `names`, and say what was done.

    One whose holiday has left the list is dropped. Any other is left, to be refused.
    """
    held, notes = {}, []
    free = [name for name in names if name.startswith("holiday_") and name not in fixed]
    for given, value in fixed.items():
        term = _TERM.fullmatch(given.lower())
        if not term or not free or given.lower() in names:
            held[given] = value
        elif present := _successor(term[1], term[2], free):
            held[present] = value
            free.remove(present)
            notes.append(
                Finding(f"The holiday behind {given} is now listed as {present}, which is held.")
            )
        elif "" in _renamings().get(term[1], ()):
            notes.append(
                Finding(f"The list no longer has {given}, so that is not held.", "caution")
            )
        else:
            held[given] = value
    return held, tuple(notes)


def _successor(holiday: str, suffix: str, free: Collection[str]) -> str | None:
    known = [f"holiday_{name}{suffix}" for name in _renamings().get(holiday, ())]
    terms = filter(None, map(_TERM.fullmatch, free))
    alike = difflib.get_close_matches(holiday, [x[1] for x in terms if x[2] == suffix], 1, _ALIKE)
    return next((x for x in (*known, *(f"holiday_{y}{suffix}" for y in alike)) if x in free), None)


@cache
def _renamings() -> dict[str, list[str]]:
    """For each name, those that the same days have had. "" stands for none."""
    others: dict[str, list[str]] = {}
    text = (files(__package__) / "holiday_names.csv").read_text("utf-8")
    for former, later in csv.reader(text.splitlines()[1:]):
        others.setdefault(former, []).append(later)
        others.setdefault(later, []).append(former)
    return others
