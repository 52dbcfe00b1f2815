"""The prewhitened cross-correlogram, which shows how late a regressor acts.

Two series that each remember their own past correlate at many lags whether or not they are
related. Passing both through the filter that makes the regressor white noise leaves
correlations proportional to its effect at each lag (Box and Jenkins 1970, chapter 11).
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy

from analytics.core.arrays import Floats, Integers
from analytics.core.errors import InputError
from analytics.core.polynomials import difference
from analytics.correlation.acf import (
    Z95,
    ar_polynomial,
    autocorrelations,
    centred,
    partial_autocorrelations,
    variance_profile,
)

# The fewest complete pairs. A judgement: with fewer, the 95% band is wider than ±0.5.
FEWEST_PAIRS = 16
# The most lags on each side of zero, however long the season, so that bars stay distinct.
MOST_LAGS = 200


@dataclass(frozen=True, eq=False)
class CrossCorrelogram:
    """The correlations of a series with a regressor, which leads at positive lags.

    `order` is that of the prewhitening autoregression.
    """

    lags: Integers
    correlations: Floats
    n: int
    order: int

    @property
    def band(self) -> float:
        """The 95% limit at one lag, if the two are unrelated."""
        return Z95 / np.sqrt(self.n)

    @property
    def clear_lags(self) -> list[int]:
        """The lags, strongest first, that stand out even allowing for how many were looked at."""
        limit = -scipy.special.ndtri(0.025 / len(self.lags)) / np.sqrt(self.n)
        ranked = np.argsort(-np.abs(self.correlations))
        return [int(self.lags[i]) for i in ranked if abs(self.correlations[i]) > limit]

    def at(self, lag: int) -> float:
        return float(self.correlations[lag - self.lags[0]])


def cross_correlogram(
    series: Floats, regressor: Floats, differences: Sequence[int] = (), period: int | None = None
) -> CrossCorrelogram:
    """Difference both, whiten the regressor, and correlate series[t] with regressor[t - k]."""
    return _correlogram(difference(series, differences), difference(regressor, differences), period)


def residual_cross_correlogram(
    residuals: Floats, regressor: Floats, differences: Sequence[int], period: int | None
) -> CrossCorrelogram:
    """The cross-correlogram of a fit's residuals with a regressor that lines up with them.

    Only the regressor is differenced and whitened, since the residuals are white already.
    """
    lost = sum(differences)
    return _correlogram(residuals[lost:], difference(regressor, differences), period, white=True)


def _correlogram(
    series: Floats, regressor: Floats, period: int | None, white: bool = False
) -> CrossCorrelogram:
    pairs = int(np.count_nonzero(~np.isnan(series + regressor)))
    if pairs < FEWEST_PAIRS:
        raise InputError(
            f"A cross-correlogram needs {FEWEST_PAIRS} points at which both columns have a value "
            f"after differencing, and they have {pairs}. Use a longer range or fewer differences.",
            "regressor",
        )
    if np.nanmin(regressor) == np.nanmax(regressor) or np.nanmin(series) == np.nanmax(series):
        raise InputError(
            "One of the two columns is constant after differencing, so it correlates with "
            "nothing. Choose another column, or fewer differences.",
            "regressor",
        )
    reach = max(int(10 * np.log10(pairs)), (period or 0) + 1)
    whitener = _whitener(regressor, min(reach, pairs // 4), pairs)
    x, y = (
        _filtered(regressor, whitener),
        _filtered(series, np.eye(len(whitener))[0] if white else whitener),
    )
    n = max(int(np.count_nonzero(~np.isnan(x + y))), 1)
    x, y = np.nan_to_num(x), np.nan_to_num(y)
    most = min(reach, len(x) // 3, MOST_LAGS)
    products = scipy.signal.correlate(y, x)[len(x) - 1 - most : len(x) + most]
    scale = np.sqrt((x @ x) * (y @ y)) or 1.0
    return CrossCorrelogram(np.arange(-most, most + 1), products / scale, n, len(whitener) - 1)


def _whitener(values: Floats, most: int, n: int) -> Floats:
    """The Yule-Walker autoregression of the order that AIC prefers."""
    partials = partial_autocorrelations(autocorrelations(values, most))
    return ar_polynomial(partials[: variance_profile(partials, n).best_order()])


def _filtered(values: Floats, polynomial: Floats) -> Floats:
    """The filtered deviations. A gap counts as the mean for later points, and stays a gap."""
    result = scipy.signal.convolve(np.nan_to_num(centred(values)), polynomial, "valid")
    result[np.isnan(values[len(polynomial) - 1 :])] = np.nan
    return result if np.isnan(result).all() else result - np.nanmean(result)
