"""Which columns give the time of each row."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from analytics.core.arrays import Booleans, Integers
from analytics.core.calendars import month_numbers, month_starts
from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.reading.account import Account
from analytics.reading.cells.buffer import Cells, shape_of
from analytics.reading.cells.date_shapes import date_layout
from analytics.reading.cells.kinds import NUMERIC, Kind, is_year, kind_of
from analytics.reading.cells.numbers import parse_numbers
from analytics.reading.cells.words import mentions_time, name_words, part_named
from analytics.reading.layout.table import Column, Table, counts_rows
from analytics.reading.notes import quoted
from analytics.reading.times.dates import Piece, read_dates
from analytics.reading.times.moments import Grain, Moments
from analytics.reading.times.numeric import as_counts, as_dates
from analytics.settings.reading import ReadingOptions

_MOST_COLUMNS = 60
_MOST_CANDIDATES = 5
_CHAINS = (
    ("month", "day", "hour", "minute"),
    ("yday", "hour", "minute"),
    ("day", "hour", "minute"),
    ("hour", "minute"),
    ("week",),
    ("quarter",),
    ("half",),
    ("ordinal",),
)
_NEXT_FINER = {
    Grain.YEAR: ("month", "yday", "week", "quarter", "half", "ordinal"),
    Grain.MONTH: ("day",),
    Grain.DAY: ("hour",),
}
_RANGES = {"month": 12, "day": 31, "hour": 24, "minute": 59}


@dataclass(frozen=True, eq=False)
class Timing:
    """Each row's time. Where `dated` is false, the stamps are mere counts."""

    columns: tuple[Column, ...]
    moments: Moments
    account: Account
    dated: bool = True

    @property
    def name(self) -> str:
        return "+".join(column.name for column in self.columns)

    @cached_property
    def distinct(self) -> int:
        stamps = np.sort(self.moments.stamps[self.moments.valid])
        return int(np.count_nonzero(np.diff(stamps))) + bool(len(stamps))

    @property
    def is_axis(self) -> bool:
        """Whether these are dates of which few repeat."""
        return self.dated and self.distinct >= 0.8 * self.moments.valid.sum()

    def repeats(self, rows: Integers | Booleans) -> bool:
        """Whether some of these rows share a time."""
        stamps = self.moments.stamps[rows]
        steps = np.diff(stamps)
        return not ((steps > 0).all() or (steps < 0).all() or np.diff(np.sort(stamps)).all())

    def written(self, rows: Integers) -> list[str]:
        """Some rows' times as the file has them."""
        cells = zip(*(column.cells(rows).texts() for column in self.columns), strict=True)
        return [" ".join(filter(None, texts)) for texts in cells]


class Timings:
    """Every way to time the rows that was `found`, best first. One asked for stands alone."""

    def __init__(self, table: Table, options: ReadingOptions) -> None:
        self._table, self._options = table, options
        value = None if options.column is None else table.find(options.column)
        value = table.columns[-1] if table.unrolled else value
        self._candidates = [column for column in table.columns if column is not value]
        self._starting_at = lru_cache(maxsize=None)(self._try)
        if options.time is None:
            self.found = self._search() if len(table.columns) > 1 else []
        else:
            asked = options.time.lower() != "none"
            self.found = [_asked_for(table, options.time, options)] if asked else []
        covers = self.found and (options.time or self.found[0].moments.valid.mean() >= 0.5)
        self.main = self.found[0] if covers else None
        self.found = self.found if covers else []
        self.columns = [column for timing in self.found for column in timing.columns]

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
        """The other times that could be a column's, which are not those of a table beside it."""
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
        columns = self._candidates[:_MOST_COLUMNS]
        found: list[Timing] = []
        for column in columns:
            if len(found) < _MOST_CANDIDATES and (timing := self._starting_at(column)):
                found.append(timing)
        if not any(timing.dated for timing in found):
            found = _without_year(columns, self._options) + found
        if len(found) > 1:
            most = max(timing.distinct for timing in found if timing.dated or not found[0].dated)
            found.sort(
                key=lambda t: (t.moments.valid.mean() < 0.5, not t.dated, t.distinct < 0.8 * most)
            )
        return found

    def _try(self, column: Column) -> Timing | None:
        """The times that start at a column, if at least half of its cells give one."""
        timing = _starting_at(column, self._candidates, self._options)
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
    """Months, or months and days, in one column or in several."""
    plain = not any(column.kind == Kind.TEXT for column in columns)
    for column in columns:
        numbered = column.kind == Kind.NUMBER and _part_in(column) == "month"
        if not numbered and column.kind != Kind.DATE_PART:
            continue
        holders = _holders(column, columns)
        finer = _CHAINS[2] if _part_in(column) == "month" and "day" in holders else ()
        chain = [Piece(holders[part], part) for part in finer if part in holders]
        timing = _of_pieces([Piece(column, "month" if numbered else None), *chain], options)
        # Twelve numbered months or fewer are mere counts, and so are those of each key in a panel.
        counts = numbered and not chain and (timing.distinct <= 12 or not plain)
        if timing.moments.valid.mean() >= 0.9 and not counts:
            return [timing]
    return []


