"""The steps after a series ends, and those of them on which it is shut for a holiday."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from analytics.core.arrays import Integers
from analytics.core.days import Days, days_of
from analytics.core.rules import Rule
from analytics.core.series import Series
from analytics.preparation.prepare import Prepared
from analytics.preparation.shut_days import days_under, is_always_missing
from analytics.reading import Reading
from analytics.regressors.holiday_terms import falling_in, holidays_over, is_shut
from analytics.settings.inputs import InputOptions

# Caps the doubling of the steps ahead in search of open ones, so that the search always ends.
_MOST_DOUBLINGS = 12


def steps_ahead(reading: Reading, prepared: Prepared, holidays: str | None, count: int) -> Series:
    """The next `count` steps, with the file's own times and values as far as it has them.

    A series whose holidays were closed up goes on without them.
    """
    series, stop = reading.series, prepared.offset + len(prepared.series)
    known = series.between(stop, stop + count)
    rest = series.following(np.full(count - len(known), np.nan))
    if len(rest) and holidays and _is_closed_up(holidays, prepared.original):
        at, longer = _open_steps(
            lambda ahead: holidays_over(holidays, ahead).days,
            len(rest),
            lambda n: series.following(np.full(n, np.nan)),
        )
        rest = longer.at(at)
    return joined(known, rest)


def trading_steps(
    reading: Reading, prepared: Prepared, options: InputOptions, count: int, closed_on: Days
) -> Integers:
    """The indices, among the steps ahead, of the first `count` on which there can be a value."""
    past, place = prepared.original, options.place
    is_closed = place and not prepared.shut and is_shut(holidays_over(place, past), past)
    holidays = place if is_closed else None
    rules = [x for x in map(Rule.parse, options.rules) if x not in prepared.shut]
    rules = [rule for rule in rules if is_always_missing(rule, past)]
    if not count or not (holidays or rules or len(closed_on)):
        return np.arange(count)

    def closed(series: Series) -> Days:
        days = [closed_on, *(days_under(rule, series, past) for rule in rules)]
        return np.concatenate([*days, holidays_over(holidays, series).days] if holidays else days)

    return _open_steps(closed, count, lambda n: steps_ahead(reading, prepared, place, n))[0]


def carried_over_holidays(
    reading: Reading, prepared: Prepared, holidays: str | None, horizon: int
) -> Reading:
    """Carry each column's last value over the holidays, if the series is shut on them."""
    past = prepared.original
    if not reading.regressors or not holidays or not is_shut(holidays_over(holidays, past), past):
        return reading
    before = reading.series.between(0, prepared.offset + len(past))
    whole = joined(before, steps_ahead(reading, prepared, holidays, horizon))
    closed = np.isin(days_of(whole), holidays_over(holidays, whole).days)
    columns = {}
    for name, values in reading.regressors.items():
        padded = np.r_[values, np.full(len(whole), np.nan)][: len(whole)]
        latest = np.where(closed & np.isnan(padded), 0, np.arange(len(whole)))
        columns[name] = padded[np.maximum.accumulate(latest)]
    return replace(reading, regressors=columns)


def joined(first: Series, second: Series) -> Series:
    times = None if first.times is None else first.times.append(second.times)
    values, whole = np.r_[first.values, second.values], np.r_[first.whole, second.whole]
    return replace(first.with_values(values, whole), times=times)


def _open_steps(
    closed_days: Callable[[Series], Days], count: int, ahead: Callable[[int], Series]
) -> tuple[Integers, Series]:
    for doubling in range(1, _MOST_DOUBLINGS):
        series = ahead(count * 2**doubling)
        closed = np.isin(days_of(series), closed_days(series))
        at = np.flatnonzero(~closed | ~np.isnan(series.values))
        if len(at) >= count:
            return at[:count], series
    return np.arange(count), series


def _is_closed_up(holidays: str, past: Series) -> bool:
    found = holidays_over(holidays, past)
    if not is_shut(found, past):
        return False
    due = falling_in(found, past)
    return bool(len(due) and np.isin(due, days_of(past)).mean() < 0.5)
