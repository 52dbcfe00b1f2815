"""Which columns give the time of each row."""

import re
from functools import lru_cache

import numpy as np

from analytics.core.arrays import Integers
from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.reading.account import Account
from analytics.reading.cells.kinds import NUMERIC, Kind, is_year, kind_of
from analytics.reading.cells.numbers import parse_numbers
from analytics.reading.cells.words import mentions_time, name_words, part_named
from analytics.reading.layout.table import Column, Table, counts_rows
from analytics.reading.notes import quoted
from analytics.reading.times.attributes import attributes_among
from analytics.reading.times.dates import Piece
from analytics.reading.times.numeric import as_counts, as_dates
from analytics.reading.times.parts import (
    CHAINS,
    MOST_COLUMNS,
    are_days_and_hours,
    chains_from,
    holders_near,
    part_in,
)
from analytics.reading.times.timing import Timing, or_quarters, timing_of
from analytics.settings.reading import ReadingOptions

# The search stops at this many ways to time the rows, since each parses whole columns.
_MOST_CANDIDATES = 5


class Timings:
    """Every way to time the rows that was `found`, best first, or only the one asked for.

    Dates that are the same throughout each series, such as a product's launch, are `attributes`.
    """

    def __init__(self, table: Table, options: ReadingOptions) -> None:
        self._table, self._options = table, options
        value = None if options.column is None else table.find(options.column)
        value = table.columns[-1] if table.unrolled else value
        self._candidates = [column for column in table.columns if column is not value]
        self._starting_at = lru_cache(maxsize=None)(self._try)
        self.attributes: list[Timing] = []
        if options.time is None:
            self.found = self._search() if len(table.columns) > 1 else []
        else:
            asked = options.time.lower() != "none"
            self.found = [_asked_for(table, options.time, options)] if asked else []
        covers = self.found and (options.time or self.found[0].moments.valid.mean() >= 0.5)
        self.main = self.found[0] if covers else None
        self.found = self.found if covers else []
        self.columns = [c for timing in (*self.found, *self.attributes) for c in timing.columns]

    def beside(self, value: Column) -> Timing | None:
        """The times of a column of values: of tables side by side, each has its own on its left."""
        main, columns = self.main, self._table.columns
        if main is None or len(self.found) < 2:
            return main
        for column in reversed(columns[: self._table.numbers[value] - 1]):
            if column in main.columns:
                break
            own = self._starting_at(column) if column.kind in (*NUMERIC, Kind.DATE) else None
            if own and value not in own.columns and own.is_axis and self._apart(own, main):
                return own
        return main

    def rivals(self, value: Column) -> list[Timing]:
        """The other timings that could date a column, less those of a table beside it."""
        own = self.beside(value)
        others = [timing for timing in self.found if own and timing.columns != own.columns]
        return [t for t in others if own and not (self._apart(own, t) and self._leads_values(t))]

    def agree(self, one: Column, other: Column, rows: Integers | slice) -> bool:
        """Whether two columns have the same times on these rows."""
        ours, theirs = self.beside(one), self.beside(other)
        if ours is None or theirs is None or ours is theirs:
            return True
        return np.array_equal(ours.moments.stamps[rows], theirs.moments.stamps[rows])

    def _search(self) -> list[Timing]:
        columns = self._candidates[:MOST_COLUMNS]
        found: list[Timing] = []
        for column in columns:
            if len(found) < _MOST_CANDIDATES and (timing := self._starting_at(column)):
                found.append(timing)
        if not any(timing.is_axis for timing in found):
            used = {column for timing in found if timing.dated for column in timing.columns}
            yearless = _without_year([c for c in columns if c not in used], self._options)
            fixed = attributes_among(yearless + found, self._table, columns)
            self.attributes = [timing for timing in found if timing in fixed]
            found = [timing for timing in found if timing not in fixed]
            if not any(timing.dated for timing in found):
                found = [timing for timing in yearless if timing not in fixed] + found
        if len(found) > 1:
            most = max(timing.distinct for timing in found if timing.dated or not found[0].dated)
            found.sort(
                key=lambda t: (t.moments.valid.mean() < 0.5, not t.dated, t.distinct < 0.8 * most)
            )
        return found

    def _try(self, column: Column) -> Timing | None:
        """The times that start at a column, if at least half of its cells give one."""
        timing = None if column.is_banded else _starting_at(column, self._candidates, self._options)
        if timing is None or timing.moments.valid.mean() >= 0.5:
            return timing
        cells = column.whole
        filled = np.count_nonzero(cells.stops - cells.starts > 2)
        return timing if timing.dated and timing.moments.valid.sum() >= max(3, filled / 2) else None

    def _apart(self, one: Timing, other: Timing) -> bool:
        """Whether there are values between two timings' columns."""
        first, last = sorted(self._table.numbers[timing.columns[0]] for timing in (one, other))
        return any(map(self._holds_values, self._table.columns[first : last - 1]))

    def _leads_values(self, timing: Timing) -> bool:
        return any(
            map(self._holds_values, self._table.columns[self._table.numbers[timing.columns[0]] :])
        )

    def _holds_values(self, column: Column) -> bool:
        return column.kind in NUMERIC and column not in self.columns


