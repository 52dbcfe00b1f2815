"""A forecast that is normal on the transformed scale, seen in the original units."""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial.hermite_e import hermegauss
from scipy import special

from analytics.core.arrays import Floats
from analytics.preparation.transforms import Transform
from analytics.settings.forecast import Point

_NODES, _WEIGHTS = hermegauss(41)


@dataclass(frozen=True, eq=False)
class Distribution:
    """At each step ahead, a normal `centre` and `se` in transformed units, trend included."""

    transform: Transform
    centre: Floats
    se: Floats

    @property
    def median(self) -> Floats:
        """Quantiles pass through a monotone transform unchanged."""
        return self.transform.invert(self.centre)

    def line(self, point: Point) -> Floats:
        return self.median if point == "median" else self.mean

    def interval(self, level: float) -> tuple[Floats, Floats]:
        """The central interval with this coverage in percent. Its top may be infinite."""
        reach = special.ndtri(0.5 + level / 200) * self.se
        ends = [self.transform.invert(self.centre + side * reach) for side in (-1, 1)]
        # The reciprocal reverses the order.
        return np.minimum(*ends), np.maximum(*ends)

    @property
    def has_mean(self) -> bool:
        """A negative power maps some of every normal distribution to infinity."""
        return self.transform.name != "reciprocal" and (self.transform.power or 0) >= 0

    @property
    def mean(self) -> Floats:
        """The mean or, where there is none, the usual second-order stand-in for it."""
        power = self.transform.power
        with np.errstate(over="ignore", divide="ignore", invalid="ignore"):
            match self.transform.name:
                case "none":
                    return self.centre
                case "reciprocal":
                    return self.median * (1 + (self.se / self.centre) ** 2)
                case "log" | "boxcox" if not power:
                    return np.exp(self.centre + self.se**2 / 2)
                case "boxcox" if power and power < 0:
                    relative = self.se / (1 + power * self.centre)
                    return self.median * (1 + (1 - power) * relative**2 / 2)
            outcomes = self.transform.invert(self.centre[:, None] + self.se[:, None] * _NODES)
            return outcomes @ _WEIGHTS / _WEIGHTS.sum()
