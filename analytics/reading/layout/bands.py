"""Finding a band of columns across which time runs."""

import re
from dataclasses import dataclass, replace

import numpy as np

from analytics.core.arrays import Floats, Integers
from analytics.reading.cells.buffer import spread
from analytics.reading.cells.date_shapes import HOUR_RANGE, are_hour_ranges
from analytics.reading.cells.kinds import (
    EMPTY,
    NUMERIC,
    TEMPORAL,
    Kind,
    is_year,
    kind_of,
    prevailing,
)
from analytics.reading.cells.numbers import parse_numbers
from analytics.reading.cells.words import fold
from analytics.reading.formats.grid import Grid
from analytics.reading.layout.headings import (
    first_cycle,
    make_a_year,
    measure_and_time,
    names_a_year,
    subdivides,
)
from analytics.settings.reading import ReadingOptions

_NO_HEADER = "Each line was read as a year and its twelve months, though no header says so."
_BY_ROWS = "Each line was read as a series of its own, running across the columns."
_PART_OF_A_YEAR = "The columns were read as times, though they make only a part of each year."
_MEASURE = "Measure"
_NUMBERED = re.compile(r"(\D{0,12}?)[ _.]?(\d{1,5})")
_NUMERIC_DATE = re.compile(r"(1[89]|20)\d\d(\.(0[1-9]|1[0-2]?)|(0[1-9]|1[0-2])([0-3]\d)?)")
_HOURS = ("h", "he", "hr", "hour", "hora", "heure", "stunde")
# The filled rows at the top that are searched for a row of times: room for long metadata.
_SCANNED_ROWS = 120
# The fewest columns of times that make a band: three give two steps to compare.
_FEWEST = 3
# The fewest columns for an undated line to be a series. A judgement: fewer are likelier variables.
_FEWEST_STEPS = 8
# What a header of consecutive numbers counts, by how many there are and what the rows are.
_COUNTS = {(12, "year"): "month", (4, "year"): "quarter", (52, "year"): "week"}
_COUNTS |= {(53, "year"): "week", (31, "year"): "day", (31, "date"): "day", (24, "date"): "hour"}


@dataclass(frozen=True)
class Band:
    """The columns that time runs across, the rows that label them, and the labels by name.

    `doubt` says what was assumed, where the file does not show it.
    """

    columns: Integers
    header_rows: tuple[int, ...]
    labels: dict[str, list[str]]
    first_row: int
    doubt: str = ""


def find_band(grid: Grid, filled: Integers, options: ReadingOptions) -> Band | None:
    if len(filled) == 1 or (len(filled) == 2 and grid.widths[filled[0]] == 1):
        kinds = np.array([kind_of(text) in NUMERIC for text in grid.row(filled[-1])])
        if kinds.sum() > _FEWEST:
            return Band(np.arange(kinds.argmax(), len(kinds)), (), {}, filled[-1])
    scanned = filled[:_SCANNED_ROWS]
    if options.header is not None:
        scanned = filled[grid.lines[filled] == options.header]
    for row in scanned[grid.widths[scanned] >= _FEWEST].tolist():
        if _filled_cells(grid, row) < _FEWEST:
            continue
        below = filled[np.searchsorted(filled, row) + 1 :]
        below = below[np.union1d(np.arange(min(3, len(below))), spread(len(below), 30))]
        insist = options.time_runs == "across"
        if band := _band_at(grid, row, below, insist) or _numbered_band(grid, row, below, insist):
            return band if insist or not _names_columns(grid, band, below, options) else None
        if sum(kind_of(text) == Kind.NUMBER for text in grid.row(row, 60)) > grid.widths[row] / 2:
            if row > filled[:2].max():
                return None
            if row and not grid.comment[row - 1] and _filled_cells(grid, row - 1) >= _FEWEST_STEPS:
                return None  # A header stands above.
            rows = np.r_[row, below]
            columns = np.arange(grid.widths[rows].max())
            return _headless_grid(grid, rows[:3]) or _lines_as_series(
                grid, columns, rows, (), insist
            )
    return None


def _names_columns(grid: Grid, band: Band, below: Integers, options: ReadingOptions) -> bool:
    """Whether headers that look like times are columns after all: dummies, or named in a choice."""
    titles = grid.row(band.header_rows[-1])
    named = range(len(titles)) if _MEASURE in band.labels else band.columns
    names = {fold(titles[at]) for at in named if at < len(titles)}
    if options.column and not options.column.isdecimal() and fold(options.column) in names:
        return True
    if band.columns[0] == 0 and len(band.columns) == len(titles):
        return False
    values = _numbers_under(grid, below, band.columns[-20:])
    beside = np.setdiff1d(np.arange(min(len(titles), 60)), band.columns)
    dummies = np.isin(values, (-1, 0, 1)).all() or len(np.unique(values)) == 2
    return bool(dummies and len(beside) and not np.isnan(_numbers_under(grid, below, beside)).all())


