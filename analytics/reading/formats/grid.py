"""Delimited text cut into rows of cells, as RFC 4180 has it, but forgiving stray quotes."""

import re
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from analytics.core.arrays import Booleans, Integers
from analytics.reading.cells.buffer import PADDING, Bytes, Cells, unquoted
from analytics.reading.limits import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, check_count

Positions = NDArray[np.int32]

_NEWLINE, _QUOTE = ord("\n"), ord('"')
# The bytes or positions handled at a time, to keep temporary arrays small.
_BLOCK = 1 << 20


@dataclass(frozen=True, eq=False)
class Grid:
    """A text cut into rows of cells, held as positions in `data`.

    Cell k lies between `edges[k]` and `edges[k + 1]`, and row r starts at cell `firsts[r]`.
    `lines` is the line of the file on which each row starts, from 1.
    """

    data: bytes
    delimiter: bytes
    edges: Positions
    firsts: Integers
    lines: Integers

    def __len__(self) -> int:
        return len(self.lines)

    @cached_property
    def widths(self) -> Integers:
        """The number of cells in each row."""
        return np.diff(self.firsts)

    @cached_property
    def blank(self) -> Booleans:
        """Which rows hold nothing."""
        return self._nothing_but(b' \t\n\0"\xc2\xa0' + self.delimiter)

    @cached_property
    def comment(self) -> Booleans:
        """Which rows start with #, other than with a spreadsheet's #N/A, #DIV/0! and the like."""
        buffer, starts = np.frombuffer(self.data, np.uint8), self.edges[self.firsts[:-1]] + 1
        comment = buffer[starts] == ord("#")
        error = re.compile(rb"#(N/?[AVD]|[A-Z/0]+[!?])")
        for row in np.flatnonzero(comment).tolist():
            comment[row] = not error.match(self.data, starts[row], starts[row] + 12)
        return comment

    def cells(self, rows: Integers | int, columns: Integers | int) -> Cells:
        """The cells at some rows and columns, taken in pairs. Those past a row's end are empty."""
        present = columns < self.widths[rows]
        index = np.where(present, self.firsts[rows] + columns, 0)
        starts = self.edges[index].astype(np.int64) + 1
        return Cells(self.data, starts, np.where(present, self.edges[index + 1], starts))

    def row(self, row: int, most: int = MAX_COLUMNS) -> list[str]:
        """The texts of one row."""
        edges = self.edges[self.firsts[row] : self.firsts[row + 1] + 1][: most + 1].tolist()
        return [unquoted(self.data[before + 1 : end]) for before, end in pairwise(edges)]

    def raw_rows(self, rows: Integers) -> list[bytes]:
        """Some rows as they are written."""
        befores, ends = self.edges[self.firsts[[rows, rows + 1]]].tolist()
        return [self.data[before + 1 : end] for before, end in zip(befores, ends, strict=True)]

    def _nothing_but(self, characters: bytes) -> Booleans:
        other = bytes(byte not in characters for byte in range(256))
        content = np.frombuffer(self.data.translate(other), np.bool_)
        return ~np.logical_or.reduceat(content, self.edges[self.firsts[:-1]] + 1)


def split(text: bytes, delimiter: bytes, first_line: int = 1) -> Grid:
    """Cut UTF-8 text whose lines end in LF. With LF as the delimiter, each line is one cell."""
    check_count(text.count(b"\n"), MAX_ROWS, "lines")
    check_count(text.count(delimiter), MAX_CELLS, "cells")
    data = b"".join([b"\n", text, b"" if text.endswith(b"\n") else b"\n", PADDING])
    buffer = np.frombuffer(data, np.uint8)
    edges = _positions(buffer, _NEWLINE, delimiter[0])
    newlines = edges[buffer[edges] == _NEWLINE]
    if b'"' in text:
        edges = _outside(edges, _enclosing_quotes(data, delimiter))
    firsts = np.flatnonzero(buffer[edges] == _NEWLINE)
    check_count(int(np.diff(firsts).max()), MAX_COLUMNS, "columns")
    if len(firsts) == len(newlines):
        lines = np.arange(len(firsts) - 1)
    else:
        lines = np.searchsorted(newlines, edges[firsts[:-1]])
    return Grid(data, delimiter, edges, firsts, lines + first_line)


def _positions(buffer: Bytes, one: int, other: int) -> Positions:
    found = []
    for start in range(0, len(buffer), _BLOCK):
        block = buffer[start : start + _BLOCK]
        found.append((np.flatnonzero((block == one) | (block == other)) + start).astype(np.int32))
    return np.concatenate(found)


def _outside(edges: Positions, quotes: Positions) -> Positions:
    blocks = np.split(edges, range(_BLOCK, len(edges), _BLOCK))
    return np.concatenate([block[np.searchsorted(quotes, block) % 2 == 0] for block in blocks])


def _enclosing_quotes(data: bytes, delimiter: bytes) -> Positions:
    """The quotes that open and close cells, in pairs."""
    buffer = np.frombuffer(data, np.uint8)
    quotes = _positions(buffer, _QUOTE, _QUOTE)
    bounds = np.zeros(256, np.bool_)
    bounds[[_NEWLINE, _QUOTE, delimiter[0]]] = True
    opening, closing = quotes[::2], quotes[1::2]
    paired = len(opening) == len(closing) and (closing - opening).max() < 20_000
    if paired and bounds[buffer[opening - 1]].all() and bounds[buffer[closing + 1]].all():
        return quotes
    # Some quote is stray, as in 5" pipe. The bound keeps an unclosed one from eating the file.
    edge = b"[\n" + re.escape(delimiter) + b"]"
    cell = re.compile(b"(?<=" + edge + b') {0,9}"(?:[^"]|""){0,20000}+" {0,9}(?=' + edge + b")")
    spans = (end for match in cell.finditer(data) for end in (match.start(), match.end() - 1))
    return np.fromiter(spans, np.int32)
