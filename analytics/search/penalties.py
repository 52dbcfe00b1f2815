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

# But for `PICKED_LAG`, these are judgements, guided by textbook, competition and retail series.
# docs/benchmarks.md gives what they are worth.

# The coefficients that the regular part, or a seasonal one, may have at no penalty.
FREE_TERMS = 2
# The penalty for each further one.
EXTRA_TERM = 2.0
# The furthest lag that is picked. A lone term beyond it is chance, or a season not yet named.
LAGS_TO_PICK_FROM = 24
# The penalty for each lag that neither follows on from the last nor is a season: all those that
# could have been picked share one prior weight.
PICKED_LAG = 2 * math.log(LAGS_TO_PICK_FROM)
# The furthest lag that counts as near: a year and a month.
NEAR_LAGS = 13
# A picked lag beyond that also costs this much times the log of its ratio to `NEAR_LAGS`.
FAR_LAG = 6.0
# The penalty for each caution on a full fit. At the edge of its range a model often gains by
# chance.
FIT_CAUTION = 2.0
# With calendar effects, the BIC by which a model must beat the airline model, their usual one.
AIRLINE_CREDIT = 2.0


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
