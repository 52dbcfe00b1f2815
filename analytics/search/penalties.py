"""Penalties that are added to a model's BIC to rank it.

BIC treats all models as equally likely beforehand. But there are far more large models than
small ones, and far more ways to pick lags than to pick an order, so the best of them wins by
chance too often. Each penalty is minus twice the log of a prior weight.
"""

import math

from analytics.arima.model import Factor, Model

FREE_TERMS = 2
EXTRA_TERM = 2.0
"""For each coefficient after the first `FREE_TERMS` of the regular part, or of a seasonal one."""
LAGS_TO_PICK_FROM = 24
PICKED_LAG = 2 * math.log(LAGS_TO_PICK_FROM)
"""For each lag of a subset model that neither follows on from the last nor is a season."""


def penalty(model: Model, period: int | None) -> float:
    """The amount added to the model's BIC to rank it."""
    seasonal = sum(len(f.lags) for f in model.factors if is_seasonal(f, period))
    regular = len(model.names) - seasonal
    extra = max(regular - FREE_TERMS, 0) + max(seasonal - FREE_TERMS, 0)
    return EXTRA_TERM * extra + PICKED_LAG * len(picked_lags(model, period))


def picked_lags(model: Model, period: int | None) -> list[int]:
    """The lags that a model given by its orders would not reach without those before them."""
    return [
        lag
        for factor in model.factors
        for step in [period if period and is_seasonal(factor, period) else 1]
        for lag in factor.lags
        if lag != step and lag - step not in factor.lags
    ]


def is_seasonal(factor: Factor, period: int | None) -> bool:
    return period is not None and all(lag % period == 0 for lag in factor.lags)
