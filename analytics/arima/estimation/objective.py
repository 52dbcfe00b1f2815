"""The deviance of one model on one sample, as a function of the optimiser's coordinates."""

import copy
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from analytics.arima.estimation.parameters import ParameterSpace
from analytics.arima.likelihood.budget import Method, choose_route
from analytics.arima.likelihood.evaluation import Evaluation
from analytics.arima.likelihood.sample import Sample
from analytics.arima.model import Model
from analytics.core.arrays import Floats

_GRADIENT_STEP = 1e-7


@dataclass(frozen=True, eq=False)
class Trial:
    """A point and the value there. The gradient is computed only if it is asked for."""

    point: Floats
    value: float
    evaluation: Evaluation
    differentiate: Callable[[], Floats]

    @cached_property
    def gradient(self) -> Floats:
        return self.differentiate()


class Objective:
    """Evaluates the deviance, and counts the nominal seconds `spent` in doing so."""

    def __init__(
        self, sample: Sample, model: Model, method: Method, fixed: Mapping[str, float]
    ) -> None:
        self.sample = sample
        self.method = method
        self.fixed = fixed
        self.space = ParameterSpace(model, fixed, exact=method == "ml")
        self.route = choose_route(sample, model, method)
        self.spent = 0.0

    def on(self, sample: Sample) -> Self:
        """The same for another sample of this size, with nothing spent."""
        other = copy.copy(self)
        other.sample, other.spent = sample, 0.0
        return other

    def at(self, point: Floats) -> Trial | None:
        """The trial at the stable point that stands for `point`, or None if there is none."""
        admitted = self.space.admit(point)
        if admitted is None:
            return None
        self.spent += self.route.seconds
        return self.unchecked(admitted)

    def unchecked(self, point: Floats) -> Trial | None:
        """The trial at `point` itself, or None if rounding defeats the likelihood there."""
        factors = self.space.factors(point)
        try:
            evaluation = self.route.likelihood(self.sample, self.space.arma(factors))
        except np.linalg.LinAlgError:
            return None
        if not math.isfinite(evaluation.deviance):
            return None

        def differentiate() -> Floats:
            if evaluation.slopes is None:
                return self._difference_quotients(point, evaluation.deviance)
            return self.space.gradient(point, factors, evaluation.slopes())

        return Trial(point, evaluation.deviance, evaluation, differentiate)

    def curvature(self, point: Floats) -> Floats:
        """A cheap, positive definite guess at the Hessian."""
        information = self.space.information(point, self.sample.size)
        # Where AR and MA factors cancel, as they do at zero, the information is singular.
        return information + np.diag(0.02 * information.diagonal() + 0.1)

    def _difference_quotients(self, point: Floats, value: float) -> Floats:
        moved = (self.unchecked(point + step) for step in _GRADIENT_STEP * np.eye(len(point)))
        return np.array([(trial.value - value) / _GRADIENT_STEP if trial else 0 for trial in moved])
