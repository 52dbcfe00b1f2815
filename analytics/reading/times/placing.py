"""Rows put at their times: sorted, combined where they share one, and with gaps where none is."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.core.arrays import Floats, Integers
from analytics.core.calendars import DAY, WEEKDAYS, Cycle, Timetable
from analytics.core.errors import InputError
from analytics.core.findings import Action, confirming
from analytics.core.formatting import counted
from analytics.core.origin import origin
from analytics.reading.account import Account
from analytics.reading.limits import MAX_POINTS
from analytics.reading.times.combining import combined, rule_of, whole_steps
from analytics.reading.times.moments import NUMBER_THE_ROWS, in_order
from analytics.reading.times.rows import Timed
from analytics.reading.times.spacing import Fixed, Months, Spacing
from analytics.reading.times.stepping import CLOSE, KEEP, ZERO, coarser, from_first_date, steps_for
from analytics.reading.times.timetables import describe
from analytics.settings.reading import ReadingOptions

# Absent times get a caution above this share of the steps. A judgement: the step may be wrong.
_SPARSE = 0.3
# Up to this share of absent open steps may be holidays, which take about 4% of working days.
_MOST_HOLIDAYS = 0.1


@dataclass(frozen=True, eq=False)
class Placed:
    """Evenly spaced columns: the series, then each regressor, which may run on past its end.

    `season` is the spacing's, unless closing up the gaps has put the weekdays out of step.
    """

    columns: list[Floats]
    stamps: Integers
    spacing: Spacing
    season: Cycle | None


def place(rows: Timed, options: ReadingOptions, account: Account) -> Placed:
    """Put the rows at even steps, from the first observed value to the last."""
    if options.first_date is None:
        return _place(rows, options, account)
    if rows.dated:
        raise InputError(
            f"The {origin()} has dates of its own, so it takes no first date. Clear that, or "
            "number the rows to date them afresh.",
            "first_date",
            [Action("Clear it", {"first_date": None}), Action("Number the rows", {"time": "none"})],
        )
    numbered = _place(rows, options.model_copy(update={"frequency": None}), account)
    # The first date is that of the first row, which may have no value.
    lead = int(np.ptp(numbered.spacing.slots(np.r_[rows.stamps.min(), numbered.stamps[0]])))
    stamps, spacing = from_first_date(lead + len(numbered.stamps), options)
    return Placed(numbered.columns, stamps[lead:], spacing, spacing.season)


def _place(rows: Timed, options: ReadingOptions, account: Account) -> Placed:
    rows = _sorted(rows, options, account)
    spacing = steps_for(rows, options)
    if isinstance(spacing, Timetable):
        rows = _while_open(rows, spacing, options, account)
    slots, observed = spacing.slots(rows.stamps), rows.observed
    if options.frequency is None and options.gaps != "close":
        moved = observed & (spacing.stamps(slots) != rows.stamps)
        if moved.any():
            text = "Uneven times were moved to the regular steps that they fall in."
            account.tell(text, rows.lines[moved])
    first, last = slots[observed][[0, -1]]
    ends = (slots < first) | (slots > last)
    account.skipped("rows before the first value or after the last", rows.lines[ends])
    account.learn(rows_ahead=int(np.count_nonzero(slots > last)))
    first, last = whole_steps(rows, slots, spacing, options, account)
    runs_on = len(rows.columns) > 1 and last == slots[observed][-1]
    wanted = (slots >= first) & (slots <= (last + MAX_POINTS if runs_on else last))
    if not wanted.all():
        rows, slots = rows[wanted], slots[wanted]
    if options.gaps == "close" and options.frequency is None:
        return _closed(rows, spacing, options, account)
    _check_length(rows, int(last - first) + 1, spacing)
    keep = slots - first < MAX_POINTS
    rows, slots = (rows, slots) if keep.all() else (rows[keep], slots[keep])
    present, columns = combined(rows, slots, options, account)
    kept, season = np.arange(first, present[-1] + 1), spacing.season
    if options.gaps == "close":
        kept = np.r_[present[present <= last], np.arange(last + 1, present[-1] + 1)]
        season = _season_when_closed(kept, spacing, account)
    else:
        _remark_on_absent(present[present <= last], rows, spacing, options, account)
    if len(kept) != len(present):
        at = np.searchsorted(kept, present)
        fills = [0.0 if options.gaps == "zero" else np.nan] + [np.nan] * (len(columns) - 1)
        columns = [_scattered(*pair, at, len(kept)) for pair in zip(columns, fills, strict=True)]
    length = int(np.searchsorted(kept, last)) + 1
    columns = [columns[0][:length], *columns[1:]]
    return Placed(columns, spacing.stamps(kept[:length]), spacing, season)


def _scattered(values: Floats, fill: float, at: Integers, length: int) -> Floats:
    spread = np.full(length, fill)
    spread[at] = values
    return spread


def _sorted(rows: Timed, options: ReadingOptions, account: Account) -> Timed:
    """Put the rows in order of time, with a caution unless that is the file's or its reverse."""
    steps = np.diff(rows.instants)
    if (steps >= 0).all():
        return rows
    if (steps <= 0).all():
        account.tell(f"The {origin()} runs newest first, and was reversed.")
        return rows[::-1]
    times = pd.unique(rows.instants)
    # Rows that are to be combined, such as those of several shops, have no order to lose.
    pooled = options.aggregate is not None and len(times) < len(rows.instants)
    if not (in_order(times) or in_order(rows.instants[_down_the_columns(rows.lines)])):
        against = steps < 0 if np.sum(steps > 0) >= np.sum(steps < 0) else steps > 0
        account.tell(
            "The rows were not in the order of time, and were sorted. If their order was right, "
            "check the times where it breaks.",
            rows.lines[1:][against],
            "sort_rows",
            [confirming({"sort_rows": True}), NUMBER_THE_ROWS],
            prominent=not (options.sort_rows or pooled),
        )
    return rows[np.argsort(rows.instants, kind="stable")]


