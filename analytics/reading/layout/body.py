"""Where the data lies in a grid, between the titles above and the notes below."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analytics.core.arrays import Integers
from analytics.core.errors import InputError
from analytics.core.origin import origin
from analytics.reading.cells.buffer import raw_shape, spread
from analytics.reading.cells.kinds import EMPTY, NUMERIC, TEMPORAL, Kind, kind_of, prevailing
from analytics.reading.cells.words import is_total
from analytics.reading.formats.grid import Grid

# The rows at each end, and the columns, that are examined to find the data. These bound the time.
SCANNED_ROWS = 1000
SCANNED_COLUMNS = 60
# The most rows above a block that are searched for its heading.
_FARTHEST_HEADING = 200


@dataclass(frozen=True, eq=False)
class Body:
    """The rows of data, and the kind of each of the first columns."""

    rows: Integers
    kinds: list[Kind]
    width: int


def no_numbers(setting: str | None = None) -> InputError:
    return InputError(
        f"No column of numbers was found: the {origin()} holds only text. "
        "Put the series in a column, with one number on each line.",
        setting,
    )


def filled_rows(grid: Grid) -> Integers:
    """The rows that are neither blank nor comments."""
    rows = np.flatnonzero(~grid.blank & ~grid.comment)
    if not len(rows):
        raise InputError(f"The {origin()} is empty. Choose one with a column of numbers.")
    return rows


def find_body(grid: Grid, header_line: int | None) -> Body:
    """Find the data: from the first row that looks like the file's usual one to the last."""
    rows = filled_rows(grid)
    if header_line:
        rows = rows[grid.lines[rows] > header_line]
    usual = _UsualRow(grid, rows)
    if not usual.figures:
        raise no_numbers("header" if header_line else None)
    start = 0 if header_line else usual.first(rows[:SCANNED_ROWS])
    tail = rows[start:][::-1][:SCANNED_ROWS]
    stop = len(rows) - next((at for at, row in enumerate(tail) if usual.ends(row)), 0)
    rows = rows[start:stop]
    width = int(np.quantile(grid.widths[rows], 0.98, method="lower"))
    return Body(rows, usual.kinds, max(width, len(usual.kinds)))


def rows_like_data(grid: Grid, body: Body, header_line: int | None) -> Integers:
    """Rows outside the body that have numbers where it has, and are no metadata and no total."""
    numeric = [at for at, kind in enumerate(body.kinds) if kind in NUMERIC]
    if len(numeric) > 1 and numeric[0] == 0:
        numeric = numeric[1:]
    filled = filled_rows(grid)
    above = filled[:0] if header_line else filled[filled < body.rows[0]][-SCANNED_ROWS:]
    found = []
    for row in (*above, *filled[filled > body.rows[-1]][:SCANNED_ROWS]):
        cells = grid.row(row, SCANNED_COLUMNS)
        numbers = [
            cells[at] for at in numeric if at < len(cells) and kind_of(cells[at]) == Kind.NUMBER
        ]
        if len(numbers) <= len(numeric) / 2 or is_total(cells[0]) or len(body.kinds) < 2:
            continue
        if len(re.findall(r"\d", cells[0])) >= len(cells[0]) / 5 or row == body.rows[-1] + 1:
            found.append(row)
    return np.array(found, np.int64)


def heading_above(grid: Grid, line: int) -> str:
    """The nearest text above a line that has a line to itself."""
    start = int(np.searchsorted(grid.lines, line))
    for row in range(start - 1, max(start - _FARTHEST_HEADING, 0) - 1, -1):
        filled = list(filter(None, grid.row(row, SCANNED_COLUMNS)))
        if len(filled) == 1 and kind_of(filled[0]) == Kind.TEXT:
            return filled[0].lstrip("# ")
    return ""


class _UsualRow:
    """The kinds that most rows hold in each column, by which a row is judged to be data."""

    def __init__(self, grid: Grid, rows: Integers) -> None:
        self._grid = grid
        rows = rows[spread(len(rows), 200)]
        # Rows of one shape hold the same kinds, and most files have few shapes.
        shapes = list(map(raw_shape, grid.raw_rows(rows)))
        one_of_each = dict(zip(shapes, rows.tolist(), strict=True))
        found = {shape: self._kinds_in(row) for shape, row in one_of_each.items()}
        data = {shape for shape, kinds in found.items() if {*kinds} & {*NUMERIC, *TEMPORAL}}
        sample = [found[shape] for shape in shapes if shape in data]
        widths = Counter(map(len, sample))
        width = max((size for size in widths if widths[size] >= len(sample) / 5), default=0)
        width = width or max(widths, default=0)
        full = [kinds for kinds in sample if len(kinds) >= width]
        self.kinds = [prevailing(kinds[at] for kinds in full) for at in range(width)]

    @cached_property
    def figures(self) -> list[int]:
        """The columns of numbers and times."""
        return [at for at, kind in enumerate(self.kinds) if kind in (*NUMERIC, *TEMPORAL)]

    def first(self, rows: Integers) -> int:
        """Find where the data starts: at a full row followed by data, or sparser ones above."""
        fits: list[int] = []
        for at, row in enumerate(rows):
            fits.append(self._fit(row))
            if at and fits[at] and fits[at - 1] >= min(2, len(self.figures)):
                break
        else:
            at = next((at for at, fit in enumerate(fits) if fit), 0)
        while at and fits[at - 1]:
            at -= 1
        # A header such as ",0" leaves the first column empty.
        return at + (at + 1 < len(rows) and self._lacks_anchor(rows[at], rows[at + 1]))

    def ends(self, row: int) -> bool:
        """Whether a row can be the last of the data."""
        return self._fit(row) > 0

    def _kinds_in(self, row: int) -> list[Kind]:
        return [kind_of(text) for text in self._grid.row(row, SCANNED_COLUMNS)]

    def _lacks_anchor(self, row: int, following: int) -> bool:
        here, below = (self._kinds_in(at)[0] for at in (row, following))
        return len(self.figures) > 1 and self.figures[0] == 0 and here == Kind.BLANK != below

    def _fit(self, row: int) -> int:
        """How many cells are as expected, or 0 if the row is not data."""
        found = self._kinds_in(row) + [Kind.BLANK] * len(self.kinds)
        agree = [at for at in self.figures if _agrees(found[at], self.kinds[at])]
        clash = [at for at in self.figures if at not in agree and found[at] not in EMPTY]
        anchor = self.figures[0]
        # Labels on the left may look like figures only in part, as 18-24 does and 65+ does not.
        labelled = clash == [anchor] and len(agree) > 1 and Kind.DATE in (found[at] for at in agree)
        if anchor in clash and not labelled:
            return 0
        if len(clash) > len(agree) and self.kinds[anchor] != Kind.DATE:
            return 0
        if len(self.figures) == 1 and found[anchor] == Kind.MISSING:
            # "x" or "M" on top is the column's name.
            return int(len(self._grid.row(row)[anchor].strip(".-?*:")) != 1)
        return len(agree)


def _agrees(found: Kind, usual: Kind) -> bool:
    if usual in NUMERIC:
        return found in NUMERIC
    return found in (*TEMPORAL, Kind.NUMBER) and (usual, found) != (Kind.DATE, Kind.DATE_PART)
