"""Rows put at their times: sorted, combined where they share one, and with gaps where none is."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.core.arrays import Floats, Integers
from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.reading.account import Account
from analytics.reading.limits import MAX_POINTS
from analytics.reading.notes import counted
from analytics.reading.times.moments import DAY
from analytics.reading.times.spacing import CHOSEN, Fixed, Months, Spacing, Weekdays, spacing_of
from analytics.settings.reading import Aggregate, ReadingOptions

_LONGEST_HOLIDAY = 6
_MOST_HOLIDAYS = 0.1
_CLOSE = Action("Take the rows in order", {"gaps": "close"})
_COMBINED = {
    "mean": "averaged",
    "sum": "summed",
    "first": "replaced by the first of them",
    "last": "replaced by the last of them",
}


@dataclass(frozen=True, eq=False)
class Placed:
    """The series, then each regressor, which may run on past the series' end."""

    columns: list[Floats]
    stamps: Integers
    spacing: Spacing


@dataclass(frozen=True, eq=False)
class Timed:
    """Rows with their times and lines. The first of `columns` is the series."""

    stamps: Integers
    lines: Integers
    columns: list[Floats]
    dated: bool = True

    def __getitem__(self, rows: np.ndarray | slice) -> "Timed":
        columns = [column[rows] for column in self.columns]
        return Timed(self.stamps[rows], self.lines[rows], columns, self.dated)

    def label(self, stamp: int) -> str:
        if not self.dated:
            return str(stamp)
        return str(np.datetime_as_string(np.datetime64(int(stamp), "us"), unit="auto"))


def place(rows: Timed, options: ReadingOptions, account: Account) -> Placed:
    """Values at even steps, from the first that is observed to the last."""
    rows = _sorted(rows, account)
    observed = ~np.isnan(rows.columns[0])
    # A quarterly column in a monthly file is quarterly, given enough values to show it.
    spacing = _spacing(rows, rows.stamps[observed | (observed.sum() < 12)], options)
    slots = spacing.slots(rows.stamps)
    first, last = slots[observed][[0, -1]]
    if options.frequency is None:
        moved = observed & (spacing.stamps(slots) != rows.stamps)
        if moved.any() and not isinstance(spacing, Weekdays) and options.gaps != "close":
            account.tell(
                "Uneven times were moved to the regular steps that they fall in.",
                rows.lines[moved],
            )
    ends = (slots < first) | (slots > last)
    account.skipped("rows before the first value or after the last", rows.lines[ends])
    wanted = (slots >= first) & (slots <= (last + MAX_POINTS if len(rows.columns) > 1 else last))
    if not wanted.all():
        rows, slots = rows[wanted], slots[wanted]
    if options.gaps == "close" and options.frequency is None:
        return _closed(rows, spacing, options, account)
    _check_length(rows, int(last - first) + 1, spacing)
    keep = slots - first < MAX_POINTS
    rows, slots = (rows, slots) if keep.all() else (rows[keep], slots[keep])
    present, columns = _combined(rows, slots, options, account)
    kept = _steps_kept(present[present <= last], rows, spacing, options, account)
    kept = np.r_[kept, np.arange(last + 1, present[-1] + 1)]
    if len(kept) != len(present):
        at = np.searchsorted(kept, present)
        columns = [_scattered(column, at, len(kept)) for column in columns]
    length = int(np.searchsorted(kept, last)) + 1
    return Placed([columns[0][:length], *columns[1:]], spacing.stamps(kept[:length]), spacing)


def _scattered(values: Floats, at: Integers, length: int) -> Floats:
    spread = np.full(length, np.nan)
    spread[at] = values
    return spread


def _sorted(rows: Timed, account: Account) -> Timed:
    steps = np.diff(rows.stamps)
    if (steps >= 0).all():
        return rows
    if (steps <= 0).all():
        account.tell("The file runs newest first, and was reversed.")
        return rows[::-1]
    account.tell("The rows were not in the order of time, and were sorted.")
    return rows[np.argsort(rows.stamps, kind="stable")]


