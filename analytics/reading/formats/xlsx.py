"""An xlsx workbook, each sheet of which is measured before it is parsed."""

import re
import zipfile
from functools import lru_cache
from xml.etree import ElementTree

from analytics.reading.formats.extent import Extent
from analytics.reading.formats.sheets import Book
from analytics.reading.formats.workbook import open_workbook
from analytics.reading.limits import MAX_UNPACKED_BYTES, check_size

_USUAL = rb' r="[A-Z]+\d+"(?: [st]="\w*")* ?/?>'
_UNUSUAL = (re.compile(rb"<c(?!" + _USUAL + rb")[\s/>]"), re.compile(rb":c[\s/>]"))
_FILLED = re.compile(rb'<c r="([A-Z]+)(\d+)"[^/>]*>(?!</c>)')
_TAG = re.compile(
    rb"""<(/?)(?:[^\s<>:/]+:)?(row|c)(?=[\s/>])((?:[^<>"'/]+|"[^"<]*"|'[^'<]*')*+)"""
    rb"(?:(/>)|>(?=(\s*</)?))"
)
_REFERENCE = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]*)(\d*)""")
_STRING = re.compile(rb"<(?:\w+:)?si[\s/>]")
_STRING_USE = re.compile(rb"""t=["']s["'][^<]*<[^<>]*>(\d{1,9})<""")
# The bytes of XML searched at a time, to keep the list of matches small.
_BLOCK = 2**22


def open_xlsx(content: bytes, archive: zipfile.ZipFile) -> Book:
    """The sheets of a workbook, given as bytes and as the archive that they are."""
    members = archive.infolist()
    lengths = _string_lengths(archive)

    def check(_: int, name: str) -> None:
        for member in _parts(archive, name) or members:
            sheet = archive.read(member)
            unusual = any(pattern.search(sheet) for pattern in _UNUSUAL)
            extent = _walked(sheet) if unusual else _addressed(sheet)
            extent.check()
            _check_strings(sheet, extent, lengths)

    return open_workbook(content, check)


def _parts(archive: zipfile.ZipFile, name: str) -> list[zipfile.ZipInfo]:
    """The files that may hold a sheet, or none if the workbook does not say plainly."""
    try:
        book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    except (KeyError, ElementTree.ParseError):
        return []
    sheets = [sheet for sheet in book.iterfind(".//{*}sheet") if sheet.get("name") == name]
    ids = {value for sheet in sheets for key, value in sheet.items() if key.endswith("}id")}
    files = {_file_name(link.get("Target", "")) for link in links if link.get("Id") in ids}
    return [member for member in archive.infolist() if _file_name(member.filename) in files]


def _file_name(path: str) -> str:
    return re.split(r"[/\\]", path)[-1].lower()


def _addressed(sheet: bytes) -> Extent:
    """Measure a sheet quickly, where every cell starts with its address."""
    extent, start = Extent(), 0
    while start < len(sheet):
        stop = sheet.find(b"<c ", start + _BLOCK)
        stop = len(sheet) if stop < 0 else stop
        if found := _FILLED.findall(sheet, start, stop):
            columns = list(map(_column_number, {letters for letters, _ in found}))
            rows = [int(digits[:12]) for digits in {digits for _, digits in found}]
            extent.include(min(rows), min(columns))
            extent.include(max(rows), max(columns))
        start = stop
    return extent


def _walked(sheet: bytes) -> Extent:
    """Measure a sheet tag by tag. A row or cell without an address follows the one before it."""
    extent, row, column = Extent(), 1, 0
    for tag in _TAG.finditer(sheet):
        closing, name, attributes, alone, empty = tag.groups()
        address = _REFERENCE.search(attributes) if attributes else None
        own_row = int(address[2][:12]) if address and address[2] else row
        if name == b"row":
            row, column = (own_row + 1, 0) if closing or alone else (own_row, column)
        elif not closing:
            column = _column_number(address[1]) if address and address[1] else column + 1
            if not (alone or empty):
                extent.include(own_row, column)
    return extent


@lru_cache(maxsize=1024)
def _column_number(letters: bytes) -> int:
    return sum((byte & 31) * 26**place for place, byte in enumerate(reversed(letters[:8])))


def _string_lengths(archive: zipfile.ZipFile) -> list[int]:
    """The size, with its markup, of each text that cells share."""
    shared = [m for m in archive.infolist() if _file_name(m.filename) == "sharedstrings.xml"]
    return [len(text) for member in shared for text in _STRING.split(archive.read(member))[1:]]


def _check_strings(sheet: bytes, extent: Extent, lengths: list[int]) -> None:
    """Refuse a sheet whose shared texts are too large once copied into each cell that uses them."""
    if max(lengths, default=0) * extent.cells > MAX_UNPACKED_BYTES:
        used = (int(match[1]) for match in _STRING_USE.finditer(sheet))
        size = sum(lengths[index] for index in used if index < len(lengths))
        check_size(size, MAX_UNPACKED_BYTES, "The sheet's texts come to")