def _numbers_under(grid: Grid, rows: Integers, columns: Integers) -> Floats:
    cells = grid.cells(np.repeat(rows, len(columns)), np.tile(columns, len(rows)))
    return parse_numbers(cells).values.reshape(len(rows), len(columns))


def _numbered_band(grid: Grid, row: int, below: Integers, insist: bool) -> Band | None:
    """The band of consecutively numbered columns, such as V2, V3, ..., if they are time steps."""
    matches = [_NUMBERED.fullmatch(text) for text in grid.row(row)]
    if (last := matches[-1]) is None or not len(below):
        return None
    numbers = {at: int(m[2]) for at, m in enumerate(matches) if m and m[1] == last[1]}
    if np.any(np.diff([*numbers.values()]) != 1):
        return None
    return _lines_as_series(grid, np.array([*numbers]), below, (row,), insist)


def _lines_as_series(
    grid: Grid, columns: Integers, rows: Integers, header_rows: tuple[int, ...], insist: bool
) -> Band | None:
    """A band with one series to a line, if values differ less along the lines than down them."""
    labels = grid.cells(rows, 0).texts()
    kind = prevailing(map(kind_of, labels))
    columns = columns[columns > 0] if kind not in NUMERIC else columns
    if len(columns) < _FEWEST:
        return None
    if not insist:
        named = kind not in (*NUMERIC, Kind.DATE) and 1 < len(set(labels)) == len(labels)
        kinds = {kind_of(text) for text in grid.cells(rows[0], columns[:200]).texts()}
        if not named or len(columns) < _FEWEST_STEPS or kinds - {*NUMERIC, *EMPTY}:
            return None
        values = _numbers_under(grid, rows, columns[:200])
        along, down = (np.abs(np.diff(values, axis=axis)) for axis in (1, 0))
        along, down = along[~np.isnan(along)], down[~np.isnan(down)]
        if not len(along) or not len(down) or np.mean(along) >= np.mean(down):
            return None
    steps = {"Time": [str(step + 1) for step in range(len(columns))]}
    return Band(columns, header_rows, steps, int(rows[0]), _BY_ROWS)


def _filled_cells(grid: Grid, row: int) -> int:
    return sum(map(bool, grid.row(row, 60)))


def _band_at(grid: Grid, row: int, below: Integers, insist: bool) -> Band | None:
    if not len(below):
        return None
    texts = grid.row(row)
    at, name = _time_cells(texts, grid, below)
    labels = {name: [texts[column] for column in at]}
    if len(at) < _FEWEST:
        at, labels = _measures_by_time(texts, grid, below, insist)
        name = "Date"
    if len(at) < _FEWEST:
        return None
    under = grid.cells(np.repeat(below, len(at[-20:])), np.tile(at[-20:], len(below))).texts()
    if sum(kind_of(text) in NUMERIC for text in under) < len(at[-20:]) / 4:
        return None
    if name == "Hour":
        labels[name] = [re.findall(r"\d+", text)[0] for text in labels[name]]
    if at[0] == 0 and grid.widths[below[0]] == len(texts) + 1:
        at = at + 1  # As R prints a series: nothing stands above the years.
    if prevailing(map(kind_of, grid.cells(below[0], at).texts())) == Kind.DATE_PART:
        return None  # Years above months: the row below is the band.
    if name == "Date" and not insist and _has_own_dates(grid, below):
        return None
    above = grid.cells(max(row - 1, 0), at).texts()
    if name != "Date" and row and is_year(above[0]) and all(map(is_year, filter(None, above))):
        return Band(at, (row - 1, row), {"Year": above, **labels}, row + 1)
    if len({*zip(*labels.values(), strict=True)}) <= len(at) / 2:
        return None
    band = Band(at, (row,), labels, row + 1)
    return band if name != "Period" or insist else _unless_series(band, grid, below)


def _unless_series(band: Band, grid: Grid, below: Integers) -> Band | None:
    """A band of parts of a year, unless they are numbered and make none, as P1 to P6 do not."""
    labels = band.labels["Period"]
    if make_a_year(labels):
        return band
    if any(map(str.isdigit, labels[0])):
        return None
    return replace(band, doubt=_PART_OF_A_YEAR) if _has_own_dates(grid, below) else band