def _asked_for(table: Table, wanted: str, options: ReadingOptions) -> Timing:
    names = [wanted] if table.find(wanted) else wanted.split("+")[:6]
    columns = [table.get(name.strip(), "time", ()) for name in names]
    if len(columns) == 1:
        timing = _numeric(columns[0], options, True) or _of_pieces(
            [_base(columns[0], True)], options
        )
    else:
        dated = columns[0].kind == Kind.DATE
        later = _CHAINS[3 if dated else 0]
        pieces = [
            Piece(column, _part_in(column) or part)
            for column, part in zip(columns[1:], [*later, *[None] * 5], strict=False)
        ]
        timing = _of_pieces([_base(columns[0], True), *pieces], options)
    if timing.moments.valid.mean() < 0.3:
        example = f", such as {quoted(columns[0].sample[0])}" if columns[0].sample else ""
        raise InputError(
            f"The cells of {quoted(wanted)}{example}, cannot be read as times. Choose another "
            "column, or 'none' to number the rows.".replace("',, ", "', "),
            "date_order" if options.date_order else "time",
            [Action("Choose for me", {"time": None, "date_order": None})],
        )
    return timing


def _of_pieces(pieces: Sequence[Piece], options: ReadingOptions) -> Timing:
    account = Account()
    moments = read_dates(pieces, options, account)
    if len(pieces) == 1:
        moments = _or_quarters(moments, pieces[0].column, options, account)
    return Timing(tuple(piece.column for piece in pieces), moments, account)


