"""Steps that are even on a calendar though not on the clock: opening hours, days of the month.

A *stamp* counts microseconds since 1970, and a *slot* counts steps. Each calendar turns one into
the other, and can be written as a series' `step`.
"""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from analytics.core.arrays import Booleans, Integers

SECOND = 1_000_000
MINUTE, HOUR, DAY = 60 * SECOND, 3600 * SECOND, 86_400 * SECOND
WEEK = 7 * DAY
# The mean Gregorian month.
MONTH = int(30.436875 * DAY)
# The stamp of the first Monday, since 1970 began on a Thursday.
MONDAY = 4 * DAY

Frequency = Literal[
    "yearly",
    "quarterly",
    "monthly",
    "twice-monthly",
    "thrice-monthly",
    "weekly",
    "daily",
    "business-daily",
    "hourly",
    "subhourly",
    "none",
]
Cycle = tuple[int, str]
"""The steps in a natural season, and what it is, such as (5, "week")."""

# The most steps in a season that the dates may propose: the days of a leap year.
LONGEST_CYCLE = 366
_WEEKLY = re.compile(r"every (\d{1,5})s from (\d{1,5})s at ((?:\d{1,5}-\d{1,5},?){1,40})")
_MONTHLY = re.compile(r"on days (\d\d?(?:,\d\d?){1,2})")


@dataclass(frozen=True)
class Timetable:
    """A weekly calendar of equal steps, of which only some are `open`.

    Steps are counted from `origin` after Monday's midnight. A time belongs to the last open step
    that starts up to `early` after it.
    """

    size: int
    open: tuple[int, ...]
    origin: int = 0
    early: int = 0

    def slots(self, stamps: Integers) -> Integers:
        weeks, within = self._places(stamps)
        return weeks * len(self.open) + (np.cumsum(self._is_open) - 1)[within]

    def stamps(self, slots: Integers) -> Integers:
        weeks, within = np.divmod(slots, len(self.open))
        return weeks * WEEK + np.array(self.open)[within] * self.size + MONDAY + self.origin

    def is_open(self, stamps: Integers) -> Booleans:
        """Which times fall in an open step."""
        return self._is_open[self._places(stamps)[1]]

    @property
    def runs(self) -> list[tuple[int, int]]:
        """The first and last step of each unbroken opening."""
        runs = np.split(self.open, np.flatnonzero(np.diff(self.open) > 1) + 1)
        return [(int(run[0]), int(run[-1])) for run in runs]

    @property
    def step(self) -> str:
        if (self.size, self.open, self.origin) == (DAY, WEEKDAYS.open, 0):
            return "B"
        runs = ",".join(f"{first}-{last}" for first, last in self.runs)
        return f"every {self.size // SECOND}s from {self.origin // SECOND}s at {runs}"

    @property
    def frequency(self) -> Frequency:
        if self.size == DAY:
            return "business-daily"
        return "hourly" if self.size >= HOUR else "subhourly"

    @property
    def daily(self) -> int | None:
        """The steps in a day, if every day has the same hours."""
        clocks = np.array(self.open) % (DAY // self.size)
        count = len(np.unique(clocks))
        return count if count > 1 and (clocks == np.roll(clocks, count)).all() else None

    @property
    def season(self) -> Cycle | None:
        cycle = (self.daily, "day") if self.daily else (len(self.open), "week")
        return cycle if 1 < cycle[0] <= LONGEST_CYCLE else None

    @cached_property
    def _is_open(self) -> Booleans:
        return np.isin(np.arange(WEEK // self.size), self.open)

    def _places(self, stamps: Integers) -> tuple[Integers, Integers]:
        steps = (stamps + (self.early - self.origin - MONDAY)) // self.size
        return np.divmod(steps, WEEK // self.size)


WEEKDAYS = Timetable(DAY, (0, 1, 2, 3, 4))


@dataclass(frozen=True)
class MonthDays:
    """A calendar of two or three `days` of each month, where 31 stands for the last.

    A time belongs to the nearest of them.
    """

    days: tuple[int, ...]

    def slots(self, stamps: Integers) -> Integers:
        months, count = month_numbers(stamps), len(self.days)
        near = np.arange(count * (months.min() - 1), count * (months.max() + 2))
        times = self.stamps(near)
        return near[np.searchsorted((times[:-1] + times[1:] + DAY) // 2, stamps)]

    def stamps(self, slots: Integers) -> Integers:
        months, within = np.divmod(slots, len(self.days))
        wanted = month_starts(months) + (np.array(self.days)[within] - 1) * DAY
        return np.minimum(wanted, month_starts(months + 1) - DAY)

    @property
    def size(self) -> int:
        return MONTH // len(self.days)

    @property
    def step(self) -> str:
        return "on days " + ",".join(map(str, self.days))

    @property
    def frequency(self) -> Frequency:
        return "twice-monthly" if len(self.days) == 2 else "thrice-monthly"

    @property
    def season(self) -> Cycle:
        return 12 * len(self.days), "year"


def calendar_of(step: str | None) -> Timetable | MonthDays | None:
    """The calendar that a step stands for, or None if it is not written as one."""
    if match := _MONTHLY.fullmatch(step or ""):
        days = sorted({*map(int, match[1].split(","))})
        return MonthDays(tuple(days)) if days[0] >= 1 and days[-2:][0] < 28 else None
    if match := _WEEKLY.fullmatch(step or ""):
        size, origin = (int(seconds) * SECOND for seconds in match.groups()[:2])
        runs = [map(int, run) for run in re.findall(r"(\d{1,5})-(\d{1,5})", match[3])]
        steps = sorted({at for first, last in runs for at in range(first, last + 1)})
        if size >= MINUTE and DAY % size == 0 and steps and steps[-1] < WEEK // size:
            return Timetable(size, tuple(steps), origin)
    return None


def month_numbers(stamps: Integers) -> Integers:
    """Months since 1970."""
    return stamps.view("M8[us]").astype("M8[M]").astype(np.int64)


def month_starts(months: Integers) -> Integers:
    """The stamps at which months since 1970 begin."""
    return months.astype("M8[M]").astype("M8[us]").astype(np.int64)
