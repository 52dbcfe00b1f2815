"""Standard models that disagree about the trend, to be averaged with the search's best.

A short series cannot settle that question, and the average forecasts better than any one answer.
"""

from collections.abc import Iterator, Mapping

import numpy as np

from analytics.analysis import Analysis
from analytics.arima.fitting import MEAN, Fit
from analytics.core.days import days_of, is_daily
from analytics.core.series import Series
from analytics.correlation.acf import Z95
from analytics.search.standard import FADING_SEASON, Orders, StandardModels

Trend = tuple[Orders, bool]

_LASTING_SEASON = (0, 1, 1)
_RETURNING: Orders = (1, 0, 1)
# A series that has needed no difference for so many points is given no drift, which would widen its
# intervals far ahead. Set by judgement.
_LONG_ENOUGH_TO_TRUST = 100
# A series of over so many points can tell passing swings from a change of level, given an AR term
# for them, which was chosen on the benchmark of long seasons. It also has one clear maximum, so its
# fits start from usual values and look for no other.
_LONG = 400
_TWO_YEARS = np.timedelta64(730, "D")
_WANDERING: Orders = (0, 1, 1)
_WANDERING_WITH_SWINGS: Orders = (1, 1, 1)
_STARTS = {
    _RETURNING: {"ar1": 0.9, "sar1": 0.6, "sma1": -0.3},
    _WANDERING_WITH_SWINGS: {"ar1": 0.5, "ma1": -0.9, "sar1": 0.6, "sma1": -0.3},
}


def standard_members(
    standard: StandardModels, taken: Analysis, first: Fit | None, given: Mapping[int, int]
) -> Iterator[Fit]:
    """Fit each trend with each kind of season, unless the differences `given` rule it out.

    `taken` has the adviser's differences, and `first` is any first model for them.
    """
    periods, is_long = taken.prepared.periods, len(standard.window.values) > _LONG
    for seasonal, trends in _kinds(standard, taken, first, is_long=is_long):
        learnt: dict[str, float] = {}
        for regular, constant in trends:
            orders = zip((1, *periods), (regular, *seasonal), strict=False)
            counts = {lag: order[1] for lag, order in orders}
            declined = any(counts.get(lag, 0) != count for lag, count in given.items())
            if declined or (constant and sum(counts.values()) > 1):
                continue
            start = _STARTS[regular] | learnt if is_long else None
            if found := standard.fit(regular, seasonal[0], constant, start, *seasonal[1:]):
                if not _may_be_the_season(found, taken.prepared.series):
                    yield found
                learnt = {x: found.coefficients[x] for x in found.model.names if x[0] == "s"}


def _may_be_the_season(found: Fit, series: Series) -> bool:
    """Whether a fit's drift is unclear, in too few days to tell it from the year's shape."""
    if not (is_daily(series) and found.constant and found.model.differences):
        return False
    return bool(np.ptp(days_of(series)) < _TWO_YEARS and abs(found.t_ratio(MEAN)) < Z95)


def _kinds(
    standard: StandardModels, taken: Analysis, first: Fit | None, *, is_long: bool
) -> Iterator[tuple[tuple[Orders, ...], tuple[Trend, ...]]]:
    """The orders at each period, with the trends that go with them.

    The trends are a level that wanders, one that also drifts, and one that returns to a mean.
    """
    prepared, lags = taken.prepared, taken.model.differences
    wandering = _WANDERING_WITH_SWINGS if is_long else _WANDERING
    if prepared.second_period:
        # A few weeks of hours cannot tell a drift from the weather.
        yield (FADING_SEASON, _LASTING_SEASON), ((_RETURNING, False), (wandering, False))
        if prepared.second_period not in lags:
            yield (FADING_SEASON, FADING_SEASON), ((_RETURNING, True),)
        return
    steady = not lags and prepared.series.observed >= _LONG_ENOUGH_TO_TRUST
    drifting = () if steady else ((wandering, True),)
    trends = ((wandering, False), *drifting, (_RETURNING, True))
    # A long series' first model says whether there is a season, which saves two fits.
    seasonal = is_long and first and prepared.period in first.model.periods
    yield (FADING_SEASON if seasonal else standard.wandering_level()[1],), trends
    if prepared.period in lags:
        yield (_LASTING_SEASON,), trends