def _without_year(columns: list[Column], options: ReadingOptions) -> list[Timing]:
    """Find times without a year: months, or months and days, in one column or in several."""
    plain = not any(column.kind == Kind.TEXT for column in columns)
    for column in columns:
        numbered = column.kind == Kind.NUMBER and part_in(column) == "month"
        if not numbered and column.kind != Kind.DATE_PART:
            continue
        holders = holders_near(column, columns)
        finer = CHAINS[2] if part_in(column) == "month" and "day" in holders else ()
        chain = [Piece(holders[part], part) for part in finer if part in holders]
        timing = timing_of([Piece(column, "month" if numbered else None), *chain], options)
        # Twelve numbered months or fewer are mere counts, and so are those of each key in a panel.
        counts = numbered and not chain and (timing.distinct <= 12 or not plain)
        if timing.moments.valid.mean() >= 0.9 and not counts:
            return [timing]
    return []


def _asked_for(table: Table, wanted: str, options: ReadingOptions) -> Timing:
    names = [wanted] if table.find(wanted) else wanted.split("+")[:6]
    columns = [table.get(name.strip(), "time", ()) for name in names]
    if len(columns) == 1:
        timing = _numeric(columns[0], options, True) or timing_of(
            [_base(columns[0], True)], options
        )
    else:
        dated = columns[0].kind == Kind.DATE
        later = CHAINS[3 if dated else 0]
        pieces = [
            Piece(column, part_in(column) or part)
            for column, part in zip(columns[1:], [*later, *[None] * 5], strict=False)
        ]
        timing = timing_of([_base(columns[0], True), *pieces], options)
    if timing.moments.valid.mean() < 0.3:
        example = f", such as {quoted(columns[0].sample[0])}," if columns[0].sample else ""
        raise InputError(
            f"The cells of {quoted(wanted)}{example} cannot be read as times. Choose another "
            "column, or 'none' to number the rows.",
            "date_order" if options.date_order else "time",
            [Action("Choose for me", {"time": None, "date_order": None})],
        )
    return timing


def _base(column: Column, asked: bool = False) -> Piece:
    is_years = part_named(column.name) == "year" or (asked and column.kind in NUMERIC)
    is_years = is_years and not _are_short_dates(column)
    return Piece(column, "year" if is_years else None)


