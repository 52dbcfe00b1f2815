"""Whether more regressors would have helped to forecast the series from its own past.

BIC judges the errors one step ahead, with every coefficient fitted to the whole range. An effect
can pass that test and still not carry over from one year to the next.
"""

from collections.abc import Mapping

import numpy as np

from analytics.arima.fitting import Fit, fit
from analytics.arima.likelihood.regressors import Redundant
from analytics.arima.model import Model
from analytics.arima.prediction import predict
from analytics.core.arrays import Floats
from analytics.core.errors import InputError
from analytics.core.gaps import interpolate
from analytics.regressors.matrix import within
from analytics.regressors.provisional import LONGEST_PERIOD

# These are judgements, with no tuning on record.

# How many origins are forecast from, a horizon apart.
_ORIGINS = 8
# Only so many of the latest points are used, which bounds the time: four years of days.
_MOST_POINTS = 1500
# The cycles that must come before the first origin for the errors to have a seasonal part.
_FEWEST_CYCLES = 2
# Forecasts are hurt if the error is so many times as large, and larger at this share of origins.
_HURT, _MOSTLY = 1.1, 0.75
_USUAL = {"ar1": 0.7, "ma1": -0.3, "sma1": -0.7}

Regressors = Mapping[str, Floats]


def hurts(
    values: Floats, period: int | None, before: Regressors, after: Regressors, horizon: int
) -> bool:
    """Whether forecasts are plainly worse with the regressors `after` than with those `before`.

    Regressors that cannot be fitted hurt too.
    """
    horizon = max(min(horizon, len(values) // (2 * _ORIGINS)), 1)
    origins = range(len(values) - _ORIGINS * horizon, len(values), horizon)
    try:
        errors = past_errors(values, period, after, origins)
    except InputError:
        return True
    try:
        plain = past_errors(values, period, before, origins)
    except InputError:
        return False
    mostly = np.mean(errors > plain) >= _MOSTLY
    return bool(mostly and errors.sum() > _HURT * plain.sum())


def past_errors(
    values: Floats, period: int | None, regressors: Regressors, origins: range
) -> Floats:
    """The total absolute error from each origin to the next, under an all-purpose model.

    The regressors' effects are estimated afresh at each origin, and their later values are taken as
    known. The ARMA coefficients are those of the whole range.
    """
    n, start = len(values), max(len(values) - _MOST_POINTS, 0)
    model = Model.from_orders((1, 1, 1))
    if period and period <= min(LONGEST_PERIOD, (origins[0] - start) // _FEWEST_CYCLES):
        model = Model.from_orders((1, 0, 1), (0, 1, 1), period)
    whole = fit(values[start:], model, regressors=_seen(values, regressors, start, n), start=_USUAL)
    held = {name: whole.coefficients[name] for name in model.names}
    errors = np.zeros(len(origins))
    for at, origin in enumerate(origins):
        known, stop = _seen(values, regressors, start, origin), min(origin + origins.step, n)
        past = _fit_what_shows(values[start:origin], model, held, known)
        ahead = {name: interpolate(regressors[name])[origin:stop] for name in past.regressors}
        errors[at] = np.nansum(
            np.abs(values[origin:stop] - predict(past, stop - origin, ahead).mean)
        )
    return errors


def _fit_what_shows(
    values: Floats, model: Model, held: Mapping[str, float], regressors: Regressors
) -> Fit:
    """Fit the regressors, less any that cannot be told from the others so early."""
    try:
        return fit(values, model, fixed=held, regressors=regressors)
    except Redundant as error:
        if error.name not in regressors:
            raise
        rest = {name: x for name, x in regressors.items() if name != error.name}
        return _fit_what_shows(values, model, held, rest)


def _seen(values: Floats, regressors: Regressors, start: int, stop: int) -> dict[str, Floats]:
    """The regressors over a part of the series, less those that no value there can show."""
    shown = within({name: x + 0 * values for name, x in regressors.items()}, start, stop)
    return {name: regressors[name][start:stop] for name in shown}
