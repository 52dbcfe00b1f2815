"""Recurring days on which a series is always zero, as a shop's sales are when it is shut.

They say nothing of the other days, and would rule out logs. So they count as missing.
"""

from collections.abc import Sequence

import numpy as np

from analytics.core.arrays import Booleans
from analytics.core.days import Days, days_of, has_days, open_weekdays, weekdays_of, years_about
from analytics.core.rules import Rule, every_day_of
from analytics.core.series import Series

# The fewest days, all without a sale, that show a series to be shut on them. One may be a mishap.
FEWEST_SHUT = 2
# Zeros are too common to mean that, if over this share of the other days have nothing either.
_COMMON = 0.1


def trading_weekdays(series: Series) -> Booleans:
    """For each day from Monday, whether the series has steps on it that are not all zero."""
    sold = np.unique(weekdays_of(days_of(series)[np.abs(series.whole) > 0]))
    return np.isin(np.arange(7), sold) if len(sold) else open_weekdays(series)


def is_always_zero(days: Days, series: Series) -> bool:
    """Whether the series is zero throughout each of these days, as it seldom is on others."""
    own, seen = days_of(series), ~np.isnan(series.values)
    if not (series.values == 0).any():
        return False
    traded = np.unique(own[seen & trading_weekdays(series)[weekdays_of(own)]])
    is_zero, is_due = ~np.isin(traded, own[seen & (series.values != 0)]), np.isin(traded, days)
    if not FEWEST_SHUT <= is_due.sum() < len(traded) or not is_zero[is_due].all():
        return False
    return bool(is_zero[~is_due].mean() <= _COMMON)


def is_always_missing(rule: Rule, series: Series) -> bool:
    """Whether the series has steps on a rule's days, and the file never a value."""
    if not has_days(series):
        return False
    due = np.isin(days_of(series), days_under(rule, series, series))
    enough = len(np.unique(days_of(series)[due])) >= FEWEST_SHUT
    return enough and bool(np.isnan(series.whole[due]).all())


def days_under(rule: Rule, series: Series, past: Series) -> Days:
    """The days that a rule covers, in the years of `series`, whose known part is `past`."""
    return every_day_of(*rule.occurrences(years_about(series), trading_weekdays(past)))


def without_shut_days(series: Series, rules: Sequence[Rule]) -> tuple[Series, tuple[Rule, ...]]:
    """The series with gaps on the days on which it is shut, and the rules that give those days."""
    if not rules or not has_days(series):
        return series, ()
    days = {rule: days_under(rule, series, series) for rule in rules}
    if not (shut := tuple(rule for rule in days if is_always_zero(days[rule], series))):
        return series, ()
    gone = np.isin(days_of(series), np.concatenate([days[rule] for rule in shut]))
    values, whole = (np.where(gone, np.nan, x) for x in (series.values, series.whole))
    return series.with_values(values, whole), shut