def _starting_at(column: Column, columns: list[Column], options: ReadingOptions) -> Timing | None:
    """The column's times, refined by whichever other columns tell its rows apart best."""
    # The year may be given only where it changes, as in "2020 Q1", "Q2".
    dated = column.kind == Kind.DATE or (
        column.kind == Kind.DATE_PART and Kind.DATE in map(kind_of, column.sample)
    )
    if not dated and not _holds_years_or_packed_dates(column, columns):
        return _numeric(column, options, False, column is columns[0])
    base = _base(column)
    best = timing_of([base], options)
    chains = list(chains_from(column, columns, best))
    for chain in chains:
        for length in range(len(chain), 0, -1):
            trial = timing_of([base, *chain[:length]], options)
            if trial.moments.valid.sum() >= 0.7 * best.moments.valid.sum():
                best = trial if trial.distinct > best.distinct else best
                break
    return best


def _holds_years_or_packed_dates(column: Column, columns: list[Column]) -> bool:
    """Whether numbers are years or dates such as 20200331, by the column's name or even steps."""
    sample = column.sample
    if column.kind not in NUMERIC or not sample:
        return False
    if part_named(column.name) == "year" and all(re.fullmatch(r"\d{1,4}", text) for text in sample):
        return int(max(sample, key=int)) > 99 or any(map(part_in, set(columns) - {column}))
    if _are_short_dates(column):
        leads = not column.named and column is columns[0] and len(columns) > 1
        if leads or part_named(column.name) == "time" or "date" in name_words(column.name):
            return True
    packed = sum(map(_is_packed_date, sample))
    if packed + sum(map(is_year, sample)) < 0.9 * len(sample):
        return False
    if part_named(column.name) or (mentions_time(column.name) and column is columns[0]):
        return True
    after = columns[columns.index(column) + 1 :][:3]
    if (after and part_named(after[0].name) == "month") or are_days_and_hours(after):
        return True
    values = parse_numbers(column.cells(slice(0, 5000))).values
    values = values[~np.isnan(values)]
    if len(np.unique(values)) == len(values):
        values.sort()
    steps = np.abs(np.diff(values))
    if not steps.any() or (column is columns[-1] and len(columns) > 1):
        return False
    usual = (0, 1, 7) if packed else (0, 1)
    return bool(np.mean(np.isin(steps, usual) | (steps == np.median(steps))) >= 0.7)


def _is_packed_date(text: str) -> bool:
    return bool(re.fullmatch(r"(1[5-9]|2[01])\d\d(\d|[0-5]\d|[01]\d[0-3]\d(\d\d){0,3})", text))


def _are_short_dates(column: Column) -> bool:
    """Whether a column's numbers could all be dates such as 800102, 020180 or 010280."""
    month, day = r"(0[1-9]|1[0-2])", r"(0[1-9]|[12]\d|3[01])"
    digits = [text.zfill(6) for text in column.sample]
    forms = (rf"\d\d{month}{day}", rf"{day}{month}\d\d", rf"{month}{day}\d\d")
    return any(len(text) == 6 for text in column.sample) and any(
        all(re.fullmatch(form, text) for text in digits) for form in forms
    )


def _numeric(
    column: Column, options: ReadingOptions, asked: bool, first: bool = False
) -> Timing | None:
    """Read numbers as times if their name says so, or if they lead the row and rise steadily."""
    words = set(name_words(column.name))
    named = asked or part_named(column.name) is not None or bool(words & {"decimal", "date"})
    if column.kind != Kind.NUMBER or not (named or first or not column.named):
        return None
    if all(is_year(text) or _is_packed_date(text) for text in column.sample):
        return None
    if asked and _are_short_dates(column):
        return None
    values = parse_numbers(column.whole).values
    known, account = values[~np.isnan(values)], Account()
    steps = np.diff(known[:2000])
    steady = len(steps) > 2 and np.mean(np.abs(steps / (np.median(steps) or 1) - 1) < 0.2) > 0.8
    if not len(known) or not (named or steady):
        return None
    if found := as_dates(values, (named and not counts_rows(known)) or "date" in words):
        account.tell(f"{quoted(column.name)} was read as {found[1]}.", setting="time")
        return Timing((column,), or_quarters(found[0], column, options, account), account)
    if named and (asked or steady or first) and (counts := as_counts(values, asked)):
        return Timing((column,), counts, account, dated=False)
    return None
