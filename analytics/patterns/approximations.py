"""Both pattern approximations to the PACF of a model whose coefficients are known."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from analytics.arima.model import Factor, Model
from analytics.core.arrays import Floats
from analytics.core.polynomials import ROUNDING_MARGIN, is_stable
from analytics.correlation.acf import partial_autocorrelations
from analytics.correlation.theory import model_autocorrelations
from analytics.patterns.shapes import PatternKind, partial_pattern

# Copies centred up to this many lags past the last are included, since their left halves reach back
# into view.
LOOK_AHEAD = 200


@dataclass(frozen=True, eq=False)
class Approximations:
    """The approximate PACF from lag 1. Without a seasonal component, both are exact."""

    paper: Floats
    refined: Floats
    period: int | None
    seasonal_partials: Floats
    """The PACF of the seasonal component alone, at each seasonal lag in view."""


def pattern_approximations(
    model: Model, coefficients: Mapping[str, float], lags: int
) -> Approximations:
    """Approximate the PACF of a stationary model's ARMA part.

    With several periods the longest is the season, and the others join the regular component.
    """
    period = _longest_period(model)

    def part(seasonal: bool) -> tuple[Floats, Floats]:
        kept = [f for f in model.factors if (period > 1 and _step(f) % period == 0) == seasonal]
        return replace(model, factors=tuple(kept)).polynomials(coefficients)

    ar, ma = part(seasonal=False)
    seasonal_ar, seasonal_ma = (polynomial[::period] for polynomial in part(seasonal=True))
    seasons = (lags + LOOK_AHEAD) // period + 1 if period > 1 else 1
    partials = partial_autocorrelations(model_autocorrelations(seasonal_ar, seasonal_ma, seasons))

    def approximation(kind: PatternKind) -> Floats:
        pattern = partial_pattern(ar, _invertible(ma), kind, max(lags, seasons * period))
        return pattern.regular_pacf[:lags] + partials @ pattern.copies(period, seasons, lags)

    return Approximations(
        paper=approximation("paper"),
        refined=approximation("refined"),
        period=period if period > 1 else None,
        seasonal_partials=partials[: lags // period if period > 1 else 0],
    )


def _step(factor: Factor) -> int:
    return math.gcd(*factor.lags)


def _longest_period(model: Model) -> int:
    """The model's longest period, or 1. A subset factor's is its common step: 12 for ar[12,24]."""
    steps = {_step(factor) for factor in model.factors} - {1}
    if not model.groups:
        # ar[12] ma[24] has one period, 12.
        steps = {step for step in steps if not any(step % other == 0 for other in steps - {step})}
    return max(steps, default=1)


def _invertible(ma: Floats) -> Floats:
    """The invertible moving average with the same correlations, which the pi weights need."""
    if is_stable(ma, margin=ROUNDING_MARGIN):
        return ma
    # The cepstrum gives the minimum-phase factor without finding roots of a high degree.
    size = 2**16
    cepstrum = np.fft.irfft(np.log(np.maximum(np.abs(np.fft.rfft(ma, size)), 1e-6)))
    cepstrum[0], cepstrum[size // 2 :] = 0, 0
    return np.fft.irfft(np.exp(2 * np.fft.rfft(cepstrum)))[: len(ma)]
