"""Cross-correlations and inverse correlations of several series (Cleveland 1970, section 5).

With A(0) = I, A(j) minus the coefficients of a Yule-Walker vector autoregression and V its shocks'
covariance, the inverse covariance at lag k is the sum over j of A(j)' V⁻¹ A(j + k). Scaled, entry
(r, c) is minus the partial correlation of series r now with series c k steps earlier, given every
other value of every series.
"""

from dataclasses import dataclass

import numpy as np
from scipy import linalg

from analytics.core.arrays import Floats, standardised


@dataclass(frozen=True, eq=False)
class Multivariate:
    """The cross and inverse correlations of several series: a matrix for each lag from 0.

    The standard errors suppose that the two series have no link.
    """

    cross: Floats
    cross_se: Floats
    inverse: Floats
    inverse_se: Floats
    order: int
    n: int

    def pair(self, first: int, second: int) -> tuple[tuple[Floats, Floats], tuple[Floats, Floats]]:
        """The cross and the inverse correlations of two series, each with its errors.

        They run from the longest lag at which the second follows the first to the longest at which
        it leads.
        """

        def both_ways(matrices: Floats) -> Floats:
            return np.r_[matrices[:0:-1, second, first], matrices[:, first, second]]

        cross = both_ways(self.cross)
        flat = np.full(len(cross), self.cross_se[first, second])
        return (cross, flat), (both_ways(self.inverse), both_ways(self.inverse_se))


def multivariate_correlations(data: Floats, order: int, lags: int) -> Multivariate:
    """The cross and inverse correlations of the columns of `data`. A gap counts as the mean."""
    values = np.nan_to_num(np.column_stack([standardised(column) for column in data.T]))
    values /= np.sqrt(np.mean(values**2, axis=0))
    n, count = values.shape
    reach = min(max(order, lags), n - 1)
    cross = np.array([values[k:].T @ values[: n - k] / n for k in range(reach + 1)])
    past = np.block(
        [[cross[j - i] if j >= i else cross[i - j].T for j in range(order)] for i in range(order)]
    )
    precision = np.linalg.inv(past)
    shared = np.hstack(list(cross[1 : order + 1]))
    ar = shared @ precision
    root = np.linalg.cholesky(cross[0] - ar @ shared.T)
    whitened = linalg.solve_triangular(root, np.hstack((np.eye(count), -ar)), lower=True)
    # By lag, shock and series, with zeros on either side so that any shift can be taken.
    terms = np.zeros((3 * order + 1, count, count))
    terms[order : 2 * order + 1] = whitened.reshape(count, order + 1, count).swapaxes(0, 1)
    inverse, variance = np.zeros((2, lags + 1, count, count))
    for lag in range(min(lags, order) + 1):
        inverse[lag], variance[lag] = _at_lag(terms, precision.reshape((order, count) * 2), lag)
    scale = np.sqrt(np.outer(*2 * [inverse[0].diagonal()]))
    observed = int(np.count_nonzero(~np.isnan(data).any(axis=1)))
    spare = max(observed - count * order - 1, 1)
    # Bartlett's formula for two unrelated series.
    own = cross.diagonal(axis1=1, axis2=2)
    cross_se = np.sqrt(np.maximum(2 * own.T @ own - 1, 0.05) / max(observed, 1))
    return Multivariate(
        cross[: lags + 1],
        cross_se,
        inverse / scale,
        np.sqrt(np.maximum(variance, 0) / spare) / scale,
        order,
        observed,
    )


def _at_lag(terms: Floats, precision: Floats, lag: int) -> tuple[Floats, Floats]:
    """The inverse covariances, and n times their variances by the delta method.

    The coefficients have covariance V ⊗ `precision` / n, and V is Wishart and independent of them.
    """
    order = len(precision)
    own, later = terms[order : 2 * order + 1], terms[order + lag : 2 * order + 1 + lag]
    ahead, behind = later[1:], terms[order + 1 - lag : 2 * order + 1 - lag]
    same = np.einsum("irjr->rij", precision)
    variance = np.einsum("rij,ijc->rc", same, np.einsum("iac,jac->ijc", ahead, ahead))
    variance += np.einsum("cij,ijr->rc", same, np.einsum("iar,jar->ijr", behind, behind))
    variance += 2 * np.einsum("irjc,irjc->rc", precision, np.einsum("iac,jar->irjc", ahead, behind))
    products = np.einsum("jar,jbc->rcab", own, later)
    variance += np.einsum("rcab,rcab->rc", products, products + products.swapaxes(2, 3))
    return np.einsum("rcaa->rc", products), variance
