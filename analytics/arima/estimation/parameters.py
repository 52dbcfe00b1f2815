"""A model's free ARMA coefficients as one point, and the polynomials that a point stands for."""

from collections.abc import Mapping, Sequence
from functools import reduce
from itertools import accumulate, pairwise

import numpy as np

from analytics.arima.estimation.coordinates import coordinates_for
from analytics.arima.likelihood.filters import Arma, divide
from analytics.arima.model import KINDS, Model
from analytics.core.arrays import Floats

# The information sums impulse responses over this many times the model's degree. It is only the
# optimiser's first guess at the curvature, so the tail can be cut.
_INFORMATION_CYCLES = 60


class ParameterSpace:
    """The coordinates of all a model's factors, end to end."""

    def __init__(self, model: Model, fixed: Mapping[str, float], exact: bool = True) -> None:
        self.model = model
        self.blocks = [coordinates_for(factor, fixed, exact) for factor in model.factors]
        self.names = [name for block in self.blocks for name in block.names]
        ends = accumulate((len(block.names) for block in self.blocks), initial=0)
        self.parts = [slice(*pair) for pair in pairwise(ends)]
        self._members = [
            [index for index, factor in enumerate(model.factors) if factor.kind == kind]
            for kind in KINDS
        ]
        self._lags = [_reachable([model.factors[i].lags for i in group]) for group in self._members]
        self._degree = max(model.degree("ar"), model.degree("ma"), 1)

    def polynomials(self, point: Floats) -> list[Floats]:
        """Each factor as a polynomial in its own power of B."""
        return [b.polynomial(point[part]) for b, part in zip(self.blocks, self.parts, strict=True)]

    def locate(self, polynomials: Sequence[Floats]) -> Floats:
        """A stable point at or near these factors."""
        located = [b.locate(terms) for b, terms in zip(self.blocks, polynomials, strict=True)]
        return np.concatenate([np.zeros(0), *located])

    def point_of(self, coefficients: Mapping[str, float]) -> Floats:
        """A stable point at or near these coefficients. Those not given are zero."""
        named = dict.fromkeys(self.model.names, 0.0) | dict(coefficients)
        return self.locate([b.factor.polynomial(named)[:: b.step] for b in self.blocks])

    def coefficients(self, point: Floats) -> dict[str, float]:
        """All the ARMA coefficients by name, the fixed ones included."""
        return {
            name: block.factor.sign * float(terms[lag // block.step]) + 0.0
            for block, terms in zip(self.blocks, self.polynomials(point), strict=True)
            for name, lag in zip(block.factor.names, block.factor.lags, strict=True)
        }

    def admit(self, point: Floats) -> Floats | None:
        """The stationary and invertible point that stands for `point`, if there is one."""
        admitted = np.empty(len(point))
        for block, part in zip(self.blocks, self.parts, strict=True):
            if (own := block.admit(point[part])) is None:
                return None
            admitted[part] = own
        return admitted

    def factors(self, point: Floats) -> list[Floats]:
        """Each factor as a polynomial in B."""
        factors = []
        for block, terms in zip(self.blocks, self.polynomials(point), strict=True):
            spread = np.zeros(block.factor.lags[-1] + 1)
            spread[:: block.step] = terms
            factors.append(spread)
        return factors

    def arma(self, factors: Sequence[Floats]) -> Arma:
        """The factors multiplied out."""
        ar, ma = padded = np.zeros((2, self._degree + 1))
        padded[:, 0] = 1.0
        for row, members in enumerate(self._members):
            if members:
                product = reduce(np.convolve, [factors[index] for index in members])
                padded[row, : len(product)] = product
        return Arma(ar, ma, self._lags[0], self._lags[1], [factors[i] for i in self._members[1]])

    def gradient(
        self, point: Floats, factors: Sequence[Floats], slopes: tuple[Floats, Floats]
    ) -> Floats:
        """Convert gradients in the terms of the AR and MA products to one in the coordinates."""
        gradient = np.empty(len(point))
        for members, product_slope in zip(self._members, slopes, strict=True):
            for index in members:
                slope = product_slope
                for other in members:
                    if other != index:
                        slope = np.correlate(slope, factors[other])
                block, part = self.blocks[index], self.parts[index]
                gradient[part] = block.slope(point[part], slope[block.lags])
        return gradient

    def jacobian(self, point: Floats) -> Floats:
        """The derivative of each free coefficient (rows) in each coordinate (columns)."""
        jacobian = np.zeros((len(point), len(point)))
        for block, part in zip(self.blocks, self.parts, strict=True):
            for row, unit in enumerate(block.factor.sign * np.eye(len(block.names)), part.start):
                jacobian[row, part] = block.slope(point[part], unit)
        return jacobian

    def information(self, point: Floats, n: int) -> Floats:
        """The large-sample curvature of the deviance (Box and Jenkins, section 7.2)."""
        length = min(n, _INFORMATION_CYCLES * self._degree)
        impulse = np.zeros(length)
        impulse[0] = 1.0
        responses = np.zeros((len(point), length))
        for block, part, factor in zip(self.blocks, self.parts, self.factors(point), strict=True):
            weights = divide(impulse, factor)
            for row, lag in enumerate(block.lags, part.start):
                responses[row, lag:] = weights[: max(length - lag, 0)]
        responses = self.jacobian(point).T @ responses
        return 2 * (responses * (n - np.arange(length))) @ responses.T


def _reachable(factor_lags: Sequence[Sequence[int]]) -> list[int]:
    """The positive lags at which a product of factors can have a term."""
    reached = {0}
    for lags in factor_lags:
        reached |= {earlier + lag for earlier in reached for lag in lags}
    return sorted(reached)[1:]
