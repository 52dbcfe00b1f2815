"""Penalties that are added to a model's BIC to rank it.

BIC treats all models as equally likely beforehand. But there are far more large models than
small ones, and far more ways to pick lags than to pick an order, so the best of them wins by
chance too often. Each penalty is minus twice the log of a prior weight.
"""

import math
from collections import Counter
from collections.abc import Sequence

from analytics.arima.fitting import Fit
from analytics.arima.model import Factor, Model

FREE_TERMS = 2
EXTRA_TERM = 2.0
"""For each coefficient after the first `FREE_TERMS` of the regular part, or of a seasonal one."""
LAGS_TO_PICK_FROM = 24
"""A lone term further out than this is an accident of the sample, or a season not yet named."""
PICKED_LAG = 2 * math.log(LAGS_TO_PICK_FROM)
"""For each lag of a subset model that neither follows on from the last nor is a season."""
NEAR_LAGS, FAR_LAG = 13, 6.0
"""A picked lag beyond the first costs the second times the log of their ratio, besides."""
FIT_CAUTION = 2.0
"""For each caution on a full fit. At the edge of its range a model often gains by chance."""
AIRLINE_CREDIT = 2.0
"""With calendar effects, by how much a model must beat the airline model, their usual one."""


def penalty(model: Model, periods: Sequence[int]) -> float:
    """The amount added to the model's BIC to rank it."""
    terms: Counter[int] = Counter()
    for factor in model.factors:
        step, count = step_of(factor, periods), len(factor.lags)
        # Skipping a single lag makes a factor no plainer than the full one.
        skips_one = factor.lags[-1] // step == count + 1
        terms[step] += count + 1 if skips_one else count
    extra = sum(max(count - FREE_TERMS, 0) for count in terms.values())
    picked = picked_lags(model, periods)
    far = sum(math.log(max(lag / NEAR_LAGS, 1)) for lag in picked)
    return EXTRA_TERM * extra + PICKED_LAG * len(picked) + FAR_LAG * far


def caution_count(fit: Fit) -> int:
    """How many cautions a fit draws."""
    return sum(warning.tone != "info" for warning in fit.warnings)


def picked_lags(model: Model, periods: Sequence[int]) -> list[int]:
    """The lags that a model given by its orders would not reach without those before them."""
    return [
        lag
        for factor in model.factors
        for step in [step_of(factor, periods)]
        for lag in factor.lags
        if lag != step and lag - step not in factor.lags
    ]


def step_of(factor: Factor, periods: Sequence[int]) -> int:
    """The longest period that divides all of a factor's lags, or 1 for a regular factor."""
    return max(step for step in (1, *periods) if math.gcd(*factor.lags) % step == 0)