def _spacing(rows: Timed, stamps: Integers, options: ReadingOptions) -> Spacing:
    stamps = stamps[np.r_[True, np.diff(stamps) > 0]]
    if options.frequency is not None:
        return _chosen(rows, stamps, options)
    if len(stamps) < 2:
        raise InputError(
            f"Every value has the same time, {rows.label(stamps[0])}, and a series needs several. "
            "Choose another time column, or number the rows.",
            "time",
            [Action("Number the rows", {"time": "none"})],
        )
    steps = np.diff(stamps)
    if not rows.dated:
        size = int(np.gcd.reduce(steps))
        size = size if size > np.median(steps) / 5 else int(np.median(steps))
        return Fixed(size, int(stamps[0] % size), size // 2)
    if spacing := spacing_of(stamps):
        return spacing
    if options.gaps == "close":
        return Fixed(int(np.median(steps)))
    raise InputError(
        f"The times from {rows.label(stamps[0])} to {rows.label(stamps[-1])} are not evenly "
        "spaced. Choose a frequency to aggregate them to, or take the rows in order.",
        "frequency",
        [*_coarser(float(np.mean(steps))), _CLOSE],
    )


def _chosen(rows: Timed, stamps: Integers, options: ReadingOptions) -> Spacing:
    assert options.frequency is not None
    spacing, undo = CHOSEN[options.frequency], [Action("Keep the file's", {"frequency": None})]
    if not rows.dated:
        raise InputError("A frequency needs dates, and this file has none.", "frequency", undo)
    if len(stamps) > 1 and 1.5 * spacing.size < np.quantile(np.diff(stamps), 0.1):
        raise InputError(
            f"The file's times are further apart than {options.frequency} steps, so values would "
            "have to be made up. Choose a lower frequency.",
            "frequency",
            undo,
        )
    return spacing


def _coarser(size: float) -> list[Action]:
    wide = [name for name, spacing in CHOSEN.items() if spacing.size >= size]
    names = [name for name in reversed(wide) if name != "business-daily"][:3]
    return [Action(f"Aggregate to {name}", {"frequency": name}) for name in names]


def _check_length(rows: Timed, length: int, spacing: Spacing) -> None:
    if length <= MAX_POINTS:
        return
    widest = int(np.diff(rows.stamps).argmax())
    before, after = rows.stamps[widest : widest + 2]
    cause = f"The series would have {length:,} points"
    if (after - before) / spacing.size > length / 4:
        cause = (
            f"The gap from {rows.label(before)} (line {rows.lines[widest]}) to {rows.label(after)} "
            f"(line {rows.lines[widest + 1]}) would make {length:,} points"
        )
    raise InputError(
        f"{cause}, and the limit is {MAX_POINTS:,}. Correct or shorten the file, or aggregate it "
        "to a lower frequency.",
        "frequency",
        _coarser(spacing.size * length / MAX_POINTS) if rows.dated else (),
    )


def _combined(
    rows: Timed, slots: Integers, options: ReadingOptions, account: Account
) -> tuple[Integers, list[Floats]]:
    """The distinct slots, and each column with one value for each."""
    fresh = np.r_[True, np.diff(slots) > 0]
    if fresh.all():
        return slots, rows.columns
    how: Aggregate = options.aggregate or "mean"
    groups = pd.DataFrame(dict(enumerate(rows.columns))).groupby(np.cumsum(fresh))
    table = groups.sum(min_count=1) if how == "sum" else groups.agg(how)
    counts = groups[0].count().to_numpy()
    account.settle("aggregate", how)
    others = [Action(f"Take the {name}", {"aggregate": name}) for name in _COMBINED if name != how]
    if options.frequency:
        text = f"The values within each {options.frequency} step were {_COMBINED[how]}."
        partial = min(counts[0], counts[counts > 0][-1]) < 0.8 * np.median(counts)
        text += " The first or last step is incomplete." * bool(partial)
        account.tell(text, (), "aggregate", others, prominent=bool(partial) and how == "sum")
    elif shared := int((counts > 1).sum()):
        account.tell(
            f"{counted(shared, 'time')} had more than one value, and these were {_COMBINED[how]}.",
            rows.lines[(counts > 1)[np.cumsum(fresh) - 1]],
            "aggregate",
            others,
            prominent=options.aggregate is None and shared > 0.05 * len(counts),
        )
    return slots[fresh], [table[column].to_numpy(float) for column in table]


def _steps_kept(
    present: Integers, rows: Timed, spacing: Spacing, options: ReadingOptions, account: Account
) -> Integers:
    """Every step of the span, but for the holidays of a market."""
    every = np.arange(present[0], present[-1] + 1)
    runs = np.diff(present) - 1
    if not runs.any():
        return every
    if options.gaps == "close":
        account.tell(
            f"The series was closed up over {counted(int(runs.sum()), 'step')} without a row.",
            setting="gaps",
        )
        return present
    short = runs[runs <= _LONGEST_HOLIDAY].sum()
    if (
        isinstance(spacing, Weekdays)
        and not options.gaps
        and 0 < short <= _MOST_HOLIDAYS * len(every)
    ):
        account.tell(
            f"The series skips {counted(int(short), 'weekday')} without a row, taken to be "
            "holidays from trading.",
            setting="gaps",
            actions=[Action("Keep them as gaps", {"gaps": "keep"})],
        )
        holiday = np.repeat(runs <= _LONGEST_HOLIDAY, runs + 1)
        holiday[present[:-1] - present[0]] = False
        every, runs = every[~np.r_[holiday, False]], np.where(runs > _LONGEST_HOLIDAY, runs, 0)
    if absent := int(runs.sum()):
        first = spacing.stamps(present[runs.astype(bool).argmax() :][:1] + 1)[0]
        sparse = absent > 0.3 * len(every) and options.gaps is None
        coarser = _coarser(1.01 * spacing.size)[:2] if rows.dated and sparse else []
        account.tell(
            f"{counted(absent, 'time')} of {len(every):,} had no row and became gaps, "
            f"the first at {rows.label(first)}.",
            setting="gaps",
            actions=[*coarser, _CLOSE],
            prominent=sparse,
        )
    return every


def _closed(rows: Timed, spacing: Spacing, options: ReadingOptions, account: Account) -> Placed:
    """The observed values one after another, at the times that they have."""
    observed = ~np.isnan(rows.columns[0])
    after = np.arange(len(observed)) > np.flatnonzero(observed)[-1]
    rows = rows[observed | after]
    in_months = isinstance(spacing, Months)
    keys = spacing.stamps(spacing.slots(rows.stamps)) if in_months else rows.stamps
    stamps, columns = _combined(rows, keys, options, account)
    length = int(np.flatnonzero(~np.isnan(columns[0]))[-1]) + 1
    _check_length(rows, length, Fixed(DAY))
    account.tell("Every gap was closed up, so the steps may be uneven.", setting="gaps")
    return Placed([columns[0][:length], *columns[1:]], stamps[:length], spacing)
