"""The trace that an event would leave in a fit's residuals, were the coefficients to stay."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import scipy

from analytics.arima.fitting import Fit
from analytics.core.arrays import Booleans, Floats
from analytics.core.polynomials import impulse_response

# The median absolute deviation of a standard normal.
_NORMAL_MAD = 0.6745


@dataclass(frozen=True, eq=False)
class Traces:
    """`residuals` are zero where not `seen`, and `spread` is their robust standard deviation.

    `pulse` is the trace of a pulse at the first point. `explained` is an orthonormal basis for
    what the mean and the regressors can take out of the residuals.
    """

    residuals: Floats
    seen: Booleans
    spread: float
    pulse: Floats
    explained: Floats

    @classmethod
    def of(cls, fitted: Fit) -> Self:
        seen, residuals = ~np.isnan(fitted.residuals), np.nan_to_num(fitted.residuals)
        spread = np.median(np.abs(residuals[seen] - np.median(residuals[seen]))) / _NORMAL_MAD
        ar, ma = fitted.polynomials
        integrated_ar = np.convolve(ar, fitted.model.difference_polynomial)
        explained = _explained_directions(fitted, seen)
        return cls(
            residuals - explained @ (explained.T @ residuals),
            seen,
            spread,
            impulse_response(integrated_ar, ma, len(seen)),
            explained,
        )

    def ratios(self, persistence: float) -> Floats:
        """Chen and Liu's (1993) statistic at every date, for an event that fades at this rate."""
        trace = scipy.signal.lfilter([1.0], [1.0, -persistence], self.pulse)
        energy = _sums_ahead(self.seen.astype(float), trace**2)
        free = energy - sum(_sums_ahead(direction, trace) ** 2 for direction in self.explained.T)
        testable = free > 1e-6 * energy.max()
        # At the first point a shift is no change, and at the last every kind is a pulse.
        if persistence:
            testable[[0, -1]] = False
        size = self.spread * np.sqrt(np.where(testable, free, np.inf))
        return _sums_ahead(self.residuals, trace) / size

    def gains(self, indices: list[int]) -> Floats:
        """What a pulse at each index in turn takes from the sum of squares, in spreads squared."""
        n = len(self.pulse)
        traces = np.array([np.r_[np.zeros(at), self.pulse[: n - at]] for at in indices]) * self.seen
        traces -= traces @ self.explained @ self.explained.T
        root = np.linalg.cholesky(traces @ traces.T + 1e-8 * np.eye(len(indices)))
        products = traces @ self.residuals / self.spread
        return scipy.linalg.solve_triangular(root, products, lower=True) ** 2


def _explained_directions(fitted: Fit, seen: Booleans) -> Floats:
    differencing = fitted.model.difference_polynomial
    columns = [
        scipy.signal.lfilter(differencing, 1, np.nan_to_num(x)) for x in fitted.regressors.values()
    ]
    if fitted.constant:
        columns.append(np.ones(len(seen)))
    if not columns:
        return np.zeros((len(seen), 0))
    matrix = np.column_stack(columns)
    matrix[: len(differencing) - 1] = 0
    filtered = scipy.signal.lfilter(*fitted.polynomials, matrix, axis=0) * seen[:, None]
    return scipy.linalg.orth(
        filtered / np.maximum(np.abs(filtered).max(axis=0), np.finfo(float).tiny)
    )


def _sums_ahead(values: Floats, weights: Floats) -> Floats:
    """At each t, the sum over j of weights[j] * values[t + j]."""
    return scipy.signal.convolve(values[::-1], weights)[: len(values)][::-1]
