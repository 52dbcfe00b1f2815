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
# The t ratio that a lag must reach in the earlier part, to have been picked there too.
_LEAST_T_RATIO = 2.5


def earns_its_lags(subset: Fit, window: Window, periods: Sequence[int]) -> bool:
    """Whether a model is worth its picked lags, beside the same model without them.

    They must lower the errors by a useful amount. They must also stand out in the earlier two
    thirds alone, and the model that is estimated there must predict the last third better by half
    that amount. A lag beside a differenced season is the mark of a season that moves, and no term.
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
        (earlier, errors), (_, plain) = (
            _held_out(x, subset, window) for x in (subset.model, without)
        )
    except InputError:
        return False
    ratios = (
        abs(earlier.t_ratio(name))
        for factor in subset.model.factors
        for lag, name in zip(factor.lags, factor.names, strict=True)
        if lag in picked
    )
    useful = (errors < plain * np.exp([-worth, -worth / 2])).all()
    return bool(useful) and all(ratio > _LEAST_T_RATIO for ratio in ratios)


def _held_out(model: Model, like: Fit, window: Window) -> tuple[Fit, Floats]:
    """Fit a model to the earlier part. Its mean squared errors are in all, and on the rest."""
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
    return earlier, np.array([np.nanmean(squares), np.nanmean(squares[split:])])
