"""The exact likelihood and its gradient across many gaps, by way of the dual model 1 / θ(B).

An MA root on the unit circle gives that model an infinite variance. The likelihood is smooth there,
so it is extrapolated from three models whose roots are drawn in a little.
"""

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from analytics.arima.likelihood.evaluation import Evaluation, whiten
from analytics.arima.likelihood.filters import Arma, lagged_products
from analytics.arima.likelihood.inverse_covariances import InverseCovariances, inverse_covariances
from analytics.arima.likelihood.sample import Sample
from analytics.arima.likelihood.unknowns import Unknowns
from analytics.core.arrays import Floats
from analytics.core.polynomials import damped, is_stable

# An MA root within this / n of the unit circle is extrapolated to. The likelihood bends over a
# distance of 1 / n there, so the margin is a small share of that.
_NEAREST = 0.02
# Past this variance, of the dual or the presample, rounding errors make the gradient `rough`.
_ROUGH_VARIANCE = 3e3


@lru_cache(maxsize=1)  # Called once to choose a route, and again by that route.
def duals(arma: Arma, n: int, start_up: int) -> tuple[InverseCovariances, ...]:
    """The model's own dual, or three to extrapolate from, or none if precision would be lost."""
    margin, models = _NEAREST / n, [arma]
    if not _has_roots_within(arma, 1 - margin):
        models = [_drawn_in(arma, 1 - times * margin) for times in (1, 2, 3)]
        if not _has_roots_within(models[0], 1 - margin / 2):
            return ()
    found = [inverse_covariances(one, n + 2 * (arma.degree + start_up + 1)) for one in models]
    return () if None in found else tuple(filter(None, found))


def dual_likelihood(sample: Sample, arma: Arma) -> Evaluation:
    """The likelihood, in time proportional to the length while the gaps are not crowded."""
    found = [_evaluated(sample, one) for one in duals(arma, len(sample.columns), sample.start_up)]
    if not found:
        raise np.linalg.LinAlgError("Several MA roots are too near the unit circle.")
    return _extrapolated(found) if found[1:] else found[0]


def _evaluated(sample: Sample, covariances: InverseCovariances) -> Evaluation:
    arma = covariances.arma
    unknowns, r = Unknowns(sample, covariances), arma.degree
    back = arma.over_ma_backwards(arma.over_ma(arma.times_ar(sample.columns)))
    amounts, multipliers = unknowns.estimate(back)
    presample = unknowns.omega @ multipliers
    filled = sample.columns - sample.gap_effects @ amounts
    forcing = arma.times_ar(filled)
    forcing[:r] -= presample
    shocks = arma.over_ma(forcing)
    whitener = whiten(shocks.T @ shocks + multipliers.T @ presample)
    variance = whitener[-1, -1] ** -2 / sample.size
    error = whitener[:, -1] / whitener[-1, -1]

    def slopes() -> tuple[Floats, Floats]:
        mix = whitener[:, -1] * math.sqrt(sample.size)
        mixed_shocks, mixed_multipliers = shocks.dot(mix), multipliers @ mix
        ar_slope, ma_slope = unknowns.slopes(-np.outer(mixed_multipliers, mixed_multipliers))
        back = np.ascontiguousarray(arma.over_ma_backwards(mixed_shocks))
        ar_slope += 2 * lagged_products(back, filled.dot(mix), arma.ar_lags, r)
        ma_slope -= 2 * lagged_products(back, mixed_shocks, arma.ma_lags, r)
        return ar_slope, ma_slope

    return Evaluation(
        deviance=sample.size * math.log(variance) + unknowns.log_determinant,
        variance=variance,
        whitener=whitener,
        corrections=-amounts @ error,
        shocks=lambda: shocks @ error,
        slopes=slopes,
        rough=max(covariances.values[0], unknowns.omega[0, 0]) > _ROUGH_VARIANCE,
    )


def _extrapolated(found: list[Evaluation]) -> Evaluation:
    def onward(values: Iterable[Any]) -> Any:
        nearest, middle, furthest = map(np.asarray, values)
        return 3 * (nearest - middle) + furthest

    return Evaluation(
        deviance=float(onward(one.deviance for one in found)),
        variance=float(onward(one.variance for one in found)),
        whitener=onward(one.whitener for one in found),
        corrections=onward(one.corrections for one in found),
        shocks=lambda: onward(one.shocks() for one in found if one.shocks),
        slopes=lambda: tuple(onward(one.slopes() for one in found if one.slopes)),
        rough=True,
    )


def _has_roots_within(arma: Arma, radius: float) -> bool:
    steps = (int(np.gcd.reduce(np.flatnonzero(factor))) or 1 for factor in arma.ma_factors)
    pairs = zip(arma.ma_factors, steps, strict=True)
    return all(is_stable(factor[::step], radius**step) for factor, step in pairs)


def _drawn_in(arma: Arma, ratio: float) -> Arma:
    factors = [damped(factor, ratio) for factor in arma.ma_factors]
    return replace(arma, ma=damped(arma.ma, ratio), ma_factors=factors)
