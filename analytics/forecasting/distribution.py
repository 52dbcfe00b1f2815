"""A forecast that is bell-shaped on the transformed scale, seen in the original units."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.polynomial.hermite_e import hermegauss
from scipy import special

from analytics.arima.prediction import Prediction
from analytics.core.arrays import Booleans, Floats, Integers
from analytics.preparation.transforms import Transform
from analytics.settings.forecast import Point

_NODES, _WEIGHTS = hermegauss(41)


@dataclass(frozen=True, eq=False)
class Distribution:
    """A forecast's `centre` and `se` at each step ahead, in transformed units, trend included.

    The errors follow Student's t on `df` degrees of freedom, or the normal if that is infinite.
    Whatever would pass `floor` or `ceiling`, in the original units, stops there. `parts` are the
    weighted predictions behind it, which say how the steps' errors go together. If only some of
    their steps are `kept`, that has the indices. On those that are `shut`, the outcome is zero.
    """

    transform: Transform
    centre: Floats
    se: Floats
    df: float = math.inf
    floor: float = -math.inf
    ceiling: float = math.inf
    parts: tuple[tuple[float, Prediction], ...] = ()
    kept: Integers | None = None
    shut: Booleans | None = None

    @classmethod
    def of(cls, transform: Transform, parts: Sequence[tuple[float, Prediction]]) -> Self:
        """The distribution with the mean and the variance of the weighted predictions' mixture."""
        weights = np.array([weight for weight, _ in parts])
        means, errors = np.array([[part.mean, part.se] for _, part in parts]).swapaxes(0, 1)
        centre = weights @ means
        # Squares of very large or very small errors would overflow or vanish.
        se = np.hypot.reduce(np.sqrt(weights)[:, None] * np.hypot(errors, means - centre))
        tails = sum(weight / part.df for weight, part in parts)
        return cls(transform, centre, se, 1 / tails if tails else math.inf, parts=tuple(parts))

    def at(self, steps: Integers) -> Self:
        """The same distribution at only these of its steps."""
        shut = None if self.shut is None else self.shut[steps]
        return replace(self, centre=self.centre[steps], se=self.se[steps], kept=steps, shut=shut)

    def _unless_shut(self, values: Floats) -> Floats:
        return values if self.shut is None else np.where(self.shut, 0.0, values)

    def bounded(self, values: Floats) -> Floats:
        """Bring values for each step within the floor and the ceiling."""
        return self._unless_shut(np.clip(values, self.floor, self.ceiling))

    @property
    def median(self) -> Floats:
        """The median in the original units, which a monotone transform carries over unchanged."""
        return self.bounded(self.transform.invert(self.centre))

    def line(self, point: Point) -> Floats:
        return self.median if point == "median" else self.mean

    def reach(self, level: float) -> Floats:
        """Half the interval's width, on the transformed scale."""
        share = 0.5 + level / 200
        quantile = special.stdtrit(self.df, share) if self.df < math.inf else special.ndtri(share)
        return quantile * self.se

    def interval(self, level: float) -> tuple[Floats, Floats]:
        """The central interval with this coverage in percent. Its top may be infinite."""
        ends = [self.transform.invert(self.centre + side * self.reach(level)) for side in (-1, 1)]
        # The reciprocal reverses the order.
        return self.bounded(np.minimum(*ends)), self.bounded(np.maximum(*ends))

    @property
    def has_mean(self) -> bool:
        """Whether the mean exists. A negative power maps some of every normal to infinity."""
        return self.transform.name != "reciprocal" and (self.transform.power or 0) >= 0

    @property
    def mean(self) -> Floats:
        """The mean for normal errors or, where there is none, its second-order stand-in."""
        with np.errstate(over="ignore", divide="ignore", invalid="ignore"):
            return self.bounded(self._mean())

    def _mean(self) -> Floats:
        power, median = self.transform.power, self.transform.invert(self.centre)
        match self.transform.name:
            case "none":
                return self.centre
            case "reciprocal":
                return median * (1 + (self.se / self.centre) ** 2)
            case "log" | "boxcox" if not power:
                return np.exp(self.centre + self.se**2 / 2)
            case "boxcox" if power and power < 0:
                relative = self.se / (1 + power * self.centre)
                return median * (1 + (1 - power) * relative**2 / 2)
        outcomes = self.transform.invert(self.centre[:, None] + self.se[:, None] * _NODES)
        return outcomes @ _WEIGHTS / _WEIGHTS.sum()

    def paths(self, count: int, seed: int = 0) -> Floats:
        """Possible futures, one a row, in the original units and with no floor or ceiling.

        Half mirror the others, which steadies the quantiles of their sums.
        """
        random = np.random.default_rng(seed)
        errors = random.standard_normal((count // 2, len(self.centre))) @ self._correlation_root().T
        if self.df < math.inf:
            errors *= np.sqrt(self.df / random.chisquare(self.df, (count // 2, 1)))
        outcomes = self.transform.invert(self.centre + self.se * np.vstack((errors, -errors)))
        return self._unless_shut(outcomes)

    def error_root(self) -> Floats:
        """A matrix that, times its transpose, is the covariance of the steps' errors."""
        return self.se[:, None] * self._correlation_root()

    def _correlation_root(self) -> Floats:
        unit, steps = self.se.max(), len(self.centre)
        if not unit > 0:
            return np.eye(steps)
        covariance = np.zeros((steps, steps))
        kept = slice(None) if self.kept is None else self.kept
        for weight, part in self.parts:
            apart = (part.mean[kept] - self.centre) / unit
            covariance += weight * ((part.sigma / unit) ** 2 * part.covariance()[kept][:, kept])
            covariance += weight * np.outer(apart, apart)
        sizes = np.sqrt(np.diag(covariance))
        return np.linalg.cholesky(covariance / np.outer(sizes, sizes) + 1e-9 * np.eye(steps))
