"""An OpenDocument spreadsheet.

Calamine spells out the repeated rows and cells of every sheet on opening. Counting them first
takes the same walk as reading them, so they are read here, and kept as runs until asked for.
"""

import datetime
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import repeat
from xml.parsers import expat

from analytics.core.errors import InputError
from analytics.reading.formats.extent import Extent
from analytics.reading.formats.grid import Grid
from analytics.reading.formats.rows import LONGEST_TEXT, Row, grid_of
from analytics.reading.formats.sheets import Book
from analytics.reading.formats.workbook import DAMAGED, LOCKED, damage_reported

_CELLS = ("table:table-cell", "table:covered-table-cell")
_SPACES = ("text:p", "text:s", "text:tab", "text:line-break")
_DURATION = re.compile(r"PT(\d{1,6})H(\d\d?)M(\d\d?(?:\.\d+)?)S")

_Attributes = dict[str, str]
_Run = tuple[int, int, object]  # the first column, how many, and their value


@dataclass
class _Sheet:
    hidden: bool
    extent: Extent = field(default_factory=Extent)
    runs: list[tuple[int, int, list[_Run]]] = field(default_factory=list)

    def grid(self) -> Grid:
        self.extent.check()
        return grid_of(self._rows())

    def _rows(self) -> Iterator[Row]:
        done = 0
        for first, count, cells in self.runs:
            row: list[object] = [""] * self.extent.width
            for column, columns, value in cells:
                at = column - self.extent.left
                row[at : at + columns] = [value] * columns
            yield from repeat((), first - 1 - done)
            yield from repeat(row, count)
            done = first + count - 1


def open_ods(archive: zipfile.ZipFile) -> Book:
    """The sheets of an archive that calls itself a spreadsheet."""
    members = archive.infolist()
    manifests = [archive.read(m) for m in members if m.filename == "META-INF/manifest.xml"]
    if any(b":encryption-data" in manifest for manifest in manifests):
        raise InputError(LOCKED)
    walk, parser = _Walk(), expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = walk.start, walk.end
    parser.CharacterDataHandler, parser.EntityDeclHandler = walk.text, _refuse_entities
    with damage_reported(), archive.open("content.xml") as stream:
        while block := stream.read(2**20):
            parser.Parse(block)
        parser.Parse(b"", True)
    sheets = walk.sheets
    visible = [name for name, sheet in sheets.items() if not sheet.hidden]
    return Book(list(sheets), visible, lambda name: sheets[name].grid())


def _refuse_entities(*_: object) -> None:
    """Refuse XML entities: no spreadsheet declares any, and they can make a small file endless."""
    raise InputError(DAMAGED)


class _Walk:
    """An XML handler that gathers each sheet's filled cells."""

    def __init__(self) -> None:
        self.sheets: dict[str, _Sheet] = {}
        self._sheet = _Sheet(False)
        self._style, self._hidden_styles = "", set[str]()
        self._row = self._rows = self._column = self._columns = 1
        self._cells: list[_Run] = []
        self._value: object = None
        self._words: str | None = None  # None unless in a cell whose text is its value
        self._aside = 0  # the depth inside a comment or a drawing, which may have its own table

    def start(self, tag: str, attributes: _Attributes) -> None:
        if self._aside or tag.startswith(("office:annotation", "draw:")):
            self._aside += 1
        elif tag in _CELLS:
            self._columns = max(1, int(attributes.get("table:number-columns-repeated", 1)))
            self._value = _value(attributes)
            self._words = "" if self._value is None else None
        elif tag in _SPACES:
            self.text(" ")
        elif tag == "table:table-row":
            self._rows = max(1, int(attributes.get("table:number-rows-repeated", 1)))
            self._column, self._cells = 1, []
        elif tag == "table:table":
            self._sheet = _Sheet(attributes.get("table:style-name") in self._hidden_styles)
            self._row = 1
            self.sheets.setdefault(attributes.get("table:name", "Sheet"), self._sheet)
        elif tag == "style:style":
            self._style = attributes.get("style:name", "")
        elif tag == "style:table-properties" and attributes.get("table:display") == "false":
            self._hidden_styles.add(self._style)

    def text(self, text: str) -> None:
        if self._words is not None and not self._aside and len(self._words) < LONGEST_TEXT:
            self._words += text

    def end(self, tag: str) -> None:
        if self._aside:
            self._aside -= 1
        elif tag in _CELLS:
            value = self._value if self._words is None else self._words.strip()
            if value != "":
                self._cells.append((self._column, self._columns, value))
            self._column, self._words = self._column + self._columns, None
        elif tag == "table:table-row":
            if cells := self._cells:
                self._sheet.runs.append((self._row, self._rows, cells))
                last = cells[-1][0] + cells[-1][1] - 1
                self._sheet.extent.include(self._row, cells[0][0])
                self._sheet.extent.include(self._row + self._rows - 1, last)
            self._row += self._rows


def _value(attributes: _Attributes) -> object:
    """A cell's value from its attributes, or None if only its text gives it."""
    if attributes.get("calcext:value-type") == "error":
        return None
    if number := attributes.get("office:value"):
        return float(number)
    if date := attributes.get("office:date-value"):
        return date.removesuffix("T00:00:00")
    if truth := attributes.get("office:boolean-value"):
        return truth.lower() == "true"
    if time := _DURATION.fullmatch(attributes.get("office:time-value", "")):
        span = datetime.timedelta(hours=int(time[1]), minutes=int(time[2]), seconds=float(time[3]))
        return span if span.days else (datetime.datetime.min + span).time()
    return attributes.get("office:string-value") or None
