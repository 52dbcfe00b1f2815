"""Standard models that disagree about the trend, to be averaged with the search's best.

A short series cannot settle that question, and the average forecasts better than any one answer.
"""

from collections.abc import Iterator, Mapping

from analytics.advice.settling import Settled
from analytics.arima.fitting import Fit
from analytics.search.standard import FADING_SEASON, Orders, StandardModels

Trend = tuple[Orders, bool]

# A level that wanders, one that also drifts, and one that returns to a mean.
_TRENDS: tuple[Trend, ...] = (((0, 1, 1), False), ((0, 1, 1), True), ((1, 0, 1), True))
_LASTING_SEASON = (0, 1, 1)
# A long series has one clear maximum, and looking for others is slow.
_LONG = 400
_USUAL = {"ar1": 0.9, "sar1": 0.6, "sma1": -0.3}


def companions(
    standard: StandardModels, settled: Settled, given: Mapping[int, int]
) -> Iterator[Fit]:
    """Each trend with each kind of season, but for those that the differences `given` rule out."""
    periods = settled.analysis.prepared.periods
    for seasonal, trends in _kinds(standard, settled):
        start = _USUAL if len(periods) > 1 else None
        for regular, constant in trends:
            orders = zip((1, *periods), (regular, *seasonal), strict=False)
            taken = {lag: order[1] for lag, order in orders}
            declined = any(taken.get(lag, 0) != count for lag, count in given.items())
            if declined or (constant and sum(taken.values()) > 1):
                continue
            if found := standard.fit(regular, seasonal[0], constant, start, *seasonal[1:]):
                yield found
                start = _USUAL | found.coefficients if found.n > _LONG else None


def _kinds(
    standard: StandardModels, settled: Settled
) -> Iterator[tuple[tuple[Orders, ...], tuple[Trend, ...]]]:
    """The orders at each period, with the trends that go with them."""
    prepared = settled.analysis.prepared
    if not prepared.second_period:
        yield (standard.wandering_level()[1],), _TRENDS
        if prepared.period in settled.lags:
            yield (_LASTING_SEASON,), _TRENDS
        return
    # A few weeks of hours cannot tell a drift from the weather.
    yield (FADING_SEASON, _LASTING_SEASON), (((1, 0, 1), False), ((0, 1, 1), False))
    if prepared.second_period not in settled.lags:
        yield (FADING_SEASON, FADING_SEASON), (((1, 0, 1), True),)
