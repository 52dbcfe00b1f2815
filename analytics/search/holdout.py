"""Whether lags that were picked from a sample earn their place outside it."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from analytics.arima.fitting import Fit, fit
from analytics.arima.model import Model
from analytics.core.arrays import Floats
from analytics.core.errors import InputError
from analytics.regressors.matrix import within
from analytics.search.penalties import picked_lags
from analytics.search.window import Window

# These are judgements, made with the retail series of docs/benchmarks.md in view.

# The share of the error variance that each picked lag must remove. A coefficient of 0.3 removes 9%.
_LEAST_GAIN = 0.05
# The share of the series that the model is estimated on again. The rest is held out.
_EARLIER_SHARE = 2 / 3


def earns_its_lags(subset: Fit, window: Window, periods: Sequence[int]) -> bool:
    """Whether a model is worth its picked lags, beside the same model without them.

    Estimated on the earlier two thirds, they must lower the errors by a useful amount, and those of
    the last third by half as much. A lag beside a differenced season is the mark of a season that
    moves, and no term.
    """
    picked = picked_lags(subset.model, periods)
    if not picked:
        return True
    seasons, worth = set(subset.model.differences) - {1}, _LEAST_GAIN * len(picked)
    if any(lag > 2 and lag % season in (1, season - 1) for lag in picked for season in seasons):
        return False
    factors = [(x.kind, set(x.lags) - set(picked)) for x in subset.model.factors]
    without = Model.from_lags(factors, subset.model.differences)
    try:
        errors, plain = (_squared_errors(x, subset, window) for x in (subset.model, without))
    except InputError:
        return False
    return bool((errors < plain * np.exp([-worth, -worth / 2])).all())


def _squared_errors(model: Model, like: Fit, window: Window) -> Floats:
    """The mean squared errors of a model estimated on the earlier part: in all, and on the rest."""
    seen = np.flatnonzero(~np.isnan(window.values))
    split = int(seen[int(_EARLIER_SHARE * len(seen))])
    fit_to = partial(fit, model=model, constant=like.constant, method=like.method)
    earlier = fit_to(
        window.values[:split],
        regressors=within(window.regressors, 0, split),
        start=like.coefficients,
    )
    held = {name: earlier.coefficients[name] for name in model.names}
    squares = fit_to(window.values, regressors=window.regressors, fixed=held).residuals ** 2
    return np.array([np.nanmean(squares), np.nanmean(squares[split:])])