def _measures_by_time(
    titles: list[str], grid: Grid, below: Integers, insist: bool
) -> tuple[Integers, dict[str, list[str]]]:
    """The places and labels of headings such as "Sales 2011", above named, undated rows."""
    at = np.arange(0)
    if len(re.findall(r"\d{4}", " ".join(titles))) < _FEWEST:
        return at, {}
    measures, times = map(list, zip(*map(measure_and_time, titles), strict=True))
    found, name = _time_cells(times, grid, below)
    if name != "Date" or len({times[column] for column in found}) < _FEWEST:
        return at, {}
    others = [grid.cells(below, column).texts() for column in {*range(10)} - {*found}]
    kinds = {prevailing(map(kind_of, texts)) for texts in others}
    dated = Kind.DATE in kinds or any(all(map(is_year, texts)) for texts in others)
    if insist or (kinds & {Kind.TEXT, Kind.DATE_PART} and not dated):
        at = found
    return at, {_MEASURE: [measures[column] for column in at], name: [times[x] for x in at]}


def _time_cells(texts: list[str], grid: Grid, below: Integers) -> tuple[Integers, str]:
    """The places in a row that hold times, and a name for what they are."""
    ranges = [at for at, text in enumerate(texts[:60]) if HOUR_RANGE.fullmatch(text)]
    if len(ranges) > 12 and are_hour_ranges([texts[at] for at in ranges]):
        return np.array(ranges), "Hour"
    kinds = [kind_of(text) for text in texts]
    numeric = [at for at, kind in enumerate(kinds) if kind == Kind.NUMBER]
    if len(numeric) > _FEWEST and all(_NUMERIC_DATE.fullmatch(texts[at]) for at in numeric):
        steps = np.diff([float(texts[at]) for at in numeric])
        if (steps > 0).all() or (steps < 0).all():
            return np.array(numeric), "Date"
    dated = [at for at, text in enumerate(texts) if kinds[at] == Kind.DATE or is_year(text)]
    years = np.array([int(texts[at][:4]) for at in dated if kinds[at] != Kind.DATE])
    steps = np.abs(np.diff(years))
    stray = sum(kind == Kind.NUMBER for kind in kinds) > len(years)
    if len(dated) >= _FEWEST and not stray and (len(steps) < 2 or np.median(steps) in (1, 5, 10)):
        return np.array(dated), "Date"
    parts = [at for at, kind in enumerate(kinds) if kind == Kind.DATE_PART]
    numbers = [_NUMBERED.fullmatch(fold(text)) for text in texts[:60]]
    prefixes = ("", *_HOURS) if sum(map(bool, numbers)) >= 24 else ("",)
    counts = {at: int(m[2]) for at, m in enumerate(numbers) if m and m[1] in prefixes}
    counted = [at for at, count in counts.items() if count < 100]
    # A financial year's months count from 4 to 12, and on from 1.
    steps = np.diff([counts[at] for at in counted]) % max(len(counted), 1)
    if counted and counted[0] and np.all(steps == 1):
        left = grid.cells(below, 0).texts()
        rows = "year" if np.mean(list(map(names_a_year, left or [""]))) > 0.7 else None
        rows = rows or ("date" if prevailing(map(kind_of, left)) == Kind.DATE else "")
        if kind_of(texts[0]) not in (*NUMERIC, *TEMPORAL) and (len(counted), rows) in _COUNTS:
            return np.array(counted), _COUNTS[len(counted), rows].capitalize()
    if len(parts) > _FEWEST:
        parts = first_cycle(texts, parts)
        if subdivides(texts[parts[0]], grid.cells(below, 0).texts()):
            return np.array(parts), "Period"
    return np.arange(0), ""


def _has_own_dates(grid: Grid, below: Integers) -> bool:
    first = grid.cells(below, 0).texts()
    return len({text for text in first if kind_of(text) == Kind.DATE or is_year(text)}) >= 5


def _headless_grid(grid: Grid, rows: Integers) -> Band | None:
    """The band of a year and twelve values on each line, as climate indices are published."""
    years = grid.cells(rows, 0).texts()
    if len(rows) < 3 or not all(map(is_year, years)) or {*grid.widths[rows]} != {13}:
        return None
    if np.any(np.diff([int(year[:4]) for year in years]) != 1):
        return None
    return Band(
        np.arange(1, 13), (), {"Month": list(map(str, range(1, 13)))}, int(rows[0]), _NO_HEADER
    )
