"""The rectangle around a sheet's filled cells, every cell of which is held in memory."""

from dataclasses import dataclass

from analytics.core.errors import InputError
from analytics.reading.limits import MAX_COLUMNS, MAX_ROWS, MAX_SHEET_CELLS, check_count


@dataclass
class Extent:
    """The bounds of a sheet's filled cells, in rows and columns from 1."""

    top: int = 2**62
    left: int = 2**62
    bottom: int = 0
    right: int = 0

    def include(self, row: int, column: int) -> None:
        """Grow to hold a cell."""
        if row < self.top:
            self.top = row
        if row > self.bottom:
            self.bottom = row
        if column < self.left:
            self.left = column
        if column > self.right:
            self.right = column

    @property
    def width(self) -> int:
        """The number of columns."""
        return max(0, self.right - self.left + 1)

    @property
    def cells(self) -> int:
        """Rows times columns."""
        return max(0, self.bottom - self.top + 1) * self.width

    def check(self) -> None:
        """Refuse a sheet that is too large, saying where to look for a stray cell."""
        if self.cells > MAX_SHEET_CELLS:
            raise InputError(
                f"The sheet's filled cells reach row {self.bottom:,} and column {self.right:,}. "
                f"That range has {self.cells:,} cells, and the limit is {MAX_SHEET_CELLS:,}. "
                "Delete any stray cells far from the table, or save the part that you need."
            )
        check_count(self.bottom, MAX_ROWS, "rows")
        check_count(self.width, MAX_COLUMNS, "columns")
