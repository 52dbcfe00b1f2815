"""Opening a file of any kind as a grid of cells.

The reader of each format but plain text is imported when a file needs it.
"""

import gzip
import io
import re
import zipfile
import zlib

from analytics.core.errors import InputError
from analytics.reading.account import Account
from analytics.reading.cells.buffer import spread
from analytics.reading.cells.kinds import NUMERIC, kind_of
from analytics.reading.cells.words import fold
from analytics.reading.formats import compound
from analytics.reading.formats.delimiters import split_text
from analytics.reading.formats.encoding import to_utf8
from analytics.reading.formats.grid import Grid
from analytics.reading.formats.json_document import parse_json
from analytics.reading.formats.named_zone import named_zone
from analytics.reading.formats.sheets import Book, choose, sheet_grid
from analytics.reading.limits import MAX_BYTES, MAX_UNPACKED_BYTES, check_size
from analytics.settings.reading import ReadingOptions

_NOT_TABLES = {
    rb"%PDF-": "a PDF",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF....WEBP|II\*\0|MM\0\*|BM....\0\0\0\0": "an image",
    rb"\x09[\0\x02\x04\x08][\x04\x06\x08\x10]\0": "a worksheet in the format of Excel 4 or earlier",
    rb"ARROW1|FEA1": "a Feather file",
    rb"SQLite format": "a database",
    rb"\{\\rtf": "a rich-text document",
    rb"(?i)(\xef\xbb\xbf)?\s*<(!doctype|html|\?xml|table|svg|head)": "a web page or XML",
}
_ZIP, _GZIP = (b"PK\x03\x04", b"PK\x05\x06"), b"\x1f\x8b"
_SPREADSHEET = b"application/vnd.oasis.opendocument.spreadsheet"
_TABLE_FILE = re.compile(
    r"(?i)(?!__MACOSX).*\.(csv|tsv|txt|dat|xls[xm]?|ods|parquet|jsonl?|ndjson)"
)
_BROKEN = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)
_INSIDE = " > "


def open_grid(content: bytes, options: ReadingOptions, account: Account) -> Grid:
    """The cells of a file's table, or of one of its tables. The file may be in an archive."""
    check_size(len(content))
    packed = content.startswith((*_ZIP, _GZIP))
    grid = (
        _unpacked(content, options, account)
        if packed
        else _file_grid(content, options.sheet, options, account)
    )
    account.zone = account.zone or named_zone(grid.data)
    return grid


def _unpacked(content: bytes, options: ReadingOptions, account: Account) -> Grid:
    try:
        return _packed_grid(content, options, account)
    except InputError:
        raise
    except _BROKEN as error:
        raise InputError(
            "The workbook or archive is damaged, cut short or locked. Download or save it again."
        ) from error


def _file_grid(
    content: bytes, sheet: str | None, options: ReadingOptions, account: Account, prefix: str = ""
) -> Grid:
    found = _opened(content, options, account)
    if isinstance(found, Book):
        found = sheet_grid(found.within(prefix), sheet, account)
    return _unwrapped(found, options, account)


def _opened(content: bytes, options: ReadingOptions, account: Account) -> Book | Grid:
    """Open a file in the format that its bytes show, whatever its name."""
    if content.startswith(compound.SIGNATURE[:4]):
        from analytics.reading.formats.xls import open_xls

        return open_xls(content)
    if content.startswith(_ZIP):
        if book := _zipped_book(content, _archive(content)):
            return book
        raise _not_a_table("an archive inside an archive")
    if re.match(rb"PAR[1E][^\w\t ,;|]", content):
        from analytics.reading.formats.parquet import parquet_grid

        return parquet_grid(content, account)
    for signature, kind in _NOT_TABLES.items():
        if re.match(signature, content[:200], re.DOTALL):
            raise _not_a_table(kind)
    text = to_utf8(content, options.encoding, account)
    if values := parse_json(text):
        from analytics.reading.formats.json_book import open_json

        account.zone = named_zone(text)
        return open_json(values)
    return split_text(text, options.delimiter, account)


def _not_a_table(kind: str) -> InputError:
    return InputError(
        f"This is {kind}, which Lagscope cannot read. Save the series as CSV or xlsx, or copy its "
        "cells and paste them."
    )


def _archive(content: bytes) -> zipfile.ZipFile:
    archive = zipfile.ZipFile(io.BytesIO(content))
    usual = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
    if any(member.compress_type not in usual for member in archive.infolist()):
        raise _not_a_table("an archive of an unusual kind")
    return archive


def _zipped_book(content: bytes, archive: zipfile.ZipFile) -> Book | None:
    names = archive.namelist()
    if "xl/workbook.bin" in names:
        raise _not_a_table("a binary workbook (xlsb)")
    is_ods = False
    if "mimetype" in names:
        with archive.open("mimetype") as stream:
            is_ods = stream.read(len(_SPREADSHEET)) == _SPREADSHEET
    if not is_ods and "xl/workbook.xml" not in names:
        return None
    unpacked = sum(member.file_size for member in archive.infolist())
    check_size(unpacked, MAX_UNPACKED_BYTES, "The workbook unpacks to")
    from analytics.reading.formats.ods import open_ods
    from analytics.reading.formats.xlsx import open_xlsx

    return open_ods(archive) if is_ods else open_xlsx(content, archive)


def _packed_grid(content: bytes, options: ReadingOptions, account: Account) -> Grid:
    if content.startswith(_GZIP):
        inner = gzip.GzipFile(fileobj=io.BytesIO(content)).read(MAX_BYTES + 1)
        check_size(len(inner), subject="The file unpacks to")
        return _file_grid(inner, options.sheet, options, account)
    archive = _archive(content)
    if book := _zipped_book(content, archive):
        return _unwrapped(sheet_grid(book, options.sheet, account), options, account)
    name, sheet, prefix = _member(archive, options.sheet, account)
    check_size(archive.getinfo(name).file_size, subject="The file unpacks to")
    with archive.open(name) as stream:
        return _file_grid(stream.read(MAX_BYTES), sheet, options, account, prefix)


def _member(
    archive: zipfile.ZipFile, wanted: str | None, account: Account
) -> tuple[str, str | None, str]:
    """The file to read, the sheet wanted of it, and how the names of its sheets start."""
    sizes = {
        m.filename: m.file_size for m in archive.infolist() if _TABLE_FILE.fullmatch(m.filename)
    }
    names = list(sizes)
    if not names:
        raise _not_a_table("a document or archive with no table in it")
    if len(names) == 1:
        return names[0], None if fold(wanted or "") == fold(names[0]) else wanted, ""
    # Beside a CSV file, a JSON file or a workbook is usually metadata, so only text files compete.
    if any(name.lower().endswith(("csv", "tsv")) for name in names):
        sizes = {n: size for n, size in sizes.items() if re.search(r"(?i)(sv|txt|dat)$", n)}
    file, _, sheet = (wanted or "").partition(_INSIDE)
    name = choose(names, sizes, file or None, "file", account)
    return name, name + _INSIDE + sheet if sheet else None, name + _INSIDE


def _unwrapped(grid: Grid, options: ReadingOptions, account: Account) -> Grid:
    """Split the rows again if a spreadsheet left a CSV file whole in its first column."""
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
