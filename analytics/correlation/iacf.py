"""Two estimators of the inverse autocorrelations (Cleveland 1970, sections 3 and 5)."""

import numpy as np
import scipy
from scipy import fft

from analytics.core.arrays import Floats
from analytics.correlation.acf import VarianceProfile, lagged_products

# The least order a, where the series allows. A judgement: the estimate is zero past lag a.
MIN_ORDER = 12
# The fewest ordinates averaged. A judgement: the reciprocal of a mean of fewer is too erratic.
MIN_SPAN = 5
# The share of the series under the cosine taper: a tenth at each end, as in R's spec.pgram.
TAPERED_SHARE = 0.2


def inverse_autocorrelations(ar: Floats, lags: int) -> Floats:
    """The IACF of an autoregression: the ACF of the moving average with the same polynomial."""
    products = lagged_products(ar, lags)
    return products[1:] / products[0]


def inverse_standard_errors(ar: Floats, lags: int, n: float) -> Floats:
    """Cleveland's standard errors, by the delta method.

    Past the order they are zero, as the estimate is. The paper's derivative adds the term
    2 alpha_j r_k, which is a misprint: it is subtracted.
    """
    order = len(ar) - 1
    shown = min(lags, order)
    k, j = np.ogrid[1 : shown + 1, 1 : order + 1]
    alpha = np.append(ar, np.zeros(2 * order))  # a negative index lands among the zeros
    iacf = inverse_autocorrelations(ar, shown)[:, None]
    slopes = (alpha[j + k] + alpha[j - k] - 2 * alpha[j] * iacf) / (ar @ ar)

    # The coefficients' covariance is AA' - BB' for two triangular Toeplitz matrices, so each
    # half of the quadratic form is a convolution.
    size = fft.next_fast_len(2 * order, real=True)
    spectra = fft.rfft(slopes[:, ::-1], size)

    def half(column: Floats) -> Floats:
        return np.sum(fft.irfft(spectra * fft.rfft(column, size), size)[:, :order] ** 2, axis=1)

    variances = np.maximum(half(ar[:-1]) - half(ar[:0:-1]), 0)
    return np.append(np.sqrt(variances / n), np.zeros(lags - shown))


def choose_order(profile: VarianceProfile, period: int | None) -> int:
    """Choose the IACF's AR order a: 1.5 times the order that AIC picks.

    The estimate is zero past lag a, so with no margin every IACF would seem to cut off. For the
    same reason a reaches past two seasons where the series is long enough.
    """
    wanted = max(profile.best_order() * 3 // 2, MIN_ORDER, 2 * (period or 0) + 2)
    return min(wanted, len(profile.variances) - 1)


def smoothing_span(n: int, order: int) -> int:
    """The odd number of periodogram ordinates to average, few enough to resolve lag a."""
    return max(MIN_SPAN, int(min(np.sqrt(n) / 2, n / (2 * order))) | 1)


def smoothed_periodogram(deviations: Floats, span: int) -> Floats:
    """The spectrum at frequencies 0, 1/m, ... (m - 1)/m for some m >= n, with a mean of 1."""
    tapered = deviations * scipy.signal.windows.tukey(len(deviations), TAPERED_SHARE)
    power = np.abs(fft.fft(tapered, fft.next_fast_len(len(tapered)))) ** 2
    power[0] = power[1]  # removing the mean emptied it
    return smoothed(power, span)


def smoothed(power: Floats, span: int) -> Floats:
    """The mean of each `span` ordinates around the circle, kept above zero and scaled to mean 1."""
    means = scipy.ndimage.uniform_filter1d(power, span, mode="wrap")
    means = np.maximum(means, 1e-14 * means.max() + np.finfo(float).tiny)
    return means / means.mean()


def invert_spectrum(density: Floats, lags: int, n: float) -> tuple[Floats, Floats]:
    """The IACF of a smoothed periodogram, and its standard errors.

    The errors are Bartlett's formula for a series with the inverted spectrum, which is what
    Cleveland's errors tend to as a grows.
    """
    inverse = 1 / density
    inverse /= inverse.mean()
    k = np.arange(1, lags + 1)
    iacf = fft.ifft(inverse).real[k]
    squared = fft.ifft(inverse**2).real
    variances = (
        squared[0] * (1 + 2 * iacf**2) + squared[2 * k % len(density)] - 4 * iacf * squared[k]
    )
    return iacf, np.sqrt(np.maximum(variances, 0) / n)
