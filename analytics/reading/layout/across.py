"""Tables whose time runs across the columns, wholly or in part, unrolled into long ones."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from analytics.core.arrays import Integers
from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.reading.account import Account
from analytics.reading.cells.buffer import Cells, Rows, spread
from analytics.reading.cells.kinds import NUMERIC, TEMPORAL, Kind, is_year, kind_of, prevailing
from analytics.reading.cells.numbers import parse_numbers
from analytics.reading.cells.words import part_named
from analytics.reading.layout.body import filled_rows
from analytics.reading.layout.table import Column, Table, distinct_names
from analytics.reading.limits import MAX_SHEET_CELLS, check_count
from analytics.reading.notes import listed
from analytics.reading.text.grid import Grid
from analytics.settings.reading import ReadingOptions

VALUE = "Value"
_SCANNED_ROWS = 120
_FEWEST = 3
# What a header of consecutive numbers counts, by how many there are and what the rows are.
_COUNTS = {(12, "year"): "month", (4, "year"): "quarter", (52, "year"): "week"}
_COUNTS |= {(53, "year"): "week", (31, "year"): "day", (31, "date"): "day", (24, "date"): "hour"}


@dataclass(frozen=True)
class _Band:
    """The columns that time runs across, the rows that label them, and the labels by name."""

    columns: Integers
    header_rows: tuple[int, ...]
    labels: dict[str, list[str]]
    first_row: int
    doubtful: bool = False


def unroll(
    grid: Grid, options: ReadingOptions, account: Account
) -> tuple[Table, tuple[int, ...], Integers] | None:
    """The long table with the grid's header and data rows, or None if time runs down."""
    filled = filled_rows(grid)
    band = _find_band(grid, filled, options)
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
    if band.doubtful:
        rows = rows[np.array([is_year(text) for text in grid.cells(rows, 0).texts()])]
    check_count(len(rows) * len(band.columns), MAX_SHEET_CELLS, "cells under its dates")
    cells = grid.cells(np.repeat(rows, len(band.columns)), np.tile(band.columns, len(rows)))
    numeric = ~np.isnan(parse_numbers(cells).values).reshape(len(rows), -1).all(axis=1)
    if not numeric.any():
        return None
    rows, others = rows[numeric], rows[~numeric]
    account.skipped("rows without numbers", grid.lines[others[others < rows[-1]]])
    table = _long_table(grid, rows, band)
    _announce(grid, band, options, account)
    return table, band.header_rows, rows


def _find_band(grid: Grid, filled: Integers, options: ReadingOptions) -> _Band | None:
    if len(filled) == 1 or (len(filled) == 2 and grid.widths[filled[0]] == 1):
        kinds = np.array([kind_of(text) in NUMERIC for text in grid.row(filled[-1])])
        if kinds.sum() > _FEWEST:
            return _Band(np.arange(kinds.argmax(), len(kinds)), (), {}, filled[-1])
    scanned = filled[:_SCANNED_ROWS]
    if options.header is not None:
        scanned = filled[grid.lines[filled] == options.header]
    for row in scanned[grid.widths[scanned] >= _FEWEST].tolist():
        if _filled_cells(grid, row) < _FEWEST:
            continue
        below = filled[np.searchsorted(filled, row) + 1 :]
        below = below[np.union1d(np.arange(min(3, len(below))), spread(len(below), 30))]
        if band := _band_at(grid, row, below, options.time_runs == "across"):
            return band
        if sum(kind_of(text) == Kind.NUMBER for text in grid.row(row, 60)) > grid.widths[row] / 2:
            return _headless_grid(grid, row, below) if row <= filled[:2].max() else None
    return None


def _filled_cells(grid: Grid, row: int) -> int:
    return sum(map(bool, grid.row(row, 60)))


def _band_at(grid: Grid, row: int, below: Integers, insist: bool) -> _Band | None:
    texts = grid.row(row)
    at, name = _time_cells(texts, grid, below)
    if len(at) < _FEWEST or not len(below):
        return None
    under = grid.cells(np.repeat(below, len(at[-20:])), np.tile(at[-20:], len(below))).texts()
    if sum(kind_of(text) in NUMERIC for text in under) < len(at[-20:]) / 4:
        return None
    labels = {name: [texts[column] for column in at]}
    if at[0] == 0 and grid.widths[below[0]] == len(texts) + 1:
        at = at + 1  # As R prints a series: nothing stands above the years.
    if prevailing(map(kind_of, grid.cells(below[0], at).texts())) == Kind.DATE_PART:
        return None  # Years above months: the row below is the band.
    if name == "Date" and not insist and _has_own_dates(grid, below):
        return None
    above = grid.cells(max(row - 1, 0), at).texts()
    if name != "Date" and row and is_year(above[0]) and all(map(is_year, filter(None, above))):
        return _Band(at, (row - 1, row), {"Year": above, **labels}, row + 1)
    return _Band(at, (row,), labels, row + 1) if len({*labels[name]}) > len(at) / 2 else None


