"""A regressor's future values, as they were typed or pasted."""

import math
import re
from collections.abc import Sequence

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.core.formatting import listed
from analytics.reading import Reading
from analytics.reading.cells.words import TRUTHS, fold
from analytics.reading.notes import shortened

_SPACED = re.compile(r",?[\s;]+")
_AMBIGUOUS = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")


def typed_values(entries: Sequence[str], reading: Reading) -> dict[str, Floats]:
    """Parse entries such as price=1.5 1.6 into values by column. Unused columns are passed over."""
    found = {}
    for entry in entries:
        named = [column for column in reading.regressors if entry.startswith(f"{column}=")]
        try:
            if "=" not in entry:
                raise ValueError("Write a column and its values, as in price=1.5 1.6.")
            if column := max(named, key=len, default=None):
                text, levels = entry[len(column) + 1 :], reading.levels.get(column)
                found[column] = _labels(text, levels) if levels else _numbers(text)
        except ValueError as error:
            raise InputError(
                f"The future values '{shortened(entry, 40)}' cannot be read. {error}",
                "future_values",
                [Action("Clear them", {"-future_values": entry})],
            ) from None
    return found


def _numbers(text: str) -> Floats:
    """Parse a list of numbers. If spaces part them, a comma is a decimal or a thousands mark."""
    words = [word for word in _SPACED.split(text.strip(", ")) if word]
    if len(words) == 1 and not _AMBIGUOUS.fullmatch(words[0]):
        words = words[0].split(",")
    return np.array([_number(word) for word in words], float)


def _number(word: str) -> float:
    if _AMBIGUOUS.fullmatch(word):
        raise ValueError(f"In {word} the comma may part thousands. Leave it out, or use a point.")
    plain = word.replace("−", "-")
    plain = plain.replace(",", "" if re.search(r",\d{3}[.,]", word) else ".")
    try:
        value = TRUTHS[fold(word)] if fold(word) in TRUTHS else float(plain)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise ValueError(f"'{word[:20]}' is not a number. Give one number for each step.")
    return value


def _labels(text: str, levels: Sequence[str]) -> Floats:
    """Parse a list of labels into their codes. Spaces may part labels, and lie within them."""
    codes = {" ".join(level.lower().split()): code for code, level in enumerate(levels)}
    known = "|".join(map(re.escape, sorted(codes, key=len, reverse=True)))
    found = []
    for match in re.finditer(rf"({known})(?=[\s,;]|$)|[^\s,;]+", " ".join(text.lower().split())):
        if match[1] is None:
            raise ValueError(f"'{match[0][:20]}' is none of its labels: {listed(list(levels))}.")
        found.append(codes[match[1]])
    return np.array(found, float)
