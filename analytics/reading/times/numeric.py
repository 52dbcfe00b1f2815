"""Times that were written as plain numbers."""

from dataclasses import replace

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.calendars import DAY, MINUTE, SECOND, month_starts
from analytics.reading.times.moments import Grain, Moments, assemble

# A spreadsheet's day 0, 30 December 1899, in days since 1970.
_SPREADSHEET_EPOCH = -25_569
_UNIX_UNITS = {"seconds": 1, "milliseconds": 1e3, "microseconds": 1e6, "nanoseconds": 1e9}
_FARTHEST_SECONDS = 1.5e10  # From 1970 back to about 1500.


def as_dates(values: Floats, may_be_days: bool) -> tuple[Moments, str] | None:
    """The dates that numbers of this size stand for, and what they were taken as."""
    known = values[~np.isnan(values)]
    low, high = known.min(), known.max()
    if np.any(known % 1):
        if found := _dotted(values, known):
            return found
        if low >= 1000 and high < 2300:
            return _from_decimal_years(values), "decimal years"
    if name := _unix_unit(np.unique(known)):
        moments = _stamped(values * (SECOND / _UNIX_UNITS[name]))
        utc = replace(moments, offsets=np.zeros(len(values), np.int64))
        return utc, f"{name} since 1970, in UTC"
    if may_be_days and low >= 10_000 and high < 80_000:
        seconds = ((values + _SPREADSHEET_EPOCH) * (DAY / SECOND)).round()
        return _stamped(seconds * SECOND), "a spreadsheet's day numbers"
    return None


def _unix_unit(distinct: Floats) -> str | None:
    """The unit in which ascending numbers are Unix times, if there is one.

    That is the finest in which they step as a calendar does, or else the one that puts them from
    1973 to 2096, or as far before 1970. Steps under a day that start at 0, or stay within months of
    it, are a stopwatch's.
    """
    steps = np.sort(np.diff(distinct))
    for name, per_second in reversed(_UNIX_UNITS.items()):
        seconds = np.abs(distinct / per_second)
        step = round(steps[len(steps) // 2] / per_second, 3) if len(steps) else 0
        if step < 60 or step % 60 or seconds.max() > _FARTHEST_SECONDS:
            continue
        within_a_day = 86_400 % step == 0 and distinct[0] != 0 and seconds.max() > 1e7
        if step % 86_400 == 0 or within_a_day:
            return name
    low, high = np.abs(distinct).min(), np.abs(distinct).max()
    return next(
        (n for n, per in _UNIX_UNITS.items() if 1e8 * per <= low and high < 4e9 * per), None
    )


def as_counts(values: Floats, insist: bool) -> Moments | None:
    """Read numbers as positions, such as 1, 2, 4, or None if they are too scattered for that."""
    distinct = np.unique(values[~np.isnan(values)])
    steps = np.diff(distinct)
    if np.abs(distinct).max() > 1e12 or not len(steps):
        return None
    if not insist and steps.mean() > 3 * np.median(steps):
        return None
    return _stamped(values * (SECOND if np.any(distinct % 1) else 1))


def _stamped(stamps: Floats) -> Moments:
    valid = ~np.isnan(stamps)
    return Moments(
        np.where(valid, stamps, 0).round().astype(np.int64), (valid * Grain.DAY).astype(np.int8)
    )


def _dotted(values: Floats, known: Floats) -> tuple[Moments, str] | None:
    """Read 03.2015, 2015.03 or 2015.1 to 2015.4 as a year with a month or quarter, if they fit."""
    ways = (("month", "year", 10_000), ("year", "month", 100), ("year", "quarter", 10))
    ranges = {"year": (1500, 2200), "month": (1, 12), "quarter": (1, 4)}
    for left, right, scale in ways:
        scaled = known % 1 * scale
        found = {left: np.floor(known), right: scaled.round()}
        fits = all(
            ranges[name][0] <= x.min() and x.max() <= ranges[name][1] for name, x in found.items()
        )
        if fits and np.abs(scaled - scaled.round()).max() < 1e-6 and len(np.unique(known)) > 2:
            filled = np.nan_to_num(values)
            parts = {left: np.floor(filled), right: (filled % 1 * scale).round()}
            moments = assemble({name: part.astype(np.int64) for name, part in parts.items()})
            return moments, f"{left} and {right}"
    return None


def _from_decimal_years(years: Floats) -> Moments:
    """Convert decimal years, in which 1949.083 is February.

    The step tells months from weeks, and the fractions tell starts from middles.
    """
    valid = (years >= 1) & (years < 9999)
    years = np.where(valid, years, 1970.0)
    distinct = np.unique(years[valid])
    per_year = 1 / np.median(np.diff(distinct)) if len(distinct) > 1 else 1.0
    whole = np.floor(years).astype(np.int64) - 1970
    for count, grain in ((1, Grain.YEAR), (2, Grain.HALF), (4, Grain.QUARTER), (12, Grain.MONTH)):
        if abs(per_year / count - 1) < 0.1:
            places = (years - 1970) * count
            at_starts = np.median(np.abs(places - places.round())[valid]) < 0.2
            months = (places.round() if at_starts else np.floor(places)) * (12 // count)
            stamps = month_starts(months.astype(np.int64))
            return Moments(stamps, (valid * grain).astype(np.int8))
    start, end = (
        year.astype("M8[Y]").astype("M8[us]").astype(np.int64) for year in (whole, whole + 1)
    )
    unit = DAY if per_year < 400 else MINUTE
    into = np.floor((years % 1) * (end - start) / unit + 0.25).astype(np.int64) * unit
    return Moments(start + into, (valid * Grain.DAY).astype(np.int8))