def _time_cells(texts: list[str], grid: Grid, below: Integers) -> tuple[Integers, str]:
    """The places in a row that hold times, and a name for what they are."""
    kinds = [kind_of(text) for text in texts]
    dated = [at for at, text in enumerate(texts) if kinds[at] == Kind.DATE or is_year(text)]
    years = np.array([int(texts[at][:4]) for at in dated if kinds[at] != Kind.DATE])
    steps = np.abs(np.diff(years))
    stray = sum(kind == Kind.NUMBER for kind in kinds) > len(years)
    if len(dated) >= _FEWEST and not stray and (len(steps) < 2 or np.median(steps) in (1, 5, 10)):
        return np.array(dated), "Date"
    parts = [at for at, kind in enumerate(kinds) if kind == Kind.DATE_PART]
    if len(parts) > _FEWEST:
        return np.array(_first_cycle(texts, parts)), "Period"
    counted = [at for at, text in enumerate(texts) if text.isdecimal() and len(text) <= 2]
    if counted and counted[0] and np.all(np.diff([int(texts[at]) for at in counted]) == 1):
        left = grid.cells(below, 0).texts()
        rows = "year" if np.mean(list(map(is_year, left or [""]))) > 0.7 else None
        rows = rows or ("date" if prevailing(map(kind_of, left)) == Kind.DATE else "")
        if kind_of(texts[0]) not in (*NUMERIC, *TEMPORAL) and (len(counted), rows) in _COUNTS:
            return np.array(counted), _COUNTS[len(counted), rows].capitalize()
    return np.arange(0), ""


def _first_cycle(texts: list[str], parts: list[int]) -> list[int]:
    """Months without the quarters, halves and spans that summarise them further right."""
    families = [(any(map(str.isdigit, texts[at])), "-" in texts[at][1:]) for at in parts]
    return [at for at, family in zip(parts, families, strict=True) if family == families[0]]


def _has_own_dates(grid: Grid, below: Integers) -> bool:
    first = grid.cells(below, 0).texts()
    return len({text for text in first if kind_of(text) == Kind.DATE or is_year(text)}) >= 5


def _headless_grid(grid: Grid, row: int, below: Integers) -> _Band | None:
    """A year and twelve values on each line, as climate indices are published."""
    rows = np.r_[row, below[:2]]
    years = grid.cells(rows, 0).texts()
    if len(rows) < 3 or not all(map(is_year, years)) or {*grid.widths[rows]} != {13}:
        return None
    if row and not grid.comment[row - 1] and _filled_cells(grid, row - 1) >= 12:
        return None
    if np.any(np.diff([int(year[:4]) for year in years]) != 1):
        return None
    return _Band(np.arange(1, 13), (), {"Month": list(map(str, range(1, 13)))}, row, True)


def _long_table(grid: Grid, rows: Integers, band: _Band) -> Table:
    width, length = len(band.columns), len(rows) * len(band.columns)
    index = np.arange(length)

    def beside(column: int, chosen: Rows) -> Cells:
        return grid.cells(rows[index[chosen] // width], column)

    def above(labels: Cells, chosen: Rows) -> Cells:
        return labels[index[chosen] % width]

    def under(chosen: Rows) -> Cells:
        return grid.cells(rows[index[chosen] // width], band.columns[index[chosen] % width])

    left = np.arange(min(band.columns[0], 50))
    titles = grid.cells(band.header_rows[-1], left).texts() if band.header_rows else []
    titles = titles or [""] * len(left)
    sources: list[Callable[[Rows], Cells]] = [partial(beside, column) for column in left]
    sources += [partial(above, Cells.of(labels)) for labels in band.labels.values()]
    given = [*titles, *band.labels, VALUE]
    columns = [
        Column(name, length, source, named=bool(title))
        for name, title, source in zip(distinct_names(given), given, [*sources, under], strict=True)
    ]
    return Table(columns, np.repeat(grid.lines[rows], width), unrolled=True)


def _announce(grid: Grid, band: _Band, options: ReadingOptions, account: Account) -> None:
    if not band.labels:
        account.tell("The values were read along the line.", setting="time_runs")
        return
    labels = list(band.labels.values())[-1]
    text = f"Time runs across the columns, from {listed(labels[:1])} to {listed(labels[-1:])}."
    titles = grid.row(band.header_rows[-1]) if band.header_rows else []
    taken = set(band.columns.tolist())
    rest = [
        title
        for at, title in enumerate(titles)
        if at > band.columns[0] and at not in taken and title and not part_named(title)
    ]
    if rest:
        text += f" These were left out: {listed(rest)}."
    if band.doubtful:
        text = "Each line was read as a year and its twelve months, though no header says so."
    account.tell(
        text,
        setting="time_runs",
        actions=[Action("Read one column instead", {"time_runs": "down"})],
        prominent=band.doubtful and options.time_runs is None,
    )
