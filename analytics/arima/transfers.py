"""Transfer functions: regressors that pass through 1 / (1 - d1 B - ... - dr B^r).

Given its denominator, a transfer function is a regression (Box and Jenkins 1970, chapter 10).
A column's filter starts as if the column had always stood at its first value. That is a guess, so
r more regressors, which die away as the denominator does, estimate how far off it is.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from analytics.arima.model import Factor
from analytics.core.arrays import Floats
from analytics.core.gaps import interpolate
from analytics.core.polynomials import divided_by, impulse_response, multiply

SLOWEST = 0.9999
"""The largest inverse root that a denominator may have: just under 1, so that gains are finite."""
ON_THE_EDGE = 0.999
"""An inverse root this large has as good as reached that bound."""
# Added to a long input that decays, to keep it out of the subnormal numbers, which are slow.
_FLOOR = 1e-100
# The length from which an input gets that floor. In a shorter one the time lost is slight.
_LONG = 500


@dataclass(frozen=True)
class Transfer:
    """The form of one input's transfer function, whose denominator is of degree `order`.

    `weights` name the regressors that are the input at `delay` steps, one more, and so on. An
    event's filter is `at_rest` before it, and so has no start to estimate.
    """

    name: str
    weights: tuple[str, ...]
    order: int
    delay: int = 0
    at_rest: bool = False

    @property
    def rates(self) -> tuple[str, ...]:
        """The names of the denominator's coefficients."""
        return tuple(f"{self.name}_d{lag}" for lag in range(1, self.order + 1))

    @property
    def starts(self) -> tuple[str, ...]:
        count = 0 if self.at_rest else self.order
        return tuple(f"{self.name}_start{at}" for at in range(1, count + 1))

    @property
    def names(self) -> tuple[str, ...]:
        return self.weights + self.rates + self.starts

    @property
    def factor(self) -> Factor:
        """The denominator, which has the form of an AR factor."""
        return Factor("ar", tuple(range(1, self.order + 1)), self.rates)

    def denominator(self, coefficients: Mapping[str, float]) -> Floats:
        return np.array([1.0, *(-coefficients[name] for name in self.rates)])

    def response(self, coefficients: Mapping[str, float], steps: int) -> Floats:
        """The impulse response: what an input of 1 for one step adds, then and at each lag."""
        numerator = np.r_[np.zeros(self.delay), [coefficients[name] for name in self.weights]]
        return impulse_response(numerator, self.denominator(coefficients), steps)

    def gain(self, coefficients: Mapping[str, float]) -> float:
        """The steady-state gain: what a lasting rise of 1 in the input adds in the end."""
        total = sum(coefficients[name] for name in self.weights)
        return total / float(self.denominator(coefficients).sum())


def among(transfers: Sequence[Transfer], regressors: Collection[str]) -> tuple[Transfer, ...]:
    """The transfer functions whose inputs are all among the regressors."""
    return tuple(one for one in transfers if all(name in regressors for name in one.weights))


def with_starts(
    values: Floats, regressors: Mapping[str, Floats], transfers: Sequence[Transfer]
) -> dict[str, Floats]:
    """The regressors, and pulses that start the filters at the first point that has them all."""
    inputs = dict(regressors)
    if any(transfer.starts for transfer in transfers):
        first = int(np.argmin(np.isnan(sum(regressors.values(), values))))
        for transfer in transfers:
            for at, name in enumerate(transfer.starts, first):
                inputs[name] = (np.arange(len(values)) == at).astype(float)
    return inputs


def filtered(
    inputs: Mapping[str, Floats], transfers: Sequence[Transfer], coefficients: Mapping[str, float]
) -> dict[str, Floats]:
    """The regressors, with each transfer function's divided by its denominator. Gaps stay."""
    regressors = dict(inputs)
    for transfer in (one for one in transfers if one.order):
        denominator = transfer.denominator(coefficients)
        for name in transfer.weights + transfer.starts:
            passed = _divided(*_from_prior_level(inputs, transfer, name), denominator)
            regressors[name] = passed + 0 * inputs[name]
    return regressors


def derivatives(
    inputs: Mapping[str, Floats], transfers: Sequence[Transfer], coefficients: Mapping[str, float]
) -> dict[str, Floats]:
    """Each transfer function's effect, differentiated in each of its rates."""
    slopes: dict[str, Floats] = {}
    for transfer in (one for one in transfers if one.order):
        names, order = transfer.weights + transfer.starts, transfer.order
        changes, pasts = zip(*(_from_prior_level(inputs, transfer, x) for x in names), strict=True)
        weights = np.array([coefficients[name] for name in names])
        squared = multiply([transfer.denominator(coefficients)] * 2)
        twice = _divided(np.append(np.zeros(order), weights @ changes), weights @ pasts, squared)
        slopes |= {name: twice[order - lag : -lag] for lag, name in enumerate(transfer.rates, 1)}
    return slopes


def _from_prior_level(
    inputs: Mapping[str, Floats], transfer: Transfer, name: str
) -> tuple[Floats, float]:
    """Split an input, gaps interpolated, into departures from its prior level, and that level."""
    known = interpolate(inputs[name])
    past = 0.0 if transfer.at_rest or name in transfer.starts else float(known[0])
    return known - past, past


def _divided(changes: Floats, past: float, denominator: Floats) -> Floats:
    if len(changes) < _LONG:
        return divided_by(changes, denominator) + past / denominator.sum()
    floor = _FLOOR * np.abs(changes).max()
    result = divided_by(changes + floor, denominator)
    result[np.abs(result) < 1e20 * floor] = 0.0
    return result + past / denominator.sum()
