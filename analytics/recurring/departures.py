"""How far each day or week departs from those about it.

No model is fitted, since the holidays would bend it. Running medians take out the level and the
weekday pattern, so neither a trend, a yearly shape nor a lockdown stands out.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from analytics.core.arrays import Booleans, Floats, Integers
from analytics.core.days import Days, days_covered, days_of, has_weeks, weekdays_of, years_of
from analytics.core.gaps import interpolate
from analytics.core.rules import Rule
from analytics.core.series import Series
from analytics.preparation.shut_days import trading_weekdays
from analytics.regressors.holiday_lists import HolidayList
from analytics.regressors.recurring import rule_values

# These are judgements, checked on the simulations in docs/benchmarks.md.

# The latest days and weeks that are looked at: 8 and 12 years.
_MOST_DAYS, _MOST_WEEKS = 2922, 626
# The level is the median of so many weeks about a day, and about a week.
_WEEKS_OF_DAYS, _WEEKS = 4, 7
# A weekday's own amount is the median of so many weeks, so that the pattern may change.
_WEEKS_OF_A_PATTERN = 15
# A day has a value if it has this share of the steps that such a weekday usually has.
_WHOLE_DAY = 0.9
# Logs are taken if all but the odd zero are over this share of the median, which is also the floor.
_FLOOR = 0.02
# A neighbour that departs by more standard deviations says nothing of the day beside it.
_ODD = 3.0
# The median size of a standard normal variable.
_QUARTILE = 0.6745


@dataclass(frozen=True, eq=False)
class Departures:
    """A `series` with one step for each day or week, and the values on which it is judged.

    The `scaled` values are logs where those suit, with NaN where nothing is left to explain. Only
    `usable` steps can bear a rule out: the others are left out, or on a weekday without trade.
    """

    series: Series
    scaled: Floats
    usable: Booleans
    week_ends: bool | None = None

    @classmethod
    def of(cls, series: Series, week_ends: bool | None) -> Self:
        days, first, row = np.unique(days_of(series), return_index=True, return_inverse=True)
        seen, in_the_file = (np.bincount(row, ~np.isnan(x)) for x in (series.values, series.whole))
        usual = pd.Series(np.bincount(row)).groupby(weekdays_of(days)).transform("median")
        means = np.bincount(row, np.nan_to_num(series.values)) / np.maximum(seen, 1)
        means[seen < _WHOLE_DAY * usual.to_numpy()] = np.nan
        usable = seen == in_the_file
        if not has_weeks(series):
            traded = trading_weekdays(series)[weekdays_of(days)]
            means[~traded], usable = np.nan, usable & traded
        latest = slice(-(_MOST_WEEKS if has_weeks(series) else _MOST_DAYS), None)
        steps = series.at(first[latest]).with_values(means[latest])
        return cls(steps, in_logs_if_positive(steps.values), usable[latest], week_ends)

    def without(self, explained: Booleans) -> Self:
        """The same, with nothing left to explain on these steps."""
        return replace(self, scaled=np.where(explained, np.nan, self.scaled))

    @property
    def years(self) -> range:
        first, last = years_of(days_of(self.series)[[0, -1]])
        return range(first - has_weeks(self.series), last + 1 + has_weeks(self.series))

    def rows_of(self, days: Days) -> Integers:
        """The index of the usable step that each day falls in, or -1."""
        first, after = self._covered
        at = np.maximum(np.searchsorted(first, days, "right") - 1, 0)
        return np.where((first[at] <= days) & (days < after[at]) & self.usable[at], at, -1)

    def steps_under(self, rule: Rule, holidays: HolidayList | None = None) -> Booleans:
        """The steps that have any of a rule's days."""
        return rule_values(rule, self.series, self.series, self.week_ends, holidays) > 0

    @cached_property
    def _covered(self) -> tuple[Days, Days]:
        return days_covered(self.series, self.week_ends)

    @cached_property
    def sizes(self) -> Floats:
        """Each value, less the level about it and its weekday's usual amount."""
        values = pd.Series(self.scaled)
        if has_weeks(self.series):
            return (values - _median_about(values, _WEEKS)).to_numpy()
        weekdays, pattern = self._weekdays, 0 * values
        width = _WEEKS_OF_DAYS * len(np.unique(weekdays)) + 1
        for _ in range(2):
            rest = values - _median_about(values - pattern, width)
            pattern = rest.groupby(weekdays).transform(_median_about, _WEEKS_OF_A_PATTERN)
        return (rest - pattern).to_numpy()

    @cached_property
    def persistence(self) -> float:
        """The correlation of neighbouring departures, but for the odd ones."""
        calm = np.nan_to_num(self._calm)
        return float(calm[1:] @ calm[:-1] / (calm @ calm or 1))

    @cached_property
    def scores(self) -> Floats:
        """In standard deviations, what each departure adds to those of its two neighbours."""
        if np.isnan(self._calm).all():
            return self._calm
        about, phi = np.pad(interpolate(self._calm), 1), self.persistence
        return self._in_deviations(self.sizes - phi / (1 + phi**2) * (about[:-2] + about[2:]))

    @cached_property
    def _weekdays(self) -> Integers:
        return weekdays_of(days_of(self.series))

    @cached_property
    def _calm(self) -> Floats:
        return np.where(np.abs(self._in_deviations(self.sizes)) > _ODD, np.nan, self.sizes)

    def _in_deviations(self, sizes: Floats) -> Floats:
        """Divide by the spread of all the days, or of that weekday if it is the noisier."""
        # A median is one of the values, so the exact zeros say nothing of the spread.
        absolute = pd.Series(np.where(sizes == 0, np.nan, np.abs(sizes)))
        spread = np.fmax(absolute.groupby(self._weekdays).transform("median"), absolute.median())
        return np.asarray(sizes / spread * _QUARTILE)


def in_logs_if_positive(values: Floats) -> Floats:
    """The logs of values that are well above zero but for the odd one, or else the values."""
    seen = values[~np.isnan(values)]
    floor = _FLOOR * float(np.median(seen)) if len(seen) else 0.0
    if floor <= 0 or seen.min() < 0 or np.mean(seen < floor) > 0.1:
        return values
    return np.log(np.maximum(values, floor))


def _median_about(values: pd.Series, width: int) -> pd.Series:
    return values.rolling(width, center=True, min_periods=1).median()
