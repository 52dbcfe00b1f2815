"""The deviance's Hessian at a maximum, by differences of its gradient."""

import math
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from analytics.arima.estimation.objective import Objective, Trial
from analytics.core.arrays import Floats
from analytics.core.polynomials import log_variance

# Past this variance of the AR part, in that of the shocks, rounding may swamp a short step.
_LARGE_VARIANCE = 300
# Shares of the Hessian: an asymmetry that is too small to mend, a difference between two
# measurements that ends the search, and one at which neither is used.
_SYMMETRIC, _AGREED, _USELESS = 1e-3, 1e-2, 0.2
# The longer steps that are tried, in standard errors with the other coordinates held.
_STEPS = (0.1, 0.03, 0.01, 0.003, 0.001)


@dataclass(frozen=True, eq=False)
class SecondDerivatives:
    """The change in the gradient along each coordinate (rows), as it was `measured`.

    `regression_slopes` is the derivative of the regression's weights (rows) in the coordinates
    (columns).
    """

    measured: Floats
    regression_slopes: Floats

    @cached_property
    def hessian(self) -> Floats:
        return (self.measured + self.measured.T) / 2

    def distance_from(self, other: Floats) -> float:
        """How far another matrix is from the Hessian, as a share of it in any direction.

        It is infinite unless the Hessian is that of a maximum.
        """
        if np.isfinite([self.hessian, other]).all():
            with suppress(np.linalg.LinAlgError):
                root = np.linalg.inv(np.linalg.cholesky(self.hessian))
                return float(np.linalg.norm(root @ (other - self.hessian) @ root.T))
        return math.inf


def second_derivatives(objective: Objective, trial: Trial) -> SecondDerivatives:
    """Measure them by one short step along each coordinate, away from the edge of stability."""
    size = 1e-6 if trial.evaluation.slopes and not trial.evaluation.rough else 1e-4
    return _differences(objective, trial, np.where(trial.point > 0, -size, size), central=False)


def made_precise(objective: Objective, trial: Trial, first: SecondDerivatives) -> SecondDerivatives:
    """Measure again by longer steps to both sides, where AR roots near 1 make the gradient noisy.

    Noise shows as asymmetry. The step that is taken is the one that the next longer agrees with.
    """
    if len(trial.point) < 2 or first.distance_from(first.measured) < _SYMMETRIC:
        return first
    ar = objective.space.arma(objective.space.factors(trial.point)).ar
    if log_variance(ar) < math.log(_LARGE_VARIANCE):
        return first
    units = np.minimum(objective.curvature(trial.point).diagonal() ** -0.5, 1)
    tried = (_differences(objective, trial, step * units, central=True) for step in _STEPS)
    best, least = first, _USELESS
    for longer, shorter in pairwise(tried):
        if (distance := shorter.distance_from(longer.hessian)) < least:
            best, least = shorter, distance
        if least < _AGREED:
            break
    return best


def _differences(
    objective: Objective, trial: Trial, steps: Floats, *, central: bool
) -> SecondDerivatives:
    count = len(trial.point)
    measured = np.full((count, count), np.nan)
    regression_slopes = np.zeros((len(trial.evaluation.weights), count))
    for index, move in enumerate(np.diag(steps)):
        ahead = objective.unchecked(trial.point + move)
        behind = objective.unchecked(trial.point - move) if central else trial
        if ahead and behind:
            length = steps[index] * (1 + central)
            measured[index] = (ahead.gradient - behind.gradient) / length
            change = ahead.evaluation.weights - behind.evaluation.weights
            regression_slopes[:, index] = change / length
    return SecondDerivatives(measured, regression_slopes)
