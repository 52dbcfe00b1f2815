"""Classifying cells as numbers, dates or text."""

from collections import Counter
from collections.abc import Iterable
from enum import Enum, auto
from functools import lru_cache

from analytics.reading.cells.buffer import shape_of
from analytics.reading.cells.date_shapes import date_layout, has_year
from analytics.reading.cells.number_shapes import is_missing, is_nil, number_shape
from analytics.reading.cells.words import MONTH_SIGNS


class Kind(Enum):
    """What a cell, or most of a column, holds."""

    BLANK = auto()
    MISSING = auto()
    NUMBER = auto()
    MARKED = auto()  # a number with letters after it, such as "5.1 p" but also "10 Yr"
    DATE = auto()
    DATE_PART = auto()  # "Jan", "Q1", "10:30"
    TEXT = auto()
    TRUTH = auto()  # only ever of a column, since one "no" may as well be Norway


NUMERIC = (Kind.NUMBER, Kind.MARKED)
FIGURES = (*NUMERIC, Kind.TRUTH)
TEMPORAL = (Kind.DATE, Kind.DATE_PART)
EMPTY = (Kind.BLANK, Kind.MISSING)


def kind_of(text: str) -> Kind:
    """Classify one cell by what it holds."""
    return _kind_of_shape(shape_of(text))


def is_number(text: str) -> bool:
    """Whether a cell's kind is NUMBER, without the work of telling a date from text."""
    number = number_shape(shape_of(text))
    return number is not None and not number.mark


def is_year(text: str) -> bool:
    """Whether a cell could be a year, perhaps with a footnote."""
    head = text[:4]
    if not (head.isascii() and head.isdigit() and 1000 <= int(head) <= 2200):
        return False
    layout = date_layout(shape_of(text.removesuffix(".0")), "ymd")
    return layout is not None and list(layout) == ["year"]


def prevailing(kinds: Iterable[Kind]) -> Kind:
    """The kind of most of a column's filled cells."""
    counts = Counter(kind for kind in kinds if kind not in EMPTY)
    if counts[Kind.NUMBER]:
        counts[Kind.NUMBER] += counts.pop(Kind.MARKED, 0)
    if counts[Kind.DATE] * 4 > counts[Kind.NUMBER]:  # years among quarters and months
        counts[Kind.DATE] += counts.pop(Kind.NUMBER, 0)
    ranked = (Kind.NUMBER, Kind.DATE, Kind.DATE_PART, Kind.MARKED, Kind.TEXT)
    return max(ranked, key=counts.__getitem__) if counts.total() else Kind.BLANK


@lru_cache(maxsize=8192)
def _kind_of_shape(shape: str) -> Kind:
    if not shape:
        return Kind.BLANK
    if is_missing(shape):
        return Kind.MISSING
    if is_number(shape) or is_nil(shape):
        return Kind.NUMBER
    number = number_shape(shape)
    layout = date_layout(shape, "dmy") or date_layout(shape, "ymd")
    dated = layout and ((has_year(layout) and len(layout) > 1) or shape.endswith(MONTH_SIGNS))
    if number and not (dated and number.mark.isalpha() and not any(number.decimals.values())):
        return Kind.MARKED
    if layout:
        return Kind.DATE if has_year(layout) else Kind.DATE_PART
    return Kind.TEXT
