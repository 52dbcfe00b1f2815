"""Sample autocorrelations, and the Durbin-Levinson recursion that turns them into partials.

Every array of correlations in Lagscope starts at lag 1.
"""

from dataclasses import dataclass

import numpy as np
from scipy import fft

from analytics.core.arrays import Floats

# The 97.5% point of the standard normal distribution, for 95% bands.
Z95 = 1.96

# Up to this many lags, one dot product for each is quicker than a Fourier transform.
DIRECT_LAGS = 128


def centred(values: Floats) -> Floats:
    """Deviations from the mean, scaled so that their squares cannot overflow. Gaps stay NaN."""
    # A power of two divides without rounding, which matters for small changes on a large level.
    _, exponent = np.frexp(np.nanmax(np.abs(values)))
    scaled = np.ldexp(values, -exponent)
    return scaled - np.nanmean(scaled)


def lagged_products(values: Floats, lags: int) -> Floats:
    """The sum over t of values[t] * values[t + k], for k from 0 to `lags`."""
    n = len(values)
    reach = min(lags, n - 1)
    products = np.zeros(lags + 1)
    if reach <= DIRECT_LAGS:
        products[: reach + 1] = np.correlate(np.append(values, np.zeros(reach)), values)
    else:
        size = fft.next_fast_len(n + reach, real=True)
        products[: reach + 1] = fft.irfft(np.abs(fft.rfft(values, size)) ** 2, size)[: reach + 1]
    return products


def pair_counts(values: Floats, lags: int) -> Floats:
    """How many pairs of observed points lie k apart, for k from 0 to `lags`."""
    observed = ~np.isnan(values)
    if observed.all():
        return np.maximum(len(values) - np.arange(lags + 1.0), 0)
    return np.rint(lagged_products(observed.astype(float), lags))


def autocorrelations(values: Floats, lags: int) -> Floats:
    """The sample ACF at lags 1 to `lags`, with the mean removed and divisor n.

    With gaps, lag k uses the pairs that are complete and divides by their number plus k, as R's
    `acf(na.action = na.pass)` does. A constant series has no correlation at any lag.
    """
    products = lagged_products(np.nan_to_num(centred(values)), lags)
    if products[0] == 0:
        return np.zeros(lags)
    covariances = products / (pair_counts(values, lags) + np.arange(lags + 1))
    return np.clip(covariances[1:] / covariances[0], -1, 1)


def partial_autocorrelations(acf: Floats) -> Floats:
    """The PACF, by the Durbin-Levinson recursion.

    Where the ACF stops being positive definite, which gaps or rounding can cause, nothing is
    left to predict and the remaining partials are zero.
    """
    partials = np.zeros(len(acf))
    coefficients = np.zeros(len(acf))
    variance = 1.0
    for order, correlation in enumerate(acf.tolist()):
        backward = coefficients[:order][::-1]
        partial = (correlation - float(backward @ acf[:order])) / variance
        if not abs(partial) < 1:
            partials[order] = np.sign(partial)
            break
        coefficients[:order] -= partial * backward
        coefficients[order] = partials[order] = partial
        variance *= 1 - partial * partial
    return partials


def ar_polynomial(partials: Floats) -> Floats:
    """The polynomial 1 - a1 B - ... of the autoregression that has these partials.

    From sample partials this is the Yule-Walker estimate.
    """
    polynomial = np.zeros(len(partials) + 1)
    polynomial[0] = 1
    for order, partial in enumerate(partials.tolist(), start=1):
        polynomial[: order + 1] -= partial * polynomial[order::-1]
    return polynomial


@dataclass(frozen=True, eq=False)
class VarianceProfile:
    """How well autoregressions of order 0, 1, 2, ... predict a series of `n` points."""

    variances: Floats
    """Each order's residual variance, as a share of the series' own."""
    n: float

    def criterion(self, penalty: float) -> Floats:
        """Each order's information criterion: AIC for a penalty of 2, BIC for log n."""
        return self.n * np.log(self.variances) + penalty * np.arange(len(self.variances))

    def best_order(self, penalty: float = 2) -> int:
        """The order after which the variance no longer falls by more than chance would give."""
        return int(np.argmin(self.criterion(penalty)))


def variance_profile(partials: Floats, n: float) -> VarianceProfile:
    """The residual variance of each AR order: each lag removes the share partial² of it."""
    variances = np.cumprod(np.append(1, 1 - partials**2))
    return VarianceProfile(np.maximum(variances, np.finfo(float).tiny), n)


def bartlett_errors(acf: Floats, n: float) -> Floats:
    """Bartlett's standard error of the ACF at each lag k, supposing an MA(k - 1)."""
    return np.sqrt((1 + 2 * np.append(0, np.cumsum(acf[:-1] ** 2))) / n)
