"""The deviance of one model on one sample, as a function of the optimiser's coordinates."""

import copy
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from analytics.arima.estimation.parameters import ParameterSpace
from analytics.arima.likelihood.budget import Method, Route, cheapest, priced_at, routes
from analytics.arima.likelihood.evaluation import Evaluation
from analytics.arima.likelihood.filters import Arma
from analytics.arima.likelihood.sample import Sample
from analytics.arima.model import Model
from analytics.core.arrays import Floats
from analytics.core.effort import meter

# The step of a forward difference: near the root of machine precision, as is usual.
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
    """Evaluates the deviance, and counts the nominal seconds `spent` in doing so.

    `route` is the cheapest of the `routes` at typical coefficients. Each trial takes its own.
    """

    def __init__(
        self, sample: Sample, model: Model, method: Method, fixed: Mapping[str, float]
    ) -> None:
        self.sample = sample
        self.method = method
        self.fixed = fixed
        self.space = ParameterSpace(model, fixed, exact=method == "ml")
        self.routes = routes(sample, model, method)
        self.route = cheapest(self.routes)
        self.spent = 0.0

    def on(self, sample: Sample) -> Self:
        """A copy of this objective for another sample of the same size, with nothing spent."""
        other = copy.copy(self)
        other.sample, other.spent = sample, 0.0
        return other

    def at(self, point: Floats) -> Trial | None:
        """The trial at the stable point that stands for `point`, or None if there is none."""
        admitted = self.space.admit(point)
        return None if admitted is None else self.unchecked(admitted)

    def unchecked(self, point: Floats) -> Trial | None:
        """The trial at `point` itself, or None if rounding defeats the likelihood there."""
        factors = self.space.factors(point)
        arma = self.space.arma(factors)
        route = cheapest(priced_at(one, self.sample, self.space.model, arma) for one in self.routes)
        if math.isinf(route.seconds):
            self.spent += self.route.seconds
            return None
        self.spent += route.seconds
        meter().spend(route.seconds)
        if not (evaluation := self._evaluated(route, arma)):
            return None

        def differentiate() -> Floats:
            if evaluation.slopes is None:
                return self._difference_quotients(route, point, evaluation.deviance)
            return self.space.gradient(point, factors, evaluation.slopes())

        return Trial(point, evaluation.deviance, evaluation, differentiate)

    def curvature(self, point: Floats) -> Floats:
        """A cheap, positive definite guess at the Hessian."""
        information = self.space.information(point, self.sample.size)
        # Where AR and MA factors cancel, as they do at zero, the information is singular.
        return information + np.diag(0.02 * information.diagonal() + 0.1)

    def _evaluated(self, route: Route, arma: Arma) -> Evaluation | None:
        try:
            evaluation = route.likelihood(self.sample, arma)
        except np.linalg.LinAlgError:
            return None
        return evaluation if math.isfinite(evaluation.deviance) else None

    def _difference_quotients(self, route: Route, point: Floats, value: float) -> Floats:
        points = point + _GRADIENT_STEP * np.eye(len(point))
        moved = (self._evaluated(route, self.space.arma(self.space.factors(at))) for at in points)
        return np.array([(one.deviance - value) / _GRADIENT_STEP if one else 0 for one in moved])
