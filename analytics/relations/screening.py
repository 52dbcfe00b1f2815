"""Which of a file's other columns could drive the series.

Many that go with it closely cannot: its parts and totals, what is worked out from it, other
measures of the same thing, and whatever only counts the rows or restates the date.
"""

import re
from collections.abc import Iterator, Mapping

import numpy as np

from analytics.analysis import Analysis, stage
from analytics.core.arrays import Floats, standardised
from analytics.core.gaps import interpolate
from analytics.core.polynomials import difference
from analytics.core.series import Series
from analytics.reading import Reading
from analytics.regressors.columns import lagged, over_the_range
from analytics.relations.columns import FEWEST_POINTS, LONGEST_SEASON, less
from analytics.relations.others import first_few, other_columns, read_beside
from analytics.settings import stages

# These are judgements, with no tuning on record.

# Only so many of the latest points are looked at, which bounds the time.
_MOST_POINTS = 3000
# A relation is an identity if it leaves under this share of the changes, as rounding would.
_EXACT = 0.02
# In a sum or a product, each weight is within so much of 1, 0 or -1.
_WHOLE = 0.05
# A column is the series' change if they correlate so well.
_ALL_BUT_EQUAL = 0.95
# It is the series adjusted if their changes over a season differ by under this share.
_ADJUSTED = 0.15
# It is another reading of the series if it is mostly within this share, and correlates so well.
_NEAR, _SAME_COURSE = 0.08, 0.6
# The most steps back from which a column may be worked out, beside a whole season.
_MOST_LAGS = 14
# A sister's changes correlate so well with the series', and its seasonal pattern so well.
_SAME_CHANGES, _SAME_SEASON = 0.3, 0.5
# So many sisters, and a third of the measures, make the file a set of series.
_FEWEST_IN_A_SET = 3
# A season counts only if it is this share of the changes' variance, beyond what chance gives it.
_LEAST_SEASON = 0.15
# A total moves one for one with its part, and a series with another reading of it, within so much.
_ONE_FOR_ONE = 0.25
_TOTALS = re.compile(r"(?<![a-z])(total|sum|all|overall)(?![a-z])")
# A sister's percentage changes are within this factor of the series' own.
_IN_PROPORTION = 2.5
# The weather and what is set by decision can share a series' season, and be its cause.
_CAUSES = re.compile(
    "temp|degree|[hc]dd|rain|precip|sun|wind|humid|pri[cx]|promo|spend|advert|days"
)
# A column counts the rows if this share of its steps are equal.
_MOSTLY_EVEN = 0.9
_DATE_PARTS = ("year", "quarter", "month", "day", "day_of_week", "day_of_year", "hour")
# The most labels in a category that is tried.
_MOST_LEVELS = 12


@stage((*stages.PREPARED, "regressor", "transfer"))
def screened(analysis: Analysis) -> tuple[Reading, tuple[str, ...]]:
    """The reading with its other columns, and the names of those worth studying."""
    reading, prepared = analysis.reading, analysis.prepared
    offered = first_few(reading, [*other_columns(reading), *reading.survey.category_columns])
    wide, names = read_beside(analysis, offered)
    start = max(len(prepared.original) - _MOST_POINTS, 0)
    series = prepared.original.between(start, len(prepared.original))
    columns = {x: over_the_range(wide.reading, prepared, x, logged=False)[start:] for x in names}
    columns = {
        name: interpolate(values)
        for name, values in columns.items()
        if np.count_nonzero(~np.isnan(values + series.values))
        >= max(FEWEST_POINTS, series.observed / 2)
        and not _counts_or_dates(values, series, prepared.period)
        and len(wide.reading.levels.get(name, ())) <= _MOST_LEVELS
    }
    numbers = {name: x for name, x in columns.items() if name not in wide.reading.levels}
    barred = {*_of_the_same_making(series, numbers, prepared.period)} if numbers else set()
    return wide.reading, tuple(name for name in columns if name not in barred)


def _of_the_same_making(
    series: Series, columns: Mapping[str, Floats], period: int | None
) -> Iterator[str]:
    """The columns that are parts or totals of the series, made from it, or its sisters."""
    values = interpolate(series.whole)
    yield from _in_an_identity(values, columns)
    for name, column in columns.items():
        if (
            _is_worked_out(column, values, period)
            or _is_a_version(column, values, period)
            or _is_a_part_or_total(name, column, series.name, values)
        ):
            yield name
    yield from _sisters(values, columns, period)


def _counts_or_dates(values: Floats, series: Series, period: int | None) -> bool:
    """Whether a column is constant, numbers the rows, repeats each season or restates the date."""
    seen = ~np.isnan(values)
    steps, kinds = np.diff(values[seen]), len(np.unique(values[seen]))
    usual = np.median(steps)
    if kinds < 2 or (usual and np.isclose(steps, usual, 1e-3).mean() > _MOSTLY_EVEN):
        return True
    parts = [np.arange(len(values)) % period] if period else []
    if series.times is not None:
        dated = [np.asarray(getattr(series.times, name)) for name in _DATE_PARTS]
        dated.append(series.times.isocalendar().week.to_numpy(int))
        parts += [part for part in dated if len(np.unique(part[seen])) == kinds < seen.sum() / 2]
    return any(
        np.unique([part[seen], values[seen]], axis=1).shape[1] == len(np.unique(part[seen]))
        for part in parts
    )


