"""From a grid to a table, with an account of every line that is left out."""

import re
from collections.abc import Collection
from functools import partial
from itertools import pairwise

import numpy as np
import pandas as pd

from analytics.core.arrays import Integers
from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.core.formatting import counted
from analytics.reading.account import Account
from analytics.reading.cells.buffer import Cells, Rows
from analytics.reading.cells.kinds import NUMERIC
from analytics.reading.formats.grid import Grid
from analytics.reading.layout.across import unroll
from analytics.reading.layout.body import (
    SCANNED_ROWS,
    Body,
    filled_rows,
    find_body,
    heading_above,
    rows_like_data,
)
from analytics.reading.layout.header import Header, find_header
from analytics.reading.layout.table import Column, Table, distinct_names
from analytics.reading.notes import listed, note, quoted
from analytics.reading.result import PreviewRow, Role
from analytics.settings.reading import ReadingOptions

# The preview keeps this many cells of a line, and characters of a cell, to stay small when stored.
_PREVIEW_COLUMNS = 14
_PREVIEW_WIDTH = 60
_NO_HEADER = Action("Read every cell as a column", {"header": 0})
_CUT_NUMBER = re.compile(r"\D*(\d+|\d{1,3}(\.\d{3})+),\d[\d.]*\D*")


def table_of(grid: Grid, options: ReadingOptions, account: Account) -> Table:
    """The file's observations, one to a row, whichever way its time runs."""
    _preview(grid, (), np.arange(0), account)
    if options.time_runs != "down" and (found := unroll(grid, options, account)):
        table, header_rows, rows = found
        lost = rows[:0]
    else:
        if options.header is None:
            _check_one_kind(grid, filled_rows(grid))
        body = find_body(grid, options.header)
        lost = rows_like_data(grid, body, options.header)
        header = find_header(grid, body, options.header, lost)
        if not any(re.fullmatch(r"-?\d+[.,]\d+", name) for name in header.names):
            lost = lost[~np.isin(lost, header.rows)]
        header_rows, rows = header.rows, _without_repeated_header(grid, body, header, account)
        _check_widths(grid, rows, body, header)
        rows = _with_empty_lines(grid, rows, body, options, account)
        table = _down(grid, rows, header)
    account.settle("time_runs", "across" if table.unrolled else "down")
    account.settle("header", ", ".join(str(grid.lines[row]) for row in header_rows) or "none")
    account.learn(columns=tuple(column.name for column in table.columns))
    _preview(grid, header_rows, rows, account)
    _account_for_the_rest(grid, header_rows, rows, lost, account)
    return table


def _down(grid: Grid, rows: Integers, header: Header) -> Table:
    def cells(column: int, chosen: Rows) -> Cells:
        return grid.cells(rows[chosen], column)

    columns = [
        Column(name, len(rows), partial(cells, at), header.aliases[at], bool(header.names[at]))
        for at, name in enumerate(distinct_names(header.names))
    ]
    return Table(columns, grid.lines[rows], partial(heading_above, grid))


def _without_repeated_header(grid: Grid, body: Body, header: Header, account: Account) -> Integers:
    repeated = np.zeros(len(body.rows), bool)
    for row in header.rows:
        starts, stops = grid.edges[grid.firsts[:-1]], grid.edges[grid.firsts[1:]]
        text = grid.data[starts[row] : stops[row]]
        at = grid.data.find(text + b"\n", stops[row])
        found = []
        while at >= 0:
            found.append(at)
            at = grid.data.find(text + b"\n", at + 1)
        if found:
            repeated |= np.isin(starts[body.rows], found)
    account.skipped("repeats of the header", grid.lines[body.rows[repeated]])
    return body.rows[~repeated] if not repeated.all() else body.rows


def _check_widths(grid: Grid, rows: Integers, body: Body, header: Header) -> None:
    """Refuse rows with numbers beyond the header's end, as where 1,250 is cut in two."""
    if grid.delimiter != b"," or not header.rows or not all(header.names[:1]):
        return
    width = int(grid.widths[list(header.rows)].max())
    if width > len(body.kinds) or not {*body.kinds[:width]} & {*NUMERIC}:
        return
    wide = rows[grid.widths[rows] > width][:1000]
    cut = wide[np.array([text[:1].isdigit() for text in grid.cells(wide, width).texts()], bool)]
    if not len(cut):
        return
    cells = grid.row(cut[0])
    seams = sum(bool(_CUT_NUMBER.fullmatch(",".join(pair))) for pair in pairwise(cells))
    cause = (
        "A comma in a number may have cut it in two: save the file with such numbers in quotes, or "
        "with semicolons between the cells."
        if seams >= len([*filter(None, cells[width:])])
        else "Give every column a name, or give the header's line."
    )
    raise InputError(
        f"The header has {counted(width, 'cell')}, and there are more on "
        f"{note('', grid.lines[cut]).place}. {cause}",
        "header",
        [_NO_HEADER],
    )


