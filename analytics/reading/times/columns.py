"""Which columns give the time of each row."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.reading.account import Account
from analytics.reading.cells.buffer import Cells, shape_of
from analytics.reading.cells.date_shapes import date_layout
from analytics.reading.cells.kinds import NUMERIC, Kind, is_year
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


def find_timings(table: Table, options: ReadingOptions) -> list[Timing]:
    """Every way to time the rows, the one to use first. A way that was asked for stands alone."""
    if options.time is not None:
        return [] if options.time.lower() == "none" else [_asked_for(table, options.time, options)]
    value = None if options.column is None else table.find(options.column)
    columns = [column for column in table.columns[:_MOST_COLUMNS] if column is not value]
    if table.unrolled:
        columns = [column for column in columns if column is not table.columns[-1]]
    elif len(table.columns) == 1:
        return []
    found: list[Timing] = []
    for column in columns:
        if len(found) < _MOST_CANDIDATES and (timing := _starting_at(column, columns, options)):
            found += [timing] if timing.moments.valid.mean() >= 0.5 else []
    if not found:
        alone = (column for column in columns if column.kind == Kind.DATE_PART)
        trials = (_of_pieces([Piece(column)], options) for column in alone)
        found = [timing for timing in trials if timing.moments.valid.mean() >= 0.9][:1]
    if len(found) > 1:
        most = max(timing.distinct for timing in found if timing.dated or not found[0].dated)
        found.sort(key=lambda timing: (not timing.dated, timing.distinct < 0.8 * most))
    return found


def _asked_for(table: Table, wanted: str, options: ReadingOptions) -> Timing:
    names = [wanted] if table.find(wanted) else wanted.split("+")[:6]
    columns = [table.get(name.strip(), "time", ()) for name in names]
    if len(columns) == 1:
        timing = _numeric(columns[0], True) or _of_pieces([_base(columns[0], True)], options)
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
    return Timing(tuple(piece.column for piece in pieces), moments, account)


def _base(column: Column, asked: bool = False) -> Piece:
    is_years = part_named(column.name) == "year" or (asked and column.kind in NUMERIC)
    return Piece(column, "year" if is_years else None)


def _starting_at(column: Column, columns: list[Column], options: ReadingOptions) -> Timing | None:
    """The column's times, refined by whichever other columns tell its rows apart best."""
    if column.kind != Kind.DATE and not _holds_years_or_packed_dates(column, columns):
        return _numeric(column, False, column is columns[0])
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
    packed = sum(map(_is_packed_date, sample))
    if packed + sum(map(is_year, sample)) < 0.9 * len(sample):
        return False
    if part_named(column.name) or (mentions_time(column.name) and column is columns[0]):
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


def _chains(base: Column, columns: list[Column], alone: Timing) -> Iterator[list[Piece]]:
    """Sequences of ever finer parts, starting just below the base's own grain."""
    others = [column for column in columns if column is not base]
    holders = {_part_in(column): column for column in reversed(others)}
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


def _numeric(column: Column, asked: bool, first: bool = False) -> Timing | None:
    """Numbers are times if their name says so, or if they lead the row and rise steadily."""
    words = set(name_words(column.name))
    named = asked or part_named(column.name) is not None or bool(words & {"decimal", "date"})
    if column.kind != Kind.NUMBER or not (named or first or not column.named):
        return None
    if all(is_year(text) or _is_packed_date(text) for text in column.sample):
        return None
    values = parse_numbers(column.whole).values
    known, account = values[~np.isnan(values)], Account()
    steps = np.diff(known[:2000])
    steady = len(steps) > 2 and np.mean(np.abs(steps / (np.median(steps) or 1) - 1) < 0.2) > 0.8
    if not len(known) or not (named or steady):
        return None
    if found := as_dates(values, (named and not counts_rows(known)) or "date" in words):
        account.tell(f"{quoted(column.name)} was read as {found[1]}.", setting="time")
        return Timing((column,), found[0], account)
    if named and (asked or steady or first) and (counts := as_counts(values, asked)):
        return Timing((column,), counts, account, dated=False)
    return None
