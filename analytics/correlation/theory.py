"""The exact correlations and spectrum of an ARMA model.

`ar` and `ma` are whole lag polynomials with a leading 1, so 1 - 0.7B is [1, -0.7].
"""

from dataclasses import dataclass

import numpy as np
from scipy import fft

from analytics.core.arrays import Floats
from analytics.core.errors import InputError
from analytics.core.polynomials import ROUNDING_MARGIN, divided_by, impulse_response, is_stable
from analytics.correlation.acf import partial_autocorrelations

# The frequencies at which a spectrum is inverted: far more than any lag, so little wraps round.
INVERSION_GRID = 2**16


@dataclass(frozen=True, eq=False)
class ModelCorrelations:
    """A model's three correlograms, from lag 1."""

    acf: Floats
    pacf: Floats
    iacf: Floats


@dataclass(frozen=True, eq=False)
class Spectrum:
    """A spectral density, at frequencies from 0 to 1/2 cycle per step."""

    frequencies: Floats
    density: Floats


def model_correlations(ar: Floats, ma: Floats, lags: int) -> ModelCorrelations:
    """The ACF, PACF and IACF of a stationary model, which need not be invertible."""
    acf = model_autocorrelations(ar, ma, lags)
    return ModelCorrelations(acf, partial_autocorrelations(acf), _model_iacf(ar, ma, lags))


def model_autocorrelations(ar: Floats, ma: Floats, lags: int) -> Floats:
    """The ACF of a stationary model (Brockwell and Davis 1991, section 3.3)."""
    if not is_stable(ar, margin=ROUNDING_MARGIN):
        raise InputError(
            "The model is not stationary, so it has no autocorrelations: its AR part has an "
            "inverse root on or outside the unit circle. Make the AR coefficients smaller, or "
            "difference instead."
        )
    p, q = len(ar) - 1, len(ma) - 1
    forcing = np.zeros(max(p, q, lags) + 1)
    forcing[: q + 1] = np.correlate(ma, impulse_response(ma, ar, q + 1), "full")[q:]
    k, j = np.ogrid[: p + 1, : p + 1]
    system = np.zeros((p + 1, p + 1))
    np.add.at(system, (k, np.abs(k - j)), ar[j])
    first = np.linalg.solve(system, forcing[: p + 1])
    # With these as its first inputs, the filter returns `first` and then carries on the recursion.
    forcing[: p + 1] = np.convolve(ar, first)[: p + 1]
    covariances = divided_by(forcing, ar)
    return covariances[1 : lags + 1] / covariances[0]


def model_spectrum(ar: Floats, ma: Floats, points: int = 513) -> Spectrum:
    """The spectrum for innovations of variance 1, so that white noise has density 1."""
    stride = -(-max(len(ar), len(ma)) // (points - 1))
    size = 2 * (points - 1) * stride
    density = _gain(ma, size) / _gain(ar, size)
    return Spectrum(np.linspace(0, 0.5, points), density[::stride])


def _model_iacf(ar: Floats, ma: Floats, lags: int) -> Floats:
    if is_stable(ma, margin=ROUNDING_MARGIN):
        return model_autocorrelations(ma, ar, lags)
    # The swapped model is not stationary, but the definition by the inverted spectrum still
    # holds. For a root on the circle it gives the limit: an IACF that never dies away.
    covariances = fft.irfft(_gain(ar, INVERSION_GRID) / _gain(ma, INVERSION_GRID))
    return covariances[1 : lags + 1] / covariances[0]


def _gain(polynomial: Floats, size: int) -> Floats:
    """The squared modulus around the unit circle, kept above zero so that it can divide."""
    return np.maximum(np.abs(fft.rfft(polynomial, size)) ** 2, 1e-24)
