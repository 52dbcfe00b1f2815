"""Conditional least squares: the first p values are given, and earlier shocks are zero.

As in R, the log-likelihood is that of the residual variance over all the differenced values,
so that it can be compared between models of different p.
"""

import math

import numpy as np
import scipy

from analytics.arima.likelihood.evaluation import Evaluation, whiten
from analytics.arima.likelihood.filters import Arma, lagged_products
from analytics.arima.likelihood.sample import Sample
from analytics.core.arrays import Booleans, Floats


def conditional_likelihood(sample: Sample, arma: Arma) -> Evaluation:
    """The conditional likelihood, in time proportional to the length at any period."""
    given = max(arma.ar_lags, default=0)
    filtered = arma.times_ar(sample.columns)[given:]
    counted = counted_rows(sample, arma)
    if not len(sample.gaps):
        shocks = arma.over_ma(filtered)
    else:
        shocks = _shocks_across_gaps(sample, arma, filtered) if arma.ma_lags else filtered
        shocks[~counted[given:]] = 0.0
    whitener = whiten(shocks.T @ shocks)
    squares = whitener[-1, -1] ** -2
    variance = squares / np.count_nonzero(counted)
    error = whitener[:, -1] / whitener[-1, -1]
    residuals = np.concatenate((np.zeros(given), shocks @ error))

    def slopes() -> tuple[Floats, Floats]:
        back = arma.over_ma_backwards(residuals) * (2 * sample.size / squares)
        back[:given] = 0.0
        return (
            lagged_products(back, sample.columns @ error, arma.ar_lags, arma.degree),
            -lagged_products(back, residuals, arma.ma_lags, arma.degree),
        )

    return Evaluation(
        deviance=sample.size * math.log(variance),
        variance=variance,
        whitener=whitener,
        shocks=lambda: np.where(counted, residuals, np.nan),
        slopes=None if len(sample.gaps) and arma.ma_lags else slopes,
    )


def counted_rows(sample: Sample, arma: Arma) -> Booleans:
    """The rows whose differences and AR terms need neither a gap nor the time before the start."""
    counted = sample.complete_rows.copy()
    for lag in arma.ar_lags:
        counted[lag:] &= sample.complete_rows[:-lag]
    counted[: max(arma.ar_lags, default=0)] = False
    return counted


def _shocks_across_gaps(sample: Sample, arma: Arma, filtered: Floats) -> Floats:
    """The shocks when each gap takes its one-step prediction, so that its own shock is zero.

    The unknown at each time is either the shock or the gap's correction: a triangular system.
    """
    n = len(filtered)
    recursion = np.convolve(arma.ar, sample.difference_polynomial)
    ma = np.pad(arma.ma, (0, len(recursion) - len(arma.ma)))
    missing = np.zeros(n, dtype=bool)
    rows = sample.gaps - sample.start_up - (len(sample.columns) - n)
    missing[rows[rows >= 0]] = True
    lags = np.flatnonzero((recursion != 0) | (ma != 0))
    diagonals = np.where(missing, recursion[lags, None], ma[lags, None])
    system = scipy.sparse.dia_array((diagonals, -lags), shape=(n, n)).tocsc()
    return scipy.sparse.linalg.spsolve_triangular(
        system, filtered, overwrite_A=True, unit_diagonal=True
    )
