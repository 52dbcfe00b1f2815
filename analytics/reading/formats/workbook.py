"""The sheets of an Excel workbook, through calamine."""

import datetime
import io
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain, repeat

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from analytics.core.errors import InputError
from analytics.reading.formats.grid import Grid
from analytics.reading.formats.rows import grid_of
from analytics.reading.formats.sheets import Book

DAMAGED = "The workbook is damaged. Open it in a spreadsheet and save it again, or as CSV."
LOCKED = "The file has a password. Open it in a spreadsheet, and save a copy without one."
_FIRST_DAY = datetime.date(1900, 1, 1)


def open_workbook(content: bytes, check: Callable[[int, str], None]) -> Book:
    """Open a workbook, with a `check` that may refuse a sheet, given its place and name.

    The check runs before parsing, because calamine ends the process when it runs out of memory.
    """
    with damage_reported():
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))

    def grid(name: str) -> Grid:
        with damage_reported():
            check(book.sheet_names.index(name), name)
            sheet = book.get_sheet_by_name(name)
            if not sheet.start:
                return grid_of([])
            top = sheet.start[0]
            # Iterating takes less memory, but spells out every empty cell above the first.
            rows = sheet.iter_rows() if top < 1000 else chain(repeat([], top), sheet.to_python())
            return grid_of(map(_with_24_hours, rows))

    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    visible = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
    return Book([sheet.name for sheet in sheets], visible, grid)


def _with_24_hours(row: Sequence[object]) -> Sequence[object]:
    """Restore a 24:00 that ends a row of clock times, which comes as the workbook's first day."""
    if _FIRST_DAY not in row:
        return row
    at = row.index(_FIRST_DAY)
    follows_a_time = at and isinstance(row[at - 1], datetime.time)
    return [*row[:at], "24:00:00", *row[at + 1 :]] if follows_a_time else row


@contextmanager
def damage_reported(message: str = DAMAGED) -> Iterator[None]:
    """Turn any failure of a parser into an InputError with this message."""
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in a Rust parser is not an Exception
        raise InputError(message) from error
