"""Tables whose time runs across the columns, wholly or in part, unrolled into long ones."""

import re
from collections.abc import Callable
from functools import partial

import numpy as np

from analytics.core.arrays import Booleans, Floats, Integers
from analytics.core.errors import InputError
from analytics.core.findings import Action, confirming
from analytics.reading.account import Account
from analytics.reading.cells.buffer import Cells, Rows, spread
from analytics.reading.cells.kinds import NUMERIC, Kind, is_year, kind_of, prevailing
from analytics.reading.cells.numbers import parse_numbers
from analytics.reading.cells.words import is_total, part_named
from analytics.reading.formats.grid import Grid
from analytics.reading.layout.bands import Band, find_band
from analytics.reading.layout.body import filled_rows, heading_above
from analytics.reading.layout.table import Column, Table, distinct_names
from analytics.reading.limits import MAX_SHEET_CELLS, check_count
from analytics.reading.notes import listed
from analytics.settings.reading import ReadingOptions

VALUE = "Value"
# The most rows that are examined as repeated headers of dates, which bounds the time taken.
_MOST_HEADERS = 20_000
# The most columns on the band's left that are kept as labels.
_MOST_LABELS = 50
_DOWN = Action("Read one column instead", {"time_runs": "down"})


def unroll(
    grid: Grid, options: ReadingOptions, account: Account
) -> tuple[Table, tuple[int, ...], Integers] | None:
    """The long table with the grid's header and data rows, or None if time runs down."""
    filled = filled_rows(grid)
    band = find_band(grid, filled, options)
    if band is None:
        if options.time_runs == "across":
            raise InputError(
                "No row of dates, years or months was found, so time cannot run across the "
                "columns. Let it run down, or give the header's line.",
                "time_runs",
                [Action("Let time run down", {"time_runs": "down"})],
            )
        return None
    rows = filled[filled >= band.first_row]
    if "Month" in band.labels and not band.header_rows:
        rows = rows[np.array([is_year(text) for text in grid.cells(rows, 0).texts()])]
    check_count(len(rows) * len(band.columns), MAX_SHEET_CELLS, "cells under its dates")
    cells = grid.cells(np.repeat(rows, len(band.columns)), np.tile(band.columns, len(rows)))
    values = parse_numbers(cells).values.reshape(len(rows), -1)
    headers = rows[_are_headers(grid, rows, band, values)]
    numeric = ~np.isnan(values).all(axis=1) & ~np.isin(rows, headers)
    if not numeric.any():
        return None
    rows, others = rows[numeric], np.setdiff1d(rows[~numeric], headers)
    account.skipped("rows without numbers", grid.lines[others[others < rows[-1]]])
    table = _long_table(grid, rows, band, headers)
    _announce(band, options, account)
    _remark_on_left_out(table, options, account)
    return table, (*band.header_rows, *headers[:_MOST_HEADERS].tolist()), rows


def _are_headers(grid: Grid, rows: Integers, band: Band, values: Floats) -> Booleans:
    """Which rows give new dates to those below, as where a wide table is cut into pieces."""
    if "Date" not in band.labels:
        return np.zeros(len(rows), bool)
    first, second = values[:, 0], values[:, 1]
    step = parse_numbers(Cells.of(band.labels["Date"][:2])).values @ [-1, 1]
    steady = (np.diff(values, axis=1) == step) | np.isnan(values[:, 1:])
    found = steady.all(axis=1) & (second - first == step) & (first >= 1500) & (first <= 2200)
    wordy = np.flatnonzero(np.isnan(first))[:_MOST_HEADERS]
    texts = grid.cells(rows[wordy], band.columns[0]).texts()
    found[wordy] = [kind_of(text) == Kind.DATE for text in texts]
    return found


def _long_table(grid: Grid, rows: Integers, band: Band, headers: Integers) -> Table:
    width, length = len(band.columns), len(rows) * len(band.columns)
    index = np.arange(length)

    def beside(column: int, chosen: Rows) -> Cells:
        return grid.cells(rows[index[chosen] // width], column)

    def above(labels: Cells, chosen: Rows) -> Cells:
        return labels[index[chosen] % width]

    def under(chosen: Rows) -> Cells:
        return grid.cells(rows[index[chosen] // width], band.columns[index[chosen] % width])

    def in_latest_header(chosen: Rows) -> Cells:
        latest = np.r_[band.header_rows[-1], headers][np.searchsorted(headers, rows)]
        return grid.cells(latest[index[chosen] // width], band.columns[index[chosen] % width])

    left = np.arange(min(band.columns[0], _MOST_LABELS))
    titles = grid.cells(band.header_rows[-1], left).texts() if band.header_rows else []
    titles = titles or [""] * len(left)
    sources: list[Callable[[Rows], Cells]] = [partial(beside, column) for column in left]
    sources += [partial(above, Cells.of(labels)) for labels in band.labels.values()]
    if len(headers):
        sources[-1] = in_latest_header
    given = [*titles, *band.labels, VALUE]
    columns = [
        Column(name, length, source, named=bool(title))
        for name, title, source in zip(distinct_names(given), given, [*sources, under], strict=True)
    ]
    lines, heading = np.repeat(grid.lines[rows], width), partial(heading_above, grid)
    return Table(columns, lines, heading, unrolled=True, left_out=_left_out(grid, rows, band))


def _left_out(grid: Grid, rows: Integers, band: Band) -> tuple[str, ...]:
    """The names of the columns of numbers that are neither in the band nor labels on its left."""
    titles = grid.row(band.header_rows[-1]) if band.header_rows else []
    width = int(grid.widths[rows].max())
    others = np.arange(min(band.columns[0], _MOST_LABELS), width)
    names = distinct_names(titles + [""] * (width - len(titles)))
    rows = rows[spread(len(rows), 30)]
    return tuple(
        names[at]
        for at in np.setdiff1d(others, band.columns).tolist()
        if prevailing(map(kind_of, grid.cells(rows, at).texts())) in NUMERIC
    )


def _remark_on_left_out(table: Table, options: ReadingOptions, account: Account) -> None:
    """Warn of columns of numbers that were left out, unless their names say that they sum up."""
    if not table.left_out:
        return
    lost = [name for name in table.left_out if not _is_a_summary(name)]
    names = list(dict.fromkeys([*lost, *table.left_out]))
    account.tell(
        f"These columns are not among the times that run across, and were left out: "
        f"{listed(names)}.",
        setting="time_runs",
        actions=[confirming({"time_runs": "across"}), _DOWN] if lost else [],
        prominent=bool(lost) and options.time_runs is None,
    )


def _is_a_summary(title: str) -> bool:
    """Whether a heading is a total's, or names a longer span of time, as Q1 and J-D do."""
    if any(map(is_total, title.split())) or part_named(title):
        return True
    return kind_of(title) == Kind.DATE_PART or bool(re.fullmatch(r"[A-Z]-[A-Z]", title))


def _announce(band: Band, options: ReadingOptions, account: Account) -> None:
    if not band.labels:
        account.tell("The values were read along the line.", setting="time_runs")
        return
    labels = list(band.labels.values())[-1]
    text = f"Time runs across the columns, from {listed(labels[:1])} to {listed(labels[-1:])}."
    agreed = [confirming({"time_runs": "across"})] if band.doubt else []
    account.tell(
        band.doubt or text,
        setting="time_runs",
        actions=[*agreed, _DOWN],
        prominent=bool(band.doubt) and options.time_runs is None,
    )
