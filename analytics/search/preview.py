"""A quick guess at how a model would fare against the best so far."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np

from analytics.arima.estimation.bfgs import bfgs
from analytics.arima.estimation.objective import Objective
from analytics.arima.likelihood.filters import divide
from analytics.arima.likelihood.sample import make_sample
from analytics.arima.model import Model
from analytics.core.arrays import Floats

# A guess stops once it expects to gain less deviance than this, or after so many steps.
_TOLERANCE, _MOST_STEPS = 0.1, 15


@dataclass(frozen=True, eq=False)
class Guess:
    """A model's coefficients and shocks, and the log of the sum of their squares."""

    coefficients: dict[str, float]
    shocks: Floats
    log_squares: float


@dataclass(frozen=True, eq=False)
class Preview:
    """The `values` that the leader's shocks would have made from rest, and its `own` guess there.

    They have no gaps, regressors or unknown start, so least squares fits them about as well as the
    exact likelihood would, and far sooner. Other guesses are held against the leader's own, since
    filled gaps and the start at rest flatter every model alike.
    """

    values: Floats
    own: Guess | None

    @classmethod
    def of(cls, leader: Model, coefficients: Mapping[str, float], shocks: Floats) -> Self:
        values = shocks
        for factor in leader.factors:
            terms = factor.polynomial(coefficients)
            is_ar = factor.kind == "ar"
            values = divide(values, terms) if is_ar else np.convolve(values, terms)[: len(shocks)]
        return cls(values, guess(values, leader, coefficients))


def guess(values: Floats, model: Model, start: Mapping[str, float]) -> Guess | None:
    """Fit a model's AR and MA terms by least squares, to values that start from rest."""
    rest = model.degree("ar")
    sample = make_sample(np.r_[np.zeros(rest), values], (), False, {}, {})
    objective = Objective(sample, model, "css", {})
    if not (trial := objective.at(objective.space.point_of(start))):
        return None
    curvature = objective.curvature(trial.point)
    trial = bfgs(objective.at, trial, curvature, _TOLERANCE, lambda *_: False, _MOST_STEPS).trial
    assert trial.evaluation.shocks
    shocks = sample.scale * trial.evaluation.shocks()[rest:]
    return Guess(objective.space.coefficients(trial.point), shocks, math.log(shocks @ shocks))