def _scales(*columns: Floats) -> Iterator[list[Floats]]:
    """The columns as they are and, for products, in logs. Those that have none become flat."""
    yield list(columns)
    if columns[0].min() > 0:
        yield [np.log(x) if x.min() > 0 else np.zeros(len(x)) for x in columns]


def _in_an_identity(values: Floats, columns: Mapping[str, Floats]) -> Iterator[str]:
    """The columns that add up, or multiply, to the series, or that it adds up to with others."""
    if not columns or len(values) < 3 * len(columns):
        return
    for own, *others in _scales(values, *columns.values()):
        own, design = np.diff(own), np.diff(others).T
        weights = np.linalg.lstsq(design, own)[0]
        if np.std(own - design @ weights) < _EXACT * own.std():
            used = np.abs(weights) * design.std(axis=0) > _EXACT * own.std()
            is_whole = np.abs(np.abs(weights[used]) - 1) < _WHOLE
            # Parts beside their own subtotals share the weights out among them.
            if (
                is_whole.all()
                or np.linalg.matrix_rank(design[:, used], 1e-3 * np.abs(design).max()) < used.sum()
            ):
                yield from (name for name, is_used in zip(columns, used, strict=True) if is_used)


def _is_worked_out(column: Floats, values: Floats, period: int | None) -> bool:
    """Whether a column is a copy of the series, or its lag, change, running total or average."""
    n = len(values)
    lags = {*range(min(_MOST_LAGS, n // 6))}
    if period and period <= n // 4:
        lags |= {*range(min(period, LONGEST_SEASON, n // 6)), period}
    first = max(lags, default=0) + 1
    for series, own in _scales(values, column):
        terms = [lagged(own, 1, first, n), *(lagged(series, lag, first, n) for lag in lags)]
        left = less(own[first:, None], np.column_stack(terms))
        is_exact = left.std() < _EXACT * min(own.std(), np.diff(own).std())
        if is_exact and not _is_own_past(own):
            return True
    return False


def _is_a_version(column: Floats, values: Floats, period: int | None) -> bool:
    """Whether a column is the series' change, or the series adjusted, revised or foreseen."""
    lags = [lag for lag in (1, period) if lag and lag < len(values) / 2]
    for series, own in _scales(values, column):
        if any(
            _correlation(difference(series, [lag]), column[lag:]) > _ALL_BUT_EQUAL for lag in lags
        ):
            return True
        apart, moves = (np.median(np.abs(difference(x, lags[-1:]))) for x in (series - own, series))
        if len(lags) > 1 and apart < _ADJUSTED * moves:
            return True
    near = np.median(np.abs(column - values)) < _NEAR * np.median(np.abs(values))
    correlation = _correlation(column, values)
    one_for_one = abs(correlation * values.std() - column.std()) < _ONE_FOR_ONE * column.std()
    return bool(near and one_for_one and correlation > _SAME_COURSE)


def _correlation(first: Floats, second: Floats) -> float:
    return float(np.mean(standardised(first) * standardised(second)))


def _is_own_past(column: Floats) -> bool:
    """Whether a column's last value all but gives the next, with no help from the series."""
    return bool(
        less(column[1:, None], column[:-1, None]).std() < 2 * _EXACT * np.diff(column).std()
    )


def _is_a_part_or_total(name: str, column: Floats, own_name: str, values: Floats) -> bool:
    """Whether one of the two is named as the other's total, is never less, and moves with it."""
    is_part = bool((column <= values).all())
    if min(column.min(), values.min()) < 0 or not (is_part or (column >= values).all()):
        return False
    whole, part = (x.lower() for x in ((own_name, name) if is_part else (name, own_name)))
    large, small = np.diff([values, column] if is_part else [column, values])
    is_named = _TOTALS.search(whole) or (len(whole) > 2 and whole in part)
    slope = small @ large / (small @ small or np.inf)
    return bool(is_named and not _CAUSES.search(name.lower()) and slope > 1 - _ONE_FOR_ONE)


def _sisters(values: Floats, columns: Mapping[str, Floats], period: int | None) -> Iterator[str]:
    """The columns that measure the same kind of thing as the series, as other shops' sales do.

    A sister moves with the series, in proportion, and shares its season. Where most columns move
    with it so, the file is a set of such series, and none of its measures drives another.
    """
    if values.min() <= 0:
        return
    own = np.diff(np.log(values))
    growths = {
        name: np.diff(np.log(column))
        for name, column in columns.items()
        if column.min() > 0 and len(np.unique(column)) > 2 and not _CAUSES.search(name.lower())
    }
    alike = [
        name
        for name, growth in growths.items()
        if growth.std() / _IN_PROPORTION < own.std() < growth.std() * _IN_PROPORTION
        and _correlation(own, growth) > _SAME_CHANGES
    ]
    if len(alike) >= max(_FEWEST_IN_A_SET, len(growths) / 3):
        yield from growths
    elif period and len(values) >= 3 * period:
        yield from (name for name in alike if _share_a_season(own, growths[name], period))


def _share_a_season(first: Floats, second: Floats, period: int) -> bool:
    place = np.arange(len(first)) % period
    patterns = np.array([np.bincount(place, x) / np.bincount(place) for x in (first, second)])
    shares = patterns.var(axis=1) / [first.var(), second.var()]
    seasonal = (shares > _LEAST_SEASON + period / len(first)).all()
    return bool(seasonal and _correlation(*patterns) > _SAME_SEASON)
