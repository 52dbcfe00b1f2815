"""The even steps on which a set of times lies."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.core.arrays import Integers
from analytics.core.calendars import (
    DAY,
    HOUR,
    LONGEST_CYCLE,
    MINUTE,
    MONDAY,
    MONTH,
    SECOND,
    WEEK,
    WEEKDAYS,
    Cycle,
    Frequency,
    MonthDays,
    Timetable,
    month_numbers,
    month_starts,
)
from analytics.reading.times.timetables import timetable_of
from analytics.settings.reading import ChosenFrequency

_ROUND_STEPS = np.array(
    [count * SECOND // 1000 for count in (1, 2, 5, 10, 20, 50, 100, 200, 250, 500)]
    + [count * unit for unit in (SECOND, MINUTE) for count in (1, 2, 3, 5, 10, 15, 20, 30)]
    + [count * HOUR for count in (1, 2, 3, 4, 6, 8, 12, 24, 7 * 24, 14 * 24)]
)


@dataclass(frozen=True)
class Fixed:
    """Steps of equal length. A time belongs to the step that starts up to `early` after it."""

    size: int
    origin: int = 0
    early: int = 0

    def slots(self, stamps: Integers) -> Integers:
        return (stamps + (self.early - self.origin)) // self.size

    def stamps(self, slots: Integers) -> Integers:
        return slots * self.size + self.origin

    @property
    def step(self) -> str:
        if self.size % DAY == 0:
            return f"{self.size // DAY}D" if self.size > DAY else "D"
        return pd.tseries.frequencies.to_offset(pd.Timedelta(self.size, "us")).freqstr

    @property
    def frequency(self) -> Frequency:
        if self.size < DAY:
            return "hourly" if self.size >= HOUR else "subhourly"
        return "daily" if self.size % WEEK else "weekly"

    @property
    def season(self) -> Cycle | None:
        if self.size % WEEK == 0:
            return (364 * DAY // self.size, "year") if 364 * DAY % self.size == 0 else None
        cycles = ((WEEK, "week"),) if self.size >= DAY else ()
        for length, name in cycles or ((DAY, "day"), (HOUR, "hour"), (MINUTE, "minute")):
            if length % self.size == 0 and 1 < length // self.size <= LONGEST_CYCLE:
                return length // self.size, name
        return None


@dataclass(frozen=True)
class Months:
    """Steps of whole months, dated at their first day or, with `at_end`, at their last."""

    count: int
    origin: int = 0
    at_end: bool = False

    def slots(self, stamps: Integers) -> Integers:
        return (month_numbers(stamps) - self.origin) // self.count

    def stamps(self, slots: Integers) -> Integers:
        months = slots * self.count + self.origin
        return month_starts(months + 1) - DAY if self.at_end else month_starts(months)

    @property
    def size(self) -> int:
        return self.count * MONTH

    @property
    def step(self) -> str:
        return f"{self.count if self.count > 1 else ''}{'ME' if self.at_end else 'MS'}"

    @property
    def frequency(self) -> Frequency:
        if self.count % 12 == 0:
            return "yearly"
        return "monthly" if self.count % 3 else "quarterly"

    @property
    def season(self) -> Cycle | None:
        return (12 // self.count, "year") if self.count < 12 and 12 % self.count == 0 else None


Spacing = Fixed | Months | MonthDays | Timetable

CHOSEN: dict[ChosenFrequency, Spacing] = {
    "yearly": Months(12),
    "quarterly": Months(3),
    "monthly": Months(1),
    "weekly": Fixed(WEEK, MONDAY),
    "daily": Fixed(DAY),
    "business-daily": WEEKDAYS,
    "hourly": Fixed(HOUR),
    "30min": Fixed(30 * MINUTE),
    "15min": Fixed(15 * MINUTE),
    "10min": Fixed(10 * MINUTE),
    "5min": Fixed(5 * MINUTE),
    "1min": Fixed(MINUTE),
}


def spacing_of(stamps: Integers, *, sparse: bool = False, hours: bool = True) -> Spacing | None:
    """The spacing of at least two distinct times in order, or None if they are irregular.

    With `sparse`, most steps may be empty. Without `hours`, no time of day is taken to be closed.
    """
    steps = np.diff(stamps)
    usual = _commonest(steps)
    if usual < 27 * DAY and (steps == usual).all():
        return Fixed(usual, int(stamps[0] % usual))
    exact = not np.any(steps[steps != usual] % usual)
    monthly = np.median(steps) >= 27 * DAY and (not exact or usual % WEEK or len(steps) < 3)
    if monthly and (months := _in_months(stamps, sparse)):
        return months
    if not exact and (month_days := _on_month_days(stamps)):
        return month_days
    fixed = Fixed(usual, int(stamps[0] % usual)) if exact else _nearly_fixed(stamps, steps)
    if not exact and (fixed is None or fixed.size < DAY) and np.ptp(stamps % DAY):
        dates = np.unique(stamps // DAY) * DAY
        if len(dates) >= 0.98 * len(stamps):  # One row a day, at whatever time.
            return spacing_of(dates, sparse=sparse)
    finest = int(np.gcd(np.gcd.reduce(steps), DAY))
    spacing = _less_closed(stamps, fixed or Fixed(finest, int(stamps[0] % finest)), hours)
    if sparse and (fixed or finest >= HOUR):
        return spacing
    slots = spacing.slots(stamps)
    unbroken, filled = np.mean(np.diff(slots) <= 1), len(slots) / (slots[-1] - slots[0] + 1)
    regular = unbroken >= 0.5 or filled >= 0.25 if fixed else unbroken >= 0.7
    return spacing if regular else None


def _less_closed(stamps: Integers, fixed: Fixed, hours: bool) -> Fixed | Timetable:
    if fixed.size == DAY:  # Open days are dates, whatever the time on their rows.
        return timetable_of(stamps, DAY, 0, 0 if fixed.origin else fixed.early) or fixed
    return (hours and timetable_of(stamps, fixed.size, fixed.origin, fixed.early)) or fixed


def _commonest(steps: Integers) -> int:
    sizes, counts = np.unique(steps[:: len(steps) // 20_000 + 1], return_counts=True)
    return int(sizes[counts.argmax()])


def _in_months(stamps: Integers, sparse: bool) -> Months | None:
    at_end = bool(np.all(month_numbers(stamps + DAY) != month_numbers(stamps)))
    steps = np.diff(months := month_numbers(stamps))
    if not steps.all():
        return None
    count = int(np.gcd.reduce(steps))
    days = (stamps - month_starts(months)) // DAY
    least = 0.9 if np.ptp(days) > 10 else 0 if sparse else 0.3
    if np.mean(steps == count) < least:
        return None
    return Months(count, int(months[0] % count), at_end)


def _nearly_fixed(stamps: Integers, steps: Integers) -> Fixed | None:
    """Find a fixed step that times lie near, despite drift, holidays or a change of the clocks."""
    finest = int(np.gcd.reduce(steps))
    if np.mean(steps == finest) >= 0.2:
        return Fixed(finest, int(stamps[0] % finest))
    middle = np.median(steps)
    size = int(_ROUND_STEPS[np.abs(np.log(_ROUND_STEPS / middle)).argmin()])
    if abs(middle / size - 1) > 0.1:
        return None
    unit = DAY if size > DAY else max(size // 4, 1) if size < DAY else HOUR
    origin = _commonest((stamps + unit // 2) // unit * unit % size)
    for fixed in (Fixed(size, origin, size // 2), Fixed(size, origin if size > DAY else 0)):
        slots = fixed.slots(stamps)
        near = np.mean(np.abs(stamps - fixed.stamps(slots)) <= 0.3 * size) >= 0.9
        if (near or not fixed.early) and np.mean(np.diff(slots) == 0) <= 0.02:
            return fixed
    return None


def _on_month_days(stamps: Integers) -> MonthDays | None:
    """Find set days of the month, such as the 15th and the last, with some moved off a weekend."""
    count = round(MONTH / np.median(np.diff(stamps)))
    if count not in (2, 3) or len(stamps) < 3 * count:
        return None
    months = month_numbers(stamps)
    days = (stamps - month_starts(months)) // DAY + 1
    days[month_numbers(stamps + DAY) != months] = 31
    usual = np.sort(np.argsort(-np.bincount(days, minlength=32), kind="stable")[:count])
    if np.diff(usual, append=usual[0] + 31).min() < 7:
        return None
    found = MonthDays(tuple(usual.tolist()))
    slots = found.slots(stamps)
    off = np.abs(stamps // DAY - found.stamps(slots) // DAY)
    kept = np.mean(off == 0) >= 0.6 and np.mean(off <= 3) >= 0.95
    return found if kept and np.mean(np.diff(slots) == 1) >= 0.7 else None
