"""A column of labels, read as numbered levels so that it can be a regressor."""

from collections.abc import Sequence

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.core.origin import origin
from analytics.reading.cells.buffer import Cells, Rows
from analytics.reading.cells.kinds import TEMPORAL, Kind
from analytics.reading.cells.numbers import parse_numbers
from analytics.reading.cells.words import fold
from analytics.reading.layout.table import Column
from analytics.reading.notes import quoted

# The most labels in a category. Each needs a coefficient, and a model may have 60.
MAX_LEVELS = 40
# The characters of a label that are kept.
_LONGEST_LABEL = 100
# A column empty in over this share of its rows means something by it. A judgement: gaps are rarer.
_MEANINGFUL_EMPTY_SHARE = 0.3
# The marks of a missing label: fewer than for numbers, since "None" and "M" are labels.
_BLANKS = ("", "na", "n/a", "#n/a", "nan", "null", ".", "-", "?")
_EMPTY_LABEL = "(none)"


def holds_labels(column: Column) -> bool:
    """Whether a column is of labels, which may look like dates, as 18-24 does, or like numbers.

    1a and 1b are labels, since they would be the same number.
    """
    if column.kind != Kind.MARKED:
        return column.kind in (Kind.TEXT, *TEMPORAL)
    texts = list(set(column.sample))
    return len(texts) <= MAX_LEVELS and len({*parse_numbers(Cells.of(texts)).values}) < len(texts)


def is_category(column: Column) -> bool:
    """Whether a column's sample holds a few labels that recur."""
    if not holds_labels(column):
        return False
    return len(set(column.sample)) <= min(MAX_LEVELS, max(len(column.sample) // 2, 1))


def is_flag(values: Floats) -> bool:
    """Whether a column is 1 in some rows, empty in many, and nothing else."""
    empty = np.isnan(values)
    return bool(_MEANINGFUL_EMPTY_SHARE < empty.mean() < 1 and (values[~empty] == 1).all())


def read_levels(column: Column, rows: Rows, asked: str) -> tuple[list[Floats], tuple[str, ...]]:
    """Encode labels as the three columns that `codes_of` decodes, and name the levels.

    Labels that differ only in case are one. Where many cells are empty, as in a column that names
    promotions, empty is a label too. Otherwise it is a gap.
    """
    codes, texts = column.cells(rows).factorized()
    if len(texts) > 10 * MAX_LEVELS:
        raise too_many_levels(asked, len(texts), "regressor", leave_out(asked))
    names: dict[str, str] = {}
    usual = np.bincount(codes, minlength=len(texts)) > _MEANINGFUL_EMPTY_SHARE * len(codes)
    keys = []
    for text, common in zip(texts, usual, strict=True):
        blank = text.lower() in _BLANKS and not common
        name = (
            "".join(c if c.isprintable() else " " for c in text[:_LONGEST_LABEL]).strip()
            or _EMPTY_LABEL
        )
        keys.append(None if blank else names.setdefault(fold(name), name))
    levels = tuple(names.values())
    if len(levels) > MAX_LEVELS:
        raise too_many_levels(asked, len(levels), "regressor", leave_out(asked))
    numbers = np.array([np.nan if key is None else levels.index(key) for key in keys], float)[codes]
    return [numbers * 0 + 1, numbers, numbers**2], levels


def codes_of(name: str, placed: Sequence[Floats]) -> Floats:
    """Decode each step's level from the count, sum and sum of squares of its rows' codes.

    However rows were combined, a step with two levels has a variance, and is refused.
    """
    count, total, squares = placed
    codes = total / count
    if (squares / count - codes**2 > 1e-9).any():
        raise InputError(
            f"{quoted(name)} has different labels in rows that are combined into one step, so it "
            "cannot be a regressor. Take each step's first row, or leave it out.",
            "regressor",
            [leave_out(name), Action("Take the first row", {"aggregate": "first"})],
        )
    return codes.round()


def too_many_levels(name: str, count: int, setting: str, remedy: Action) -> InputError:
    return InputError(
        f"{quoted(name)} has {count:,} different labels, and a category can have {MAX_LEVELS}, "
        f"since each needs a coefficient. Group them into fewer in the {origin()}, or leave it "
        "out.",
        setting,
        [remedy],
    )


def leave_out(name: str) -> Action:
    return Action("Leave it out", {"-regressor": name})
