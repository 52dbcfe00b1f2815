"""The exact likelihood and its gradient, by filtering and a low-rank correction for the start.

Filtered from zeros, a = φ(B) w / θ(B) = e + H s, where H holds r shifts of the weights of
1 / θ(B) and s is the presample's effect, with covariance Ω. So a has covariance I + H Ω H',
whose inverse and determinant need only r × r matrices (Ljung and Box 1979). Each gap is an
additive outlier, with a determinant correction (Gómez, Maravall and Peña 1999).
"""

import math

import numpy as np
import scipy
from scipy.linalg.lapack import dgetrf, dgetri

from analytics.arima.likelihood import toeplitz
from analytics.arima.likelihood.evaluation import Evaluation, whiten
from analytics.arima.likelihood.filters import Arma, lagged_products
from analytics.arima.likelihood.presample import presample_covariance
from analytics.arima.likelihood.sample import Sample
from analytics.core.arrays import Floats

# Added to inputs that decay, to keep them out of the subnormal numbers, which are slow.
_FLOOR = 1e-100
# Below this many multiplications a convolution is done directly, and above it by FFT.
_DIRECT_CONVOLUTION = 2_000_000


def exact_likelihood(sample: Sample, arma: Arma) -> Evaluation:
    """The likelihood, in time proportional to the length for a given number of gaps."""
    columns, gaps, r = sample.columns_with_gaps, len(sample.gaps), arma.degree
    filtered, weights, overlaps, weight_products = _filter(columns, arma)
    omega, omega_pullback = presample_covariance(arma)
    # H'H is Toeplitz but for the rows that the end of the sample cuts off.
    cut_off = toeplitz.lower(np.concatenate(([0.0], _first(weights[::-1], r - 1))))
    h_gram = toeplitz.symmetric(weight_products) - cut_off @ cut_off.T
    inverse, log_determinant = _invert_plus_identity(h_gram @ omega)

    multipliers = inverse @ overlaps
    presample = omega @ multipliers
    forcing = np.full(columns.shape, _FLOOR)
    forcing[:r] = presample[: len(forcing)]
    shocks = filtered - arma.over_ma(forcing)
    whitener = whiten(shocks.T @ shocks + multipliers.T @ presample)
    variance = whitener[-1, -1] ** -2 / sample.size
    error = whitener[:, -1] / whitener[-1, -1]
    if gaps:
        log_determinant -= 2 * np.log(whitener.diagonal()[:gaps]).sum()

    def slopes() -> tuple[Floats, Floats]:
        # The gaps' determinant varies as the sum of squares of their whitened columns does.
        mix = whitener[:, [*range(gaps), -1]]
        mix[:, -1] *= math.sqrt(sample.size)
        mixed_shocks, mixed_multipliers = shocks.dot(mix), multipliers @ mix
        ar_slope, ma_slope = omega_pullback(
            inverse @ h_gram - mixed_multipliers @ mixed_multipliers.T
        )
        back = np.ascontiguousarray(arma.over_ma_backwards(mixed_shocks))
        if arma.ar_lags:
            ar_slope += 2 * lagged_products(back, columns.dot(mix), arma.ar_lags, r)
        if arma.ma_lags:
            weight_slope = arma.over_ma_backwards(_weight_slope(weights, cut_off, omega @ inverse))
            ma_slope -= 2 * lagged_products(back, mixed_shocks, arma.ma_lags, r)
            ma_slope -= 2 * lagged_products(weight_slope, weights, arma.ma_lags, r)
        return ar_slope, ma_slope

    return Evaluation(
        deviance=sample.size * math.log(variance) + log_determinant,
        variance=variance,
        whitener=whitener[gaps:, gaps:],
        corrections=error[:gaps],
        shocks=lambda: shocks @ error,
        slopes=slopes,
    )


def _filter(columns: Floats, arma: Arma) -> tuple[Floats, Floats, Floats, Floats]:
    """Compute a, the weights of 1 / θ(B), H'a and the first column of H'H, in two passes."""
    stacked = np.full((len(columns), columns.shape[1] + 1), _FLOOR)
    stacked[:, :-1] += arma.times_ar(columns)
    stacked[0, -1] = 1.0
    forward = arma.over_ma(stacked)
    backward = _first(arma.over_ma_backwards(forward), arma.degree)
    return forward[:, :-1], forward[:, -1].copy(), backward[:, :-1], backward[:, -1]


def _weight_slope(weights: Floats, cut_off: Floats, posterior: Floats) -> Floats:
    """Half the log determinant's gradient in the weights, given the presample's posterior."""
    n, r = len(weights), len(posterior)
    sums = toeplitz.diagonal_sums(posterior)
    convolve = np.convolve if n * r < _DIRECT_CONVOLUTION else scipy.signal.oaconvolve
    slope = convolve(weights, np.concatenate((sums[:0:-1], sums)))[r - 1 : r - 1 + n]
    slope[::-1][: r - 1] -= toeplitz.diagonal_sums(posterior @ cut_off)[1 : n + 1]
    return slope


def _invert_plus_identity(matrix: Floats) -> tuple[Floats, float]:
    """The inverse and the log determinant of I + matrix, which is overwritten."""
    matrix.ravel()[:: len(matrix) + 1] += 1.0
    lu, pivots, singular = dgetrf(matrix.T, overwrite_a=True)
    if singular:
        raise np.linalg.LinAlgError("The presample's covariance is not positive definite.")
    log_determinant = float(np.add.reduce(np.log(np.abs(lu.diagonal()))))
    return dgetri(lu, pivots, lwork=64 * len(lu), overwrite_lu=True)[0].T, log_determinant


def _first(values: Floats, count: int) -> Floats:
    """The first rows, padded with zeros if the model is longer than the sample."""
    if len(values) >= count:
        return values[:count]
    return np.concatenate((values, np.zeros((count - len(values), *values.shape[1:]))))
