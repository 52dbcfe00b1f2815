"""The autocovariances of 1 / θ(B), as far as they matter, and the chain rule through them."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg.lapack import dgesv, dgetrs

from analytics.arima.likelihood import toeplitz
from analytics.arima.likelihood.filters import Arma, lagged_products
from analytics.core.arrays import Floats, Integers

# An autocovariance below this, in units of the shocks' variance, is taken as zero.
NEGLIGIBLE = 1e-11
# The largest variance of 1 / θ(B) that is used. It grows without limit as an MA root nears the
# circle, and rounding errors grow with it.
_LARGEST_VARIANCE = 1e7
# The fewest lags that are computed at first. The length is quadrupled until they die away.
_FIRST_LENGTH = 256


@dataclass(frozen=True, eq=False)
class InverseCovariances:
    """The autocovariances of the dual model 1 / θ(B).

    `values` run from lag 0. `lu` and `pivots` factorise Yule and Walker's equations for them.
    """

    arma: Arma
    values: Floats
    lu: Floats
    pivots: Integers

    def ma_slope(self, slope: Floats) -> Floats:
        """Convert a gradient in the autocovariances to one in the MA terms."""
        arma, values, r = self.arma, self.values, self.arma.degree
        multipliers = arma.over_ma_backwards(slope).copy()
        first = toeplitz.lower(arma.ma).T @ multipliers[: r + 1]
        multipliers[: r + 1] = dgetrs(self.lu, self.pivots, first, trans=1)[0]
        ma_slope = lagged_products(multipliers, values, arma.ma_lags, r)
        for lag in arma.ma_lags:
            ma_slope[lag] += multipliers[:lag] @ values[lag:0:-1]
        return -ma_slope


def inverse_covariances(arma: Arma, most: int) -> InverseCovariances | None:
    """Up to `most` autocovariances of an invertible model's dual, or None if too large to use."""
    r, lower = arma.degree, toeplitz.lower(arma.ma)
    equations = lower + toeplitz.hankel(arma.ma)
    equations[:, 0] = arma.ma
    lu, pivots, first, singular = dgesv(equations, np.eye(1, r + 1)[0])
    if singular or not 0 < first[0] < _LARGEST_VARIANCE:
        return None
    forcing, length = lower @ first, max(_FIRST_LENGTH, 16 * r)
    while True:
        values = arma.over_ma(np.pad(forcing, (0, min(length, most) - r - 1)))
        if length >= most or np.abs(values[-r:]).max() < NEGLIGIBLE:
            break
        length *= 4
    # The derivatives reach one MA polynomial further, even where its terms are zero.
    last = int(np.flatnonzero(np.abs(values) >= NEGLIGIBLE)[-1])
    return InverseCovariances(arma, values[: last + r + 1], lu, pivots)
