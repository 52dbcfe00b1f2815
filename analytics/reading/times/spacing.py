"""The even steps on which a set of times lies."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.core.arrays import Integers
from analytics.core.series import Frequency
from analytics.reading.times.moments import DAY, HOUR, MINUTE, SECOND, WEEK
from analytics.settings.reading import ChosenFrequency

MONTH = int(30.436875 * DAY)
_MONDAY = 4 * DAY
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
    def season(self) -> tuple[int, str] | None:
        """The steps in the natural cycle, and its name."""
        if self.size % WEEK == 0:
            return (364 * DAY // self.size, "year") if 364 * DAY % self.size == 0 else None
        cycles = ((WEEK, "week"),) if self.size >= DAY else ()
        for length, name in cycles or ((DAY, "day"), (HOUR, "hour"), (MINUTE, "minute")):
            if length % self.size == 0 and 1 < length // self.size <= 366:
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
        months = (slots * self.count + self.origin + self.at_end).astype("M8[M]")
        return months.astype("M8[us]").astype(np.int64) - DAY * self.at_end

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
    def season(self) -> tuple[int, str] | None:
        return (12 // self.count, "year") if self.count < 12 and 12 % self.count == 0 else None


@dataclass(frozen=True)
class Weekdays:
    """Monday to Friday. A weekend belongs to the Friday before it."""

    size: int = DAY
    step: str = "B"
    frequency: Frequency = "business-daily"
    season: tuple[int, str] = (5, "week")

    def slots(self, stamps: Integers) -> Integers:
        weeks, days = np.divmod((stamps - _MONDAY) // DAY, 7)
        return 5 * weeks + np.minimum(days, 4)

    def stamps(self, slots: Integers) -> Integers:
        return slots // 5 * WEEK + slots % 5 * DAY + _MONDAY


Spacing = Fixed | Months | Weekdays

CHOSEN: dict[ChosenFrequency, Spacing] = {
    "yearly": Months(12),
    "quarterly": Months(3),
    "monthly": Months(1),
    "weekly": Fixed(WEEK, _MONDAY),
    "daily": Fixed(DAY),
    "business-daily": Weekdays(),
    "hourly": Fixed(HOUR),
    "30min": Fixed(30 * MINUTE),
    "15min": Fixed(15 * MINUTE),
    "10min": Fixed(10 * MINUTE),
    "5min": Fixed(5 * MINUTE),
    "1min": Fixed(MINUTE),
}


def month_numbers(stamps: Integers) -> Integers:
    return stamps.view("M8[us]").astype("M8[M]").astype(np.int64)


def spacing_of(stamps: Integers) -> Spacing | None:
    """The spacing of at least two distinct times in order, or None if they are irregular."""
    steps = np.diff(stamps)
    usual = _commonest(steps)
    exact = not np.any(steps[steps != usual] % usual)
    monthly = np.median(steps) >= 27 * DAY and (not exact or usual % WEEK or len(steps) < 3)
    if monthly and (months := _in_months(stamps)):
        return months
    fixed = Fixed(usual, int(stamps[0] % usual)) if exact else _nearly_fixed(stamps, steps)
    if fixed and fixed.size == DAY and _skips_weekends(fixed.stamps(fixed.slots(stamps))):
        return Weekdays() if fixed.origin + fixed.early < DAY else fixed
    return fixed


def _commonest(steps: Integers) -> int:
    sizes, counts = np.unique(steps[:: len(steps) // 20_000 + 1], return_counts=True)
    return int(sizes[counts.argmax()])


def _in_months(stamps: Integers) -> Months | None:
    at_end = bool(np.all(month_numbers(stamps + DAY) != month_numbers(stamps)))
    steps = np.diff(months := month_numbers(stamps))
    if not steps.all():
        return None
    count = int(np.gcd.reduce(steps))
    days = (stamps - months.astype("M8[M]").astype("M8[us]").astype(np.int64)) // DAY
    if np.mean(steps == count) < 0.3 or (np.ptp(days) > 10 and np.mean(steps == count) < 0.9):
        return None
    return Months(count, int(months[0] % count), at_end)


def _nearly_fixed(stamps: Integers, steps: Integers) -> Fixed | None:
    """A logger's drift, a holiday's shift or a change of the clocks leaves times near the steps."""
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


def _skips_weekends(stamps: Integers) -> bool:
    days = (stamps - _MONDAY) // DAY
    return bool(np.all(days % 7 < 5)) and days[-1] // 7 > days[0] // 7 and len(days) > 5
