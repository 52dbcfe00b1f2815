"""The optimiser's coordinates for one factor, which keep it stationary or invertible.

A factor is handled as a polynomial in B to the power `step`, the common divisor of its lags.
"""

import math
from collections.abc import Mapping, Sequence

import numpy as np
import scipy

from analytics.arima.model import Factor
from analytics.core.arrays import Floats
from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.core.polynomials import damped, inverse_roots, is_stable, partials_of, reflected

# The bound on the inverse tanh of a partial autocorrelation. tanh(8) is 1 - 2e-7, and nearer to a
# unit root the autocovariances lose too many digits.
_FURTHEST = 8.0
# The largest inverse root of an MA factor: 1, with room for rounding.
_ON_THE_CIRCLE = 1 + 1e-9


class Coefficients:
    """Coordinates that are the free coefficients. A step out of the stable region is refused."""

    def __init__(self, factor: Factor, fixed: Mapping[str, float]) -> None:
        self.factor = factor
        self.step = math.gcd(*factor.lags)
        self.names = [name for name in factor.names if name not in fixed]
        self.lags = [
            lag for lag, name in zip(factor.lags, factor.names, strict=True) if name not in fixed
        ]
        self.powers = np.array(self.lags, dtype=int) // self.step
        held = {name: fixed.get(name, 0.0) for name in factor.names}
        self._held = factor.polynomial(held)[:: self.step]
        self._radius = _ON_THE_CIRCLE if factor.kind == "ma" else 1.0

    def polynomial(self, point: Floats) -> Floats:
        terms = self._held.copy()
        terms[self.powers] = self.factor.sign * point
        return terms

    def slope(self, point: Floats, term_slope: Floats) -> Floats:
        """Convert a gradient in the polynomial's free terms to one in the coordinates."""
        return self.factor.sign * term_slope

    def admit(self, point: Floats) -> Floats | None:
        """The stable point that stands for `point`, if there is one."""
        return point if is_stable(self.polynomial(point), self._radius) else None

    def locate(self, polynomial: Floats) -> Floats:
        """A stable point near the polynomial."""
        wanted = self.factor.sign * polynomial[self.powers]
        if self.admit(wanted) is not None:
            return wanted
        anchor = self._stable_point()
        trials = (anchor + share * (wanted - anchor) for share in (0.99, 0.9, 0.7, 0.4))
        return next((trial for trial in trials if self.admit(trial) is not None), anchor)

    def _stable_point(self) -> Floats:
        def radius(point: Floats) -> float:
            return float(np.abs(inverse_roots(self.polynomial(point))).max())

        point = np.zeros(len(self.names))
        if len(point) and not is_stable(self._held):
            options = {
                "initial_simplex": np.vstack((point, np.eye(len(point)) / 2)),
                "maxfev": max(20, min(2000, 2_000_000 // len(self._held) ** 2)),
            }
            point = scipy.optimize.minimize(radius, point, method="Nelder-Mead", options=options).x
        if self.admit(point) is not None:
            return point
        held = ", ".join(name for name in self.factor.names if name not in self.names)
        fault = (
            "stationary. Hold values nearer to zero, or difference the series for a unit root"
            if self.factor.kind == "ar"
            else "invertible. Hold values nearer to zero"
        )
        raise InputError(
            f"With {held} held fixed, the {self.factor.kind.upper()} part is not {fault}.",
            "fix",
            [Action("Estimate every coefficient", {"fix": None})],
        )


class Reflecting(Coefficients):
    """Coordinates for an MA factor, whose exact likelihood is the same with a root inverted.

    A step over the unit circle is reflected, so a maximum on the circle is like any other.
    """

    def admit(self, point: Floats) -> Floats:
        terms = self.polynomial(point)
        return point if is_stable(terms) else reflected(terms)[1:]

    def locate(self, polynomial: Floats) -> Floats:
        return self.admit(polynomial[1:])


class Partials(Coefficients):
    """Coordinates that are always stable: the inverse tanh of the partials (Jones 1980)."""

    def polynomial(self, point: Floats) -> Floats:
        coefficients = _levinson_stages(np.tanh(point).tolist())[-1]
        return -np.array([-1.0, *coefficients])

    def slope(self, point: Floats, term_slope: Floats) -> Floats:
        partials = np.tanh(point).tolist()
        carried = _slope_in_partials(partials, term_slope.tolist())
        return np.array([s * (r * r - 1) for s, r in zip(carried, partials, strict=True)])

    def admit(self, point: Floats) -> Floats:
        return np.minimum(np.maximum(point, -_FURTHEST), _FURTHEST)

    def locate(self, polynomial: Floats) -> Floats:
        while (partials := partials_of(polynomial)) is None:
            polynomial = damped(polynomial, 0.95)
        return self.admit(np.arctanh(partials))


def coordinates_for(factor: Factor, fixed: Mapping[str, float], exact: bool) -> Coefficients:
    """The best coordinates that a factor's lags and fixed coefficients allow."""
    has_every_lag = factor.lags[-1] == len(factor.lags) * math.gcd(*factor.lags)
    if not has_every_lag or any(name in fixed for name in factor.names):
        return Coefficients(factor, fixed)
    return (Reflecting if exact and factor.kind == "ma" else Partials)(factor, fixed)


def _levinson_stages(partials: Sequence[float]) -> list[list[float]]:
    """The AR coefficients of each order from 0, given the partial autocorrelations."""
    stages: list[list[float]] = [[]]
    for partial in partials:
        last = stages[-1]
        stages.append([a - partial * b for a, b in zip(last, last[::-1], strict=True)] + [partial])
    return stages


def _slope_in_partials(partials: Sequence[float], slope: list[float]) -> list[float]:
    """A gradient in the AR coefficients, carried back to the partial autocorrelations."""
    carried = []
    for partial, earlier in zip(partials[::-1], _levinson_stages(partials[:-1])[::-1], strict=True):
        *slope, own = slope
        carried.append(own - sum(s * a for s, a in zip(slope, earlier[::-1], strict=True)))
        slope = [a - partial * b for a, b in zip(slope, slope[::-1], strict=True)]
    return carried[::-1]