def _check_one_kind(grid: Grid, rows: Integers) -> None:
    """Refuse records of several kinds, where a code starts each line and decides its length."""
    rows = rows[:SCANNED_ROWS]
    lengths = pd.Series(grid.widths[rows])
    if len(rows) < 3 or lengths.max() < 2 * lengths.min():
        return
    codes = lengths.groupby(grid.cells(rows, 0).texts(), sort=False)
    kinds = list(codes.size().index)
    coded = all(re.fullmatch(r"[A-Z\d]{1,4}", str(kind)) for kind in kinds)
    # A first and a last record of their own are only a title and a note.
    mixed = np.count_nonzero(np.diff(lengths[lengths.index >= lengths.idxmax()])) > 1
    if coded and mixed and codes.nunique().max() == 1 and codes.size().max() > 2:
        raise InputError(
            f"The lines are records of several kinds, such as {listed(kinds, 4)}, each with cells "
            "of its own, so they make no table. Keep the lines of the one kind that holds the "
            "series, or export it as a table.",
            "header",
            [_NO_HEADER],
        )


def _with_empty_lines(
    grid: Grid, rows: Integers, body: Body, options: ReadingOptions, account: Account
) -> Integers:
    """Add a single column's empty lines to its rows, if they are missing values and not spacing."""
    empty = np.flatnonzero(grid.blank[rows[0] : rows[-1]]) + rows[0]
    if body.width > 1 or not len(empty):
        return rows
    if options.gaps == "keep":
        return np.union1d(rows, empty)
    quoted = [row for row in empty[:10_000].tolist() if grid.data[grid.edges[row] + 1] == ord('"')]
    if quoted:  # Writers mark a missing value in a lone column with "".
        return np.union1d(rows, empty)
    if options.gaps in (None, "missing") and len(empty) < len(rows) - 1:
        account.tell(
            "Empty lines among the values were skipped, but may stand for missing values.",
            grid.lines[empty],
            "gaps",
            [Action("Read them as gaps", {"gaps": "keep"})],
            prominent=True,
        )
    return rows


def _account_for_the_rest(
    grid: Grid, header_rows: Collection[int], rows: Integers, lost: Integers, account: Account
) -> None:
    if len(lost):
        example = quoted(" ".join(filter(None, grid.row(lost[0], 4))))
        account.tell(
            f"Lines that look like data, such as {example}, were not read as data. Correct them, "
            "or give the header's line.",
            grid.lines[lost],
            "header",
            prominent=True,
        )
    unused = ~grid.blank
    unused[[*header_rows, *lost]] = False
    unused[rows] = False
    account.skipped("comments", grid.lines[unused & grid.comment])
    unused &= ~grid.comment
    first, last = rows[0], rows[-1]
    account.skipped("titles and other lines above the data", grid.lines[:first][unused[:first]])
    account.skipped("notes below the data", grid.lines[last:][unused[last:]])
    empty = grid.blank.copy()
    empty[rows] = False
    account.skipped("empty lines", grid.lines[:last][empty[:last]])


def _preview(grid: Grid, header_rows: Collection[int], rows: Integers, account: Account) -> None:
    """Record a preview: the file's first and last lines, and the start and end of the data."""
    filled = np.flatnonzero(~grid.blank)
    top = filled[: 3 if len(rows) else 12]
    shown = np.unique(np.r_[top, [*header_rows][:7], rows[:7], rows[-2:], filled[-2:]].astype(int))

    def preview(row: int, is_data: bool) -> PreviewRow:
        role: Role = "header" if row in header_rows else "data" if is_data else "skipped"
        cells = (cell[:_PREVIEW_WIDTH] for cell in grid.row(row, _PREVIEW_COLUMNS))
        return PreviewRow(int(grid.lines[row]), role, tuple(cells))

    is_data = np.zeros(len(grid), bool)
    is_data[rows] = True
    account.learn(preview=tuple(map(preview, shown.tolist(), is_data[shown])))
