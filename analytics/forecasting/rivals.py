"""Exponential smoothing and Theta from statsmodels, for a backtest's models to be judged against.

They see the series in its own units, with no inputs, and cannot be adopted.
"""

import warnings
from collections.abc import Callable

import numpy as np
import pandas as pd
import scipy

from analytics.core.arrays import Floats
from analytics.core.errors import InputError
from analytics.core.gaps import latest_stretch
from analytics.forecasting.accuracy import root_mean_square
from analytics.forecasting.distribution import Distribution
from analytics.forecasting.plan import FEWEST_FITTED
from analytics.preparation.transforms import Transform

Rival = Callable[[Floats, int | None, int], tuple[Floats, Floats]]
"""From values without gaps, their period and a horizon, to forecasts and their standard errors."""

# The latest points that a rival sees, or seasons if those are longer. Smoothing forgets the rest.
_MOST_POINTS, _MOST_SEASONS = 1000, 5
_TRENDS = ((None, False), ("add", True), ("add", False))


def ets(values: Floats, period: int | None, horizon: int) -> tuple[Floats, Floats]:
    """The form of `ETSModel` with the lowest AICc (Hyndman et al. 2002).

    The trend is none, damped or straight. Errors and season are both additive or, for positive
    values, both multiplicative. The first states are the heuristic ones: estimating them takes ten
    times as long at a period of 12, and is out of reach at 168.
    """
    from statsmodels.tsa.exponential_smoothing.ets import ETSModel

    warnings.simplefilter("ignore")  # Importing statsmodels puts its own filters first.
    fits = [
        ETSModel(
            pd.Series(values),
            error=kind,
            trend=trend,
            damped_trend=damped,
            seasonal=kind if period else None,
            seasonal_periods=period,
            initialization_method="heuristic",
        ).fit(disp=False)
        for kind in (("add", "mul") if values.min() > 0 else ("add",))
        for trend, damped in _TRENDS
    ]
    best = min(fits, key=lambda fit: np.nan_to_num(fit.aicc, nan=np.inf))
    ahead = best.get_prediction(
        len(values), len(values) + horizon - 1, rng=np.random.default_rng(0)
    )
    return np.asarray(ahead.predicted_mean), np.sqrt(np.asarray(ahead.var_pred_mean))


def theta(values: Floats, period: int | None, horizon: int) -> tuple[Floats, Floats]:
    """`ThetaModel` with its defaults, and the standard errors of Hyndman and Billah (2003).

    Its own intervals count the season as noise, and widen faster than a random walk's.
    """
    from statsmodels.tsa.forecasting.theta import ThetaModel

    warnings.simplefilter("ignore")
    fit = ThetaModel(values, period=period, deseasonalize=bool(period)).fit()
    n, alpha = len(values), fit.params["alpha"]
    cycle = fit.forecast_components(period or 1)["seasonal"].to_numpy()
    season = cycle[np.arange(-n, horizon) % len(cycle)]
    multiplies = fit.model.method.startswith("mul")
    adjusted = values / season[:n] if multiplies else values - season[:n]
    errors = scipy.signal.lfilter([1], [1, alpha - 1], np.diff(adjusted))
    se = root_mean_square(errors) * np.sqrt(1 + alpha**2 * np.arange(horizon))
    return fit.forecast(horizon).to_numpy(), se * season[n:] if multiplies else se


RIVALS: dict[str, Rival] = {"ETS": ets, "Theta": theta}


def rival_forecast(
    rival: Rival, history: Floats, periods: tuple[int, ...], horizon: int
) -> Distribution:
    """Forecast from the latest history with its gaps filled, at the longest period it can show."""
    seen = np.flatnonzero(~np.isnan(history))
    if len(seen) < FEWEST_FITTED:
        raise InputError(f"It needs {FEWEST_FITTED} values before an origin.")
    length = seen[-1] + 1 - seen[0]
    period = max((x for x in periods if length >= max(2 * x, x + FEWEST_FITTED)), default=None)
    past = latest_stretch(history, max(_MOST_POINTS, _MOST_SEASONS * (period or 1)), period)
    if not np.ptp(past.values):  # ThetaModel would take the constant for a trend.
        return Distribution(Transform(), np.full(horizon, past.values[0]), np.zeros(horizon))
    steps = len(history) - 1 - int(seen[-1]) + horizon
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        try:
            centre, se = rival(past.values, period, steps)
        except (ValueError, ArithmeticError):
            centre = se = np.full(steps, np.nan)
    if not np.isfinite([centre, se]).all():
        raise InputError("statsmodels cannot fit it to these values.")
    return Distribution(Transform(), centre[-horizon:], se[-horizon:])
