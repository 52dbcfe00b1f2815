"""Whether lags that were picked from a sample earn their place outside it."""

import math
from collections.abc import Sequence

import numpy as np

from analytics.arima.fitting import Fit, fit
from analytics.core.errors import InputError
from analytics.regressors.matrix import within
from analytics.search.penalties import picked_lags
from analytics.search.window import Window

# The share of the error variance that each picked lag must remove. A coefficient of 0.3 removes 9%.
_WORTH = 0.05
_EARLIER_SHARE = 2 / 3
# In standard errors: what a lag must reach in the earlier part to have been picked there.
_PICKED = 2.5


def earns_its_lags(subset: Fit, plain: Fit, window: Window, periods: Sequence[int]) -> bool:
    """Whether a model by lags is worth preferring to the best by orders.

    It must lower the errors by a useful amount. Its lags must also stand out in the earlier two
    thirds alone, and the model that is estimated there must predict the last third better by half
    that amount. A lag beside a differenced season is the mark of a season that moves, and no term.
    """
    picked = picked_lags(subset.model, periods)
    seasons, worth = set(subset.model.differences) - {1}, _WORTH * len(picked)
    if any(lag > 2 and lag % season in (1, season - 1) for lag in picked for season in seasons):
        return False
    if subset.sigma2 > plain.sigma2 * math.exp(-worth):
        return False
    try:
        (earlier, error), (_, plain_error) = (_held_out(one, window) for one in (subset, plain))
    except InputError:
        return False
    ratios = (
        abs(earlier.t_ratio(name))
        for factor in subset.model.factors
        for lag, name in zip(factor.lags, factor.names, strict=True)
        if lag in picked
    )
    return error < plain_error * math.exp(-worth / 2) and all(ratio > _PICKED for ratio in ratios)


def _held_out(whole: Fit, window: Window) -> tuple[Fit, float]:
    """The fit to the earlier part, and the mean squared error of its terms on the later part."""
    seen, model = np.flatnonzero(~np.isnan(window.values)), whole.model
    split = int(seen[int(_EARLIER_SHARE * len(seen))])
    earlier = fit(
        window.values[:split],
        model,
        constant=whole.constant,
        method=whole.method,
        regressors=within(window.regressors, 0, split),
        start=whole.coefficients,
    )
    held = fit(
        window.values,
        model,
        constant=whole.constant,
        method=whole.method,
        regressors=window.regressors,
        fixed={name: earlier.coefficients[name] for name in model.names},
    )
    return earlier, float(np.nanmean(held.residuals[split:] ** 2))
