"""Columns that each hold a part of a time, such as its month or its hour."""

import re
from collections import Counter
from collections.abc import Iterator

import numpy as np

from analytics.reading.cells.buffer import Cells, shape_of
from analytics.reading.cells.date_shapes import are_hour_ranges, count_in, date_layout
from analytics.reading.cells.kinds import NUMERIC, Kind
from analytics.reading.cells.numbers import parse_numbers
from analytics.reading.cells.words import mentions_time, part_named
from analytics.reading.layout.table import Column
from analytics.reading.times.dates import Piece
from analytics.reading.times.moments import Grain
from analytics.reading.times.timing import Timing

# The most columns searched for a time or its parts, which bounds the work on a wide table.
MOST_COLUMNS = 60
CHAINS = (
    ("month", "day", "hour", "minute"),
    ("yday", "hour", "minute"),
    ("day", "hour", "minute"),
    ("hour", "minute"),
    ("week",),
    ("quarter",),
    ("half",),
    ("ordinal",),
)
_NEXT_FINER = {
    Grain.YEAR: ("month", "yday", "week", "quarter", "half", "ordinal"),
    Grain.MONTH: ("day",),
    Grain.DAY: ("hour",),
}
_RANGES = {"month": 12, "day": 31, "hour": 24, "minute": 59}


def part_in(column: Column) -> str | None:
    """The part of a time that a column holds, by its cells or else by its name."""
    clock = r"\d{1,4}|\d\d?(\.[0-5]\d){1,2}"
    named_time = part_named(column.name) == "time" and column.sample
    if named_time and all(re.fullmatch(clock, text) for text in column.sample):
        return "hour"
    if are_hour_ranges(column.sample):
        return "hour"
    shapes = Counter(map(shape_of, column.sample))
    if column.kind in (Kind.DATE_PART, Kind.DATE):
        for order in ("dm", "dmy"):
            layout = date_layout(shapes.most_common(1)[0][0], order)
            if layout and not {"year", "yy"} & layout.keys():
                return next((chain[0] for chain in CHAINS if chain[0] in layout), None)
        return None
    part = part_named(column.name)
    if part is None or part in ("time", "year"):
        return None
    counts = column.kind == Kind.TEXT and all(count_in(shape, part) for shape in shapes)
    return part if counts or column.kind in NUMERIC else None


def holders_near(base: Column, columns: list[Column]) -> dict[str | None, Column]:
    """For each part of a time, the column nearest to the base that holds it."""
    at = columns.index(base)
    near = range(max(at - MOST_COLUMNS, 0), min(at + MOST_COLUMNS, len(columns)))
    farthest_first = sorted(near, key=lambda other: -abs(other - at - 0.5))
    return {part_in(columns[other]): columns[other] for other in farthest_first if other != at}


def chains_from(base: Column, columns: list[Column], alone: Timing) -> Iterator[list[Piece]]:
    """Sequences of ever finer parts, starting just below the base's own grain."""
    holders = holders_near(base, columns)
    grain = Grain(int(np.bincount(alone.moments.grains, minlength=7)[1:].argmax()) + 1)
    for chain in CHAINS:
        if chain[0] in holders and chain[0] in _NEXT_FINER.get(grain, ()):
            yield [Piece(holders[part], part) for part in chain if part in holders]
    if grain == Grain.YEAR and alone.distinct < base.length / 1.5:
        yield _unnamed_parts(columns[columns.index(base) + 1 :])


def are_days_and_hours(following: list[Column]) -> bool:
    """Whether the next columns are a day number, an unnamed hour from 0 to 23, and values."""
    if len(following) < 3 or following[1].named or not "".join(following[0].sample).isdecimal():
        return False
    hours = parse_numbers(following[1].cells(slice(0, 500))).values
    return np.array_equal(np.unique(hours), np.arange(24))


def _unnamed_parts(following: list[Column]) -> list[Piece]:
    """Read the small whole numbers just after a year as its month, day and hour."""
    if are_days_and_hours(following):
        return [Piece(following[0], "yday"), Piece(following[1], "hour")]
    pieces = []
    for column, (part, most) in zip(following, _RANGES.items(), strict=False):
        if column.kind == Kind.DATE_PART:
            pieces.append(Piece(column))
            continue
        values = parse_numbers(Cells.of(column.sample)).values
        if (column.named and not mentions_time(column.name)) or column is following[-1]:
            break
        if not len(values) or np.any(values % 1 != 0) or values.min() < 0:
            break
        if not pieces and values.max() != 12:
            return [Piece(column, "ordinal")]
        if values.max() > most or values.max() < min(most, 28) - 1:
            break
        pieces.append(Piece(column, part))
    return pieces