def _or_quarters(
    moments: Moments, column: Column, options: ReadingOptions, account: Account
) -> Moments:
    """Numbered months that go from 4 straight to 1, year after year, are quarters."""
    monthly = moments.grains == Grain.MONTH
    if not monthly.any() or options.frequency == "monthly":
        return moments
    months = month_numbers(moments.stamps)
    distinct = np.unique(months[monthly])
    count = int((distinct % 12).max()) + 1
    turns = int(np.count_nonzero(np.diff(distinct) == 13 - count))
    if count not in (2, 4) or turns < 4 // count or re.search(r"[^\W\deE]", "".join(column.sample)):
        return moments
    grain, name = (Grain.QUARTER, "quarters") if count == 4 else (Grain.HALF, "half-years")
    agreed = [Action("That is right", {"frequency": "quarterly"})] * (count == 4)
    account.tell(
        f"Times such as {quoted(column.cells(monthly).text(0))} count only to {count} in each "
        f"year, so they were read as {name}.",
        setting="frequency",
        actions=[*agreed, Action("They are months", {"frequency": "monthly"})],
        prominent=options.frequency is None and turns < 3,
    )
    starts = month_starts(months // 12 * 12 + months % 12 * (12 // count))
    grains = np.where(monthly, grain, moments.grains).astype(np.int8)
    return Moments(np.where(monthly, starts, moments.stamps), grains)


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
    best = _of_pieces([base], options)
    chains = list(_chains(column, columns, best))
    for chain in chains:
        for length in range(len(chain), 0, -1):
            trial = _of_pieces([base, *chain[:length]], options)
            if trial.moments.valid.sum() >= 0.7 * best.moments.valid.sum():
                best = trial if trial.distinct > best.distinct else best
                break
    return best


def _holds_years_or_packed_dates(column: Column, columns: list[Column]) -> bool:
    """Numbers are times only where their name or their steadiness says so."""
    sample = column.sample
    if column.kind not in NUMERIC or not sample:
        return False
    if part_named(column.name) == "year" and all(re.fullmatch(r"\d{1,4}", text) for text in sample):
        return int(max(sample, key=int)) > 99 or any(map(_part_in, set(columns) - {column}))
    if _are_short_dates(column):
        leads = not column.named and column is columns[0] and len(columns) > 1
        if leads or part_named(column.name) == "time" or "date" in name_words(column.name):
            return True
    packed = sum(map(_is_packed_date, sample))
    if packed + sum(map(is_year, sample)) < 0.9 * len(sample):
        return False
    if part_named(column.name) or (mentions_time(column.name) and column is columns[0]):
        return True
    if any(part_named(after.name) == "month" for after in columns[columns.index(column) + 1 :][:1]):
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


def _part_in(column: Column) -> str | None:
    """The part of a time that a column holds, by its cells or else by its name."""
    clock = r"\d{1,4}|\d\d?(\.[0-5]\d){1,2}"
    named_time = part_named(column.name) == "time" and column.sample
    if named_time and all(re.fullmatch(clock, text) for text in column.sample):
        return "hour"
    if column.kind in (Kind.DATE_PART, Kind.DATE):
        for order in ("dm", "dmy"):
            layout = date_layout(shape_of(column.sample[len(column.sample) // 2]), order)
            if layout and not {"year", "yy"} & layout.keys():
                return next((chain[0] for chain in _CHAINS if chain[0] in layout), None)
        return None
    part = part_named(column.name) if column.kind in NUMERIC else None
    return None if part in ("time", "year") else part


def _holders(base: Column, columns: list[Column]) -> dict[str | None, Column]:
    """For each part of a time, the column nearest to the base that holds it."""
    at = columns.index(base)
    near = range(max(at - _MOST_COLUMNS, 0), min(at + _MOST_COLUMNS, len(columns)))
    farthest_first = sorted(near, key=lambda other: -abs(other - at - 0.5))
    return {_part_in(columns[other]): columns[other] for other in farthest_first if other != at}


def _chains(base: Column, columns: list[Column], alone: Timing) -> Iterator[list[Piece]]:
    """Sequences of ever finer parts, starting just below the base's own grain."""
    holders = _holders(base, columns)
    grain = Grain(int(np.bincount(alone.moments.grains, minlength=7)[1:].argmax()) + 1)
    for chain in _CHAINS:
        if chain[0] in holders and chain[0] in _NEXT_FINER.get(grain, ()):
            yield [Piece(holders[part], part) for part in chain if part in holders]
    if grain == Grain.YEAR and alone.distinct < base.length / 1.5:
        yield _unnamed_parts(columns[columns.index(base) + 1 :])


def _unnamed_parts(following: list[Column]) -> list[Piece]:
    """Small whole numbers just after the year are its month, day and hour."""
    pieces = []
    for column, (part, most) in zip(following, _RANGES.items(), strict=False):
        if column.kind == Kind.DATE_PART:
            pieces.append(Piece(column))
            continue
        values = parse_numbers(Cells.of(column.sample)).values
        if (column.named and not mentions_time(column.name)) or column is following[-1]:
            break
        if not len(values) or np.any(values % 1 != 0) or values.min() < 0:
            break
        if not pieces and values.max() != 12:
            return [Piece(column, "ordinal")]
        if values.max() > most or values.max() < min(most, 28) - 1:
            break
        pieces.append(Piece(column, part))
    return pieces


def _numeric(
    column: Column, options: ReadingOptions, asked: bool, first: bool = False
) -> Timing | None:
    """Numbers are times if their name says so, or if they lead the row and rise steadily."""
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
        return Timing((column,), _or_quarters(found[0], column, options, account), account)
    if named and (asked or steady or first) and (counts := as_counts(values, asked)):
        return Timing((column,), counts, account, dated=False)
    return None
