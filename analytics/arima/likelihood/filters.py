"""Polynomials in the backshift operator, applied down the first axis from a start of zeros."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.polynomials import banded_quotient, divided_by

# Below this many multiplications, one dense pass costs less than a call for each factor.
_DENSE_WORK = 100_000


@dataclass(frozen=True, eq=False)
class Arma:
    """The AR and MA polynomials, padded with zeros to the same degree, which is at least 1.

    `ar_lags` and `ma_lags` are the positive lags at which the model allows a term.
    """

    ar: Floats
    ma: Floats
    ar_lags: Sequence[int]
    ma_lags: Sequence[int]
    ma_factors: Sequence[Floats]

    @property
    def degree(self) -> int:
        return len(self.ar) - 1

    def times_ar(self, values: Floats) -> Floats:
        """Apply the AR polynomial: φ(B) values."""
        product = values.copy()
        for lag in self.ar_lags:
            product[lag:] += self.ar[lag] * values[:-lag]
        return product

    def over_ma(self, values: Floats) -> Floats:
        """Invert the MA polynomial: values / θ(B)."""
        if not self.ma_lags:
            return values
        if values.size * self.degree < _DENSE_WORK:
            return banded_quotient(values, self.ma)
        return reduce(divide, self.ma_factors, values)

    def over_ma_backwards(self, values: Floats) -> Floats:
        """Invert the MA polynomial backwards in time: values / θ(F), the transpose of `over_ma`."""
        if self.ma_lags and values.size * self.degree < _DENSE_WORK:
            return banded_quotient(values, self.ma, backwards=True)
        return self.over_ma(values[::-1])[::-1]


def divide(values: Floats, factor: Floats) -> Floats:
    """Compute values / factor(B). A seasonal factor runs down each season, at no extra cost."""
    step = int(np.gcd.reduce(np.flatnonzero(factor)))
    if step == 0:
        return values
    if step == 1:
        return divided_by(values, factor)
    cycles = -(-len(values) // step)
    padded = np.zeros((cycles * step, *values.shape[1:]))
    padded[: len(values)] = values
    quotient = divided_by(padded.reshape(cycles, -1), factor[::step])
    return quotient.reshape(padded.shape)[: len(values)]


def lagged_products(later: Floats, earlier: Floats, lags: Sequence[int], degree: int) -> Floats:
    """The sum of later[t] * earlier[t - lag] at each of `lags`, and zero at the other lags."""
    later, earlier = np.ascontiguousarray(later), np.ascontiguousarray(earlier)
    sums = np.zeros(degree + 1)
    for lag in lags:
        sums[lag] = np.vdot(later[lag:], earlier[:-lag])
    return sums
