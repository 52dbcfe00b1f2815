"""Columns separated by spaces, where an empty cell leaves no trace but its place on the line."""

import re
from collections import Counter

from analytics.reading.account import Account

WORD = re.compile(rb'"[^"\n]{0,500}"|\S+')
_PHRASE = re.compile(rb"\S+(?: \S+)*")
_FIGURE = re.compile(rb"\s*[-+.]?\d")

Span = tuple[int, int]


def spaces_to_tabs(text: bytes, sample: list[bytes], account: Account) -> bytes:
    """The same table with one tab between cells, and with its empty cells put back."""
    counts = Counter(len(WORD.findall(line)) for line in sample)
    width = max(counts, key=lambda count: (counts[count], count), default=1)
    columns = _aligned_columns([line for line in sample if len(WORD.findall(line)) == width])
    lines = text.split(b"\n")
    short, whole = [], []
    for index, line in enumerate(lines):
        words = WORD.findall(line) if b'"' in line else line.split()
        if len(words) == width:
            whole.append(index + 1)
        elif words:
            placed = _placed(line, columns) or _phrases(line, width) or _titles(line, columns)
            if not placed and 1 < len(words) < width and _FIGURE.match(line):
                short.append(index + 1)
            words = placed or words
        lines[index] = b"\t".join(words)
    if doubtful := [line for line in short if whole and whole[0] < line < whole[-1]]:
        account.tell(
            f"Some lines have fewer than {width} cells, and spaces do not show which are absent. "
            "The absent cells were taken to be the last on each line.",
            doubtful,
            prominent=True,
        )
    return b"\n".join(lines)


def _aligned_columns(lines: list[bytes]) -> list[Span]:
    """Where each column lies on the line, if the full lines agree on it."""
    spans = [[match.span() for match in WORD.finditer(line)] for line in lines]
    columns = []
    for column in zip(*spans, strict=True):
        starts, stops = (sorted(ends) for ends in zip(*column, strict=True))
        middle, stray = len(column) // 2, len(column) // 10
        if starts[stray] != starts[-1 - stray] and stops[-1 - stray] - stops[stray] > 1:
            return []
        columns.append((starts[middle], stops[middle]))
    return columns


def _placed(line: bytes, columns: list[Span]) -> list[bytes] | None:
    """Put a short line's words under the columns that they overlap, or None if that is unclear."""
    if not columns or len(line) > 2 * columns[-1][1] or len(columns) > 200:
        return None
    cells = [b""] * len(columns)
    for word in WORD.finditer(line):
        under = [i for i, (a, b) in enumerate(columns) if word.start() < b and a < word.end()]
        if len(under) != 1 or cells[under[0]]:
            return None
        cells[under[0]] = word[0]
    return cells


def _titles(line: bytes, columns: list[Span]) -> list[bytes] | None:
    """Put a header's names in the nearest columns, or None unless most columns get one."""
    if _FIGURE.match(line) or not 2 < len(columns) <= 200 or len(line) > 2 * columns[-1][1]:
        return None
    phrases = list(_PHRASE.finditer(line))
    places = {
        min(range(len(columns)), key=lambda at: abs(sum(columns[at]) - sum(found.span()))): found[0]
        for found in phrases
    }
    if len(places) < len(phrases) or len(places) <= len(columns) / 2:
        return None
    return [places.get(at, b"") for at in range(len(columns))]


def _phrases(line: bytes, width: int) -> list[bytes] | None:
    """Split a line at runs of spaces, keeping single ones, if that gives `width` cells."""
    phrases = _PHRASE.findall(line.lstrip(b"# "))
    return phrases if len(phrases) == width else None
