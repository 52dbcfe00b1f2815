"""The names of the columns, from the rows above the data."""

import re
from dataclasses import dataclass

import numpy as np

from analytics.core.arrays import Integers
from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.reading.cells.kinds import NUMERIC, Kind, kind_of
from analytics.reading.cells.words import fold, mentions_time, part_named
from analytics.reading.formats.grid import Grid
from analytics.reading.layout.body import Body

# The most rows searched at a time above the data for the columns' names.
_MOST_ROWS = 25
_UNIT = re.compile(r"[(\[].*[)\]]|.*[%=°/].*|in .*|units?|[ymdh:. -]{4,}")
_NAMING = re.compile(r"title|titel|titre|titulo|libelle|description|(series )?name")


@dataclass(frozen=True)
class Header:
    """The columns' names, the `rows` that gave them, and `aliases` from other header rows."""

    rows: tuple[int, ...]
    names: list[str]
    aliases: list[tuple[str, ...]]


def find_header(grid: Grid, body: Body, line: int | None, like_data: Integers) -> Header:
    """The names on the given line, or else on the row that names the columns best."""
    block = {row: _cells(grid, row, body) for row in _block(grid, body, line)}
    values = [at for at, kind in enumerate(body.kinds) if kind in NUMERIC]
    values = values or list(range(len(body.kinds)))[1:]  # Times, and a column of yes and no.
    if len(values) > 1 and values[0] == 0:
        values = values[1:]  # The first is years or row numbers, and is often unnamed.
    naming = {row: cells for row, cells in block.items() if line or any(cells[at] for at in values)}
    full = [cells for cells in naming.values() if sum(map(bool, cells)) > len(values) / 2]
    if line is None and len(full) != 1 and not any(map(_has_header_word, full)):
        far = _far_above(grid, body, min(block, default=int(body.rows[0])), values, bool(full))
        block, naming = far | block, far | naming
    wordy = {row: cells for row, cells in naming.items() if row not in like_data}
    if any(len({cells[at] for at in values} - {""}) == len(values) for cells in wordy.values()):
        naming = wordy
    if not naming:
        return Header((), [""] * body.width, [()] * body.width)
    best = max(naming, key=lambda row: _header_rank(row, naming[row], values, max(block), body))
    rows, names = [best], list(naming[best])
    if len({names[at] for at in values} - {""}) < len(values):
        near = [row for row in (best - 1, best, best + 1) if row in naming]
        rows, names = near, _stacked([naming[row] for row in near])
    for row in range(best + 1, max(block) + 1):
        if row in block and any(map(part_named, block[row])):
            names = [name or below for name, below in zip(names, block[row], strict=True)]
            rows.append(row)
    aliases = [tuple(filter(None, column)) for column in zip(*naming.values(), strict=True)]
    return Header(tuple(sorted(set(rows))), names, aliases)


def _block(grid: Grid, body: Body, line: int | None) -> list[int]:
    """The unbroken rows just above the data."""
    if line is not None:
        found = np.flatnonzero(grid.lines == line).tolist()
        if line and not found:
            raise InputError(
                f"No row starts on line {line}. Give the line that names the columns.",
                "header",
                [Action("Find it for me", {"header": None})],
            )
        return found
    block: list[int] = []
    first = int(body.rows[0])
    for row in range(first - 1, max(first - _MOST_ROWS, 0) - 1, -1):
        if grid.blank[row] or not re.search(r"\w", "".join(grid.row(row, 50))):
            if block:
                break
        elif not grid.comment[row] or (not block and _is_commented_header(grid, row, body)):
            block.append(row)
    return block[::-1]


def _far_above(
    grid: Grid, body: Body, below: int, values: list[int], has_rival: bool
) -> dict[int, list[str]]:
    """Find full header rows above an empty line, if one has a word such as "date" or "title"."""
    rows = range(max(below - _MOST_ROWS, 0), below)
    cells = {
        row: _cells(grid, row, body)
        for row in rows
        if not grid.comment[row] or _is_commented_header(grid, row, body)
    }
    full = {row: texts for row, texts in cells.items() if all(texts[at] for at in values)}
    announced = [row for row, texts in full.items() if _has_header_word(texts)]
    if not values or not announced:
        return {}
    return {row: full[row] for row in (full if has_rival else announced[-1:])}


def _has_header_word(cells: list[str]) -> bool:
    return any(part_named(cell) or _NAMING.fullmatch(fold(cell)) for cell in cells[:60] if cell)


def _is_commented_header(grid: Grid, row: int, body: Body) -> bool:
    cells = [cell for cell in grid.row(row) if cell.strip("# ")]
    return len(cells) == body.width and len(cells[0].split()) <= 3 and ":" not in cells[0]


def _cells(grid: Grid, row: int, body: Body) -> list[str]:
    cells = grid.row(row)
    if grid.comment[row]:
        cells = [cells[0].lstrip("# "), *cells[1:]]
        if len(cells) > body.width and not cells[0]:
            cells = cells[1:]
    if len(cells) == 1 < body.width == len(cells[0].split()) and _has_header_word(cells[0].split()):
        cells = cells[0].split()  # Spaces in the header, and tabs below.
    if grid.delimiter == b"\t":
        cells = _lined_up(cells, grid.row(body.rows[0]))
    if len(cells) == body.width - 1 and _leaves_row_names_unnamed(grid, cells, body):
        cells = ["", *cells]
    return (cells + [""] * body.width)[: body.width]


def _lined_up(cells: list[str], first: list[str]) -> list[str]:
    """Align a header with the first row of data, where tabs are doubled to line columns up.

    A long name is then followed by only one tab.
    """
    filled = [at for at, text in enumerate(first) if text]
    names = list(filter(None, cells))
    if len(names) != len(filled) or len(filled) < 3 or 1 in np.diff(filled):
        return cells
    placed = dict(zip(filled, names, strict=True))
    return [placed.get(at, "") for at in range(len(first))]


def _leaves_row_names_unnamed(grid: Grid, cells: list[str], body: Body) -> bool:
    """Whether a header lacks a cell above the row names, as that of R's write.table does."""
    last = grid.cells(body.rows[:50], body.width - 1).texts()
    names_first = body.kinds[0] == Kind.DATE and mentions_time(cells[0])
    return all(last) and all(cells) and not names_first and len(cells[0].split()) < 4


def _header_rank(
    row: int, cells: list[str], values: list[int], nearest: int, body: Body
) -> tuple[int, ...]:
    """Rank a header row: by columns named, a word for time, just above the data, higher up."""
    words = {cells[at] for at in values if kind_of(cells[at]) not in (Kind.BLANK, Kind.DATE)}
    words = {word for word in words if row == nearest or kind_of(word) != Kind.NUMBER}
    others = [cell for at, cell in enumerate(cells[: len(body.kinds)]) if at not in values]
    announced = _has_header_word(others)
    units = any(_UNIT.fullmatch(fold(cell)) for cell in cells[:60]) or not all(others)
    formats = bool(_UNIT.fullmatch(fold(cells[0])))
    header_word = (1 if formats else 2) if announced else 0
    return len(words), header_word, row == nearest and not units, -row


def _stacked(rows: list[list[str]]) -> list[str]:
    """Join several header rows. A name in an upper row spans the empty cells to its right."""
    *upper, lowest = rows
    spanned = []
    for cells in upper:
        last = ""
        spanned.append([last := cell or last for cell in cells])
    columns = zip(*spanned, lowest, strict=True)
    return [" ".join(dict.fromkeys(filter(None, column))) for column in columns]
