"""The sheets of an xlsx workbook, as the same grid that text gives."""

import datetime
import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from analytics.core.errors import InputError
from analytics.reading.limits import MAX_SHEET_CELLS, MAX_WORKBOOK_BYTES, check_count, check_size
from analytics.reading.text.grid import Grid, split

_REFERENCE = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]*)(\d+)["']""")
_NEEDS_QUOTES = re.compile(r'["\t]')
_LONGEST_TEXT = 500


class Workbook:
    """A workbook that has been checked against the limits."""

    def __init__(self, content: bytes, archive: zipfile.ZipFile) -> None:
        unpacked = sum(member.file_size for member in archive.infolist())
        check_size(unpacked, MAX_WORKBOOK_BYTES, "The workbook unpacks to")
        for member in archive.infolist():
            check_count(_area(archive, member), MAX_SHEET_CELLS, "cells in one sheet's range")
        with _damage_reported():
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [s for s in self._book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
        self.names = [sheet.name for sheet in sheets]
        self.visible = [s.name for s in sheets if s.visible == SheetVisibleEnum.Visible]

    def grid(self, name: str) -> Grid:
        """One sheet, with its rows numbered as the spreadsheet numbers them."""
        with _damage_reported():
            sheet = self._book.get_sheet_by_name(name)
            rows = sheet.iter_rows() if sheet.start else iter(())
            text = io.BytesIO()
            for row in rows:
                text.write("\t".join(map(_text, row)).encode() + b"\n")
                check_size(text.tell(), subject="As text, the sheet is")
        return split(text.getvalue(), b"\t")


@contextmanager
def _damage_reported() -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in the Rust parser is not an Exception
        raise InputError(
            "The workbook is damaged. Open it in a spreadsheet and save it again, or as CSV."
        ) from error


def _area(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> int:
    """Rows times columns up to a sheet's farthest cell: the parser allocates them all."""
    rows = columns = 0
    with archive.open(member) as stream:
        tail = b""
        while block := stream.read(2**22):
            if found := _REFERENCE.findall(tail + block):
                letters, numbers = map(set, zip(*found, strict=True))
                rows = max(rows, *(int(number[:12]) for number in numbers))
                columns = max(columns, *map(_column_number, letters))
            tail = block[-64:]
    return rows * columns


def _column_number(letters: bytes) -> int:
    return sum((byte & 31) * 26**place for place, byte in enumerate(reversed(letters[:8])))


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return _number_text(cell)
    if isinstance(cell, datetime.datetime):  # a serial date is only good to the millisecond
        moment = np.datetime64(cell, "us") + np.timedelta64(5, "ms")
        return str(moment.astype("M8[ms]"))[:-1].replace("T", " ").removesuffix(".00")
    if isinstance(cell, datetime.timedelta):
        minutes = round(cell.total_seconds() / 60)
        return f"{minutes // 60:02}:{minutes % 60:02}"
    text = str(cell)[:_LONGEST_TEXT].replace("\n", " ").replace("\r", "")
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def _number_text(number: float) -> str:
    """A true number, written so that its point cannot be taken for a thousands mark."""
    text = repr(number).removesuffix(".0")
    return text + "0" if text[-4:-3] == "." and "e" not in text else text
