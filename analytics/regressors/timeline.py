"""The steps after a series ends, and those of them on which it is shut for a holiday."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from analytics.core.arrays import Integers
from analytics.core.series import Series
from analytics.preparation.prepare import Prepared
from analytics.reading import Reading
from analytics.regressors.holiday_terms import days_of, falling_in, holidays_over, is_shut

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
            holidays, len(rest), lambda n: series.following(np.full(n, np.nan))
        )
        rest = longer.at(at)
    return joined(known, rest)


def trading_steps(
    reading: Reading, prepared: Prepared, holidays: str | None, count: int
) -> Integers:
    """The indices, among the steps ahead, of the first `count` on which the series is not shut."""
    past = prepared.original
    if not count or not holidays or not is_shut(holidays_over(holidays, past), past):
        return np.arange(count)
    return _open_steps(holidays, count, lambda n: steps_ahead(reading, prepared, holidays, n))[0]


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
    holidays: str, count: int, ahead: Callable[[int], Series]
) -> tuple[Integers, Series]:
    for doubling in range(1, _MOST_DOUBLINGS):
        series = ahead(count * 2**doubling)
        closed = np.isin(days_of(series), holidays_over(holidays, series).days)
        at = np.flatnonzero(~closed | ~np.isnan(series.values))
        if len(at) >= count:
            return at[:count], series
    return np.arange(count), series


def _is_closed_up(holidays: str, past: Series) -> bool:
    found = holidays_over(holidays, past)
    due = falling_in(found, past)
    return is_shut(found, past) and len(due) > 0 and np.isin(due, days_of(past)).mean() < 0.5
