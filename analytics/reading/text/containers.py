"""Opening a file of any kind as a grid of cells."""

import gzip
import io
import re
import zipfile
import zlib
from collections.abc import Sequence

from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.reading.account import Account
from analytics.reading.cells.buffer import spread
from analytics.reading.cells.kinds import NUMERIC, Kind, kind_of
from analytics.reading.cells.words import fold
from analytics.reading.limits import MAX_BYTES, check_size
from analytics.reading.notes import listed, quoted
from analytics.reading.text.delimiters import split_text
from analytics.reading.text.encoding import to_utf8
from analytics.reading.text.grid import Grid
from analytics.reading.text.workbook import Workbook
from analytics.settings.reading import ReadingOptions

_NOT_TABLES = {
    rb"%PDF-": "a PDF",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF....WEBP|II\*\0|MM\0\*|BM....\0\0\0\0": "an image",
    rb"\xd0\xcf\x11\xe0": "an old Office file (such as .xls), or a workbook with a password",
    rb"PAR1": "a Parquet file",
    rb"SQLite format": "a database",
    rb"\{\\rtf": "a rich-text document",
    rb"(?i)(\xef\xbb\xbf)?\s*<(!doctype|html|\?xml|table|svg|head)": "a web page or XML",
    rb'(\xef\xbb\xbf)?\s*(\[\s*)?\{\s*"': "JSON",
}
_BROKEN = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)
_MOST_SHEETS = 200
_SHEETS_COMPARED = 12


def open_grid(content: bytes, options: ReadingOptions, account: Account) -> Grid:
    """The cells of a text file, of a workbook's sheet, or of a text file in an archive."""
    check_size(len(content))
    if not content.startswith((b"PK\x03\x04", b"PK\x05\x06", b"\x1f\x8b")):
        return _unwrapped(_text_grid(content, options, account), options, account)
    try:
        return _unwrapped(_packed_grid(content, options, account), options, account)
    except InputError:
        raise
    except _BROKEN as error:
        raise InputError(
            "The workbook or archive is damaged, cut short or locked. Download or save it again."
        ) from error


def _text_grid(content: bytes, options: ReadingOptions, account: Account) -> Grid:
    for signature, kind in _NOT_TABLES.items():
        if re.match(signature, content[:200], re.DOTALL):
            raise _not_a_table(kind)
    return split_text(to_utf8(content, options.encoding, account), options.delimiter, account)


def _not_a_table(kind: str) -> InputError:
    return InputError(
        f"This is {kind}, which Lagscope cannot read. Save the series as CSV or xlsx, or copy its "
        "cells and paste them."
    )


def _packed_grid(content: bytes, options: ReadingOptions, account: Account) -> Grid:
    if content.startswith(b"\x1f\x8b"):
        text = gzip.GzipFile(fileobj=io.BytesIO(content)).read(MAX_BYTES + 1)
        check_size(len(text), subject="The file unpacks to")
        return _text_grid(text, options, account)
    archive = zipfile.ZipFile(io.BytesIO(content))
    members = archive.infolist()
    if any(m.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for m in members):
        raise _not_a_table("an archive of an unusual kind")
    if "xl/workbook.xml" in archive.namelist():
        return _sheet_grid(Workbook(content, archive), options.sheet, account)
    sizes = {
        member.filename: member.file_size
        for member in members
        if re.fullmatch(r"(?i)(?!__MACOSX).*\.(csv|tsv|txt|dat)", member.filename)
    }
    if not sizes:
        raise _not_a_table("a document or archive with no CSV file in it")
    name = _choose(list(sizes), sizes, options.sheet, "file", account)
    check_size(sizes[name], subject="The file unpacks to")
    with archive.open(name) as stream:
        return _text_grid(stream.read(MAX_BYTES), options, account)


def _sheet_grid(book: Workbook, wanted: str | None, account: Account) -> Grid:
    if not book.names:
        raise InputError("The workbook has no sheet of cells. Save the series as CSV.")
    compared = [] if wanted else (book.visible or book.names)[:_SHEETS_COMPARED]
    grids = {name: book.grid(name) for name in compared}
    sizes = {name: _count_numbers(grid) for name, grid in grids.items()}
    name = _choose(book.names, sizes, wanted, "sheet", account)
    return grids[name] if grids else book.grid(name)


def _choose(
    names: Sequence[str], sizes: dict[str, int], wanted: str | None, noun: str, account: Account
) -> str:
    """The sheet asked for, or else the first with a fair share of the data."""
    account.learn(sheets=tuple(name[:200] for name in names[:_MOST_SHEETS]))
    if wanted is None:
        name = next(name for name, size in sizes.items() if size >= max(sizes.values()) / 4)
        if others := [other for other in names if other != name and sizes.get(other, 9) > 8]:
            account.tell(
                f"The values come from the {noun} {quoted(name)}. There "
                f"{'are' if others[1:] else 'is'} also {listed(others)}.",
                setting="sheet",
                actions=_sheet_actions(others),
                prominent=True,
            )
    else:
        by_name = {str(i): name for i, name in enumerate(names, 1)} | {fold(n): n for n in names}
        if fold(wanted) not in by_name:
            message = f"There is no {noun} {quoted(wanted)}. Choose from {listed(names)}."
            raise InputError(message, "sheet", _sheet_actions(names))
        name = by_name[fold(wanted)]
    account.settle("sheet", name[:200])
    return name


def _sheet_actions(names: Sequence[str]) -> list[Action]:
    return [Action(f"Use {quoted(name, 30)}", {"sheet": name[:500]}) for name in names[:6]]


def _count_numbers(grid: Grid) -> int:
    rows = spread(len(grid), 50)
    found = sum(kind_of(text) == Kind.NUMBER for row in rows for text in grid.row(row, 200))
    return found * len(grid) // len(rows)


def _unwrapped(grid: Grid, options: ReadingOptions, account: Account) -> Grid:
    """A CSV file that a spreadsheet left whole in its first column is cut again."""
    rows = [grid.row(row, 50) for row in spread(len(grid), 40) if not grid.blank[row]]
    wrapped = [row for row in rows if re.search(r"[,;\t].*\d", row[0][:500]) and not any(row[1:])]
    if options.delimiter or sum(kind_of(row[0]) not in NUMERIC for row in wrapped) <= 0.7 * len(
        rows
    ):
        return grid
    account.tell(
        "Each row had all its values in one cell, so they were split into columns.",
        setting="delimiter",
    )
    lines = grid.cells(spread(len(grid), len(grid)), 0).texts()
    return split_text("\n".join(lines).encode(), None, account)