def _down_the_columns(lines: Integers) -> Integers:
    """The order of a grid's cells column by column, as with months down and years across."""
    return np.argsort(np.arange(len(lines)) - np.searchsorted(lines, lines), kind="stable")


def _while_open(
    rows: Timed, timetable: Timetable, options: ReadingOptions, account: Account
) -> Timed:
    """Drop the rows at closed times, unless they are to be combined with the step before."""
    if timetable.size == DAY:
        setting, every = "frequency", Action("Keep every day", {"frequency": "daily"})
    else:
        setting, every = "gaps", Action("Keep every hour", {"gaps": "keep"})
    if timetable.step != WEEKDAYS.step:
        text = f"The rows keep to {describe(timetable)}, so the series has no steps at other times."
        account.tell(text, (), setting, [every])
    is_open = timetable.is_open(rows.stamps)
    if options.frequency or options.aggregate or is_open.all():
        return rows
    if (strays := ~is_open & rows.observed).any():
        account.tell(
            f"Nearly all rows keep to {describe(timetable)}, so the series leaves out "
            f"{counted(int(strays.sum()), 'value')} outside those times, the first at "
            f"{rows.label(rows.stamps[strays][0])}.",
            rows.lines[strays],
            setting,
            [every, Action("Add to the step before", {"aggregate": "sum"})],
            prominent=True,
        )
    account.skipped("rows at closed times", rows.lines[~is_open & ~strays])
    return rows[is_open]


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
        f"{cause}, and the limit is {MAX_POINTS:,}. Correct or shorten the {origin()}, or "
        "aggregate it to a lower frequency.",
        "frequency",
        coarser(spacing.size * length / MAX_POINTS) if rows.dated else (),
    )


def _remark_on_absent(
    present: Integers, rows: Timed, spacing: Spacing, options: ReadingOptions, account: Account
) -> None:
    runs, length = np.diff(present) - 1, int(present[-1] - present[0]) + 1
    if not (absent := int(runs.sum())):
        return
    first = rows.label(spacing.stamps(present[runs.astype(bool).argmax() :][:1] + 1)[0])
    count = f"{counted(absent, 'time')} of {length:,} had no row"
    if options.gaps == "zero":
        account.tell(f"{count} and became 0, the first at {first}.", setting="gaps")
        return
    text, actions = f"{count} and became gaps, the first at {first}.", [ZERO, CLOSE]
    values = rows.columns[0][rows.observed]
    # A log of counts has no row for a day without any, and so shows no zero.
    amounts = rule_of(options) == "sum" or bool(values.min() == 1 and not np.any(values % 1))
    doubtful = absent > _SPARSE * length
    if isinstance(spacing, Timetable) and absent <= _MOST_HOLIDAYS * length and not amounts:
        text += " If these are holidays, the gaps keep the weekdays in step."
    elif amounts:
        text += " If no row means that there was nothing to count, read them as zero."
    elif doubtful and rows.dated:
        actions = [*coarser(1.01 * spacing.size)[:1], *actions]
    prominent = (doubtful or amounts) and options.gaps is None
    if prominent:
        actions.insert(1, KEEP)
    account.tell(text, (), "gaps", actions, prominent=prominent)


def _season_when_closed(slots: Integers, spacing: Spacing, account: Account) -> Cycle | None:
    """Note that gaps were closed up, and return the season, or None if weekdays have slipped."""
    runs, season = np.maximum(np.diff(slots) - 1, 0), spacing.season
    if not runs.any():
        return season
    text = f"The series was closed up over {counted(int(runs.sum()), 'step')} without a value."
    slips = season is not None and bool(np.any(runs % season[0]))
    if season and slips:
        text += f" That moves later values within the {season[1]}, so "
        text += f"a period of {season[0]} is out of step."
    keep = Action("Keep the gaps", {"gaps": "missing"})
    account.tell(text, (), "gaps", [keep], prominent=slips)
    return None if season and slips and season[1] == "week" else season


def _closed(rows: Timed, spacing: Spacing, options: ReadingOptions, account: Account) -> Placed:
    """Place the observed values one after another, without gaps, at the times that they have."""
    observed = rows.observed
    after = np.arange(len(observed)) > np.flatnonzero(observed)[-1]
    rows = rows[observed | after]
    in_months = isinstance(spacing, Months)
    keys = spacing.stamps(spacing.slots(rows.stamps)) if in_months else rows.stamps
    stamps, columns = combined(rows, keys, options, account)
    length = int(np.flatnonzero(~np.isnan(columns[0]))[-1]) + 1
    _check_length(rows, length, Fixed(DAY))
    season = _season_when_closed(spacing.slots(stamps[:length]), spacing, account)
    return Placed([columns[0][:length], *columns[1:]], stamps[:length], spacing, season)
