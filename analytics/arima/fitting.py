"""Fitting a regression with ARIMA errors, by exact likelihood or conditional least squares."""

from collections.abc import Mapping

import numpy as np

from analytics.arima.estimation.multistart import highest_maximum, local_maximum
from analytics.arima.estimation.objective import Objective
from analytics.arima.estimation.refinement import refine
from analytics.arima.estimation.results import Fit, summarise
from analytics.arima.estimation.validation import check_feasible, checked_fixed, checked_regressors
from analytics.arima.likelihood.budget import Method
from analytics.arima.likelihood.regressors import MEAN
from analytics.arima.likelihood.sample import make_sample
from analytics.arima.model import Model
from analytics.core.arrays import Floats
from analytics.core.errors import InputError

__all__ = ["MEAN", "Fit", "Method", "fit"]


def fit(
    values: Floats,
    model: Model,
    *,
    constant: bool | None = None,
    method: Method = "ml",
    fixed: Mapping[str, float] | None = None,
    regressors: Mapping[str, Floats] | None = None,
    start: Mapping[str, float] | None = None,
) -> Fit:
    """Fit `model` to undifferenced values, with NaN in the gaps.

    The constant is the mean of the differenced series, and by default is estimated only without
    differencing. Regressors are undifferenced too; any rows past the series' end are ignored.
    Given `start`, coefficients by name, only the maximum nearest to them is sought.
    """
    values = np.asarray(values, dtype=float)
    columns = checked_regressors(regressors or {}, model, len(values))
    held = checked_fixed(fixed or {}, model, constant, columns)
    if constant is None:
        constant = not model.differences or MEAN in held
    sample = make_sample(values, model.differences, constant, columns, held)
    objective = Objective(sample, model, method, held)
    check_feasible(objective)
    with np.errstate(all="ignore"):  # A trial step may overflow; BFGS then rejects it.
        near = None if start is None else local_maximum(objective, objective.space.point_of(start))
        if not (run := near or highest_maximum(objective)):
            raise InputError(
                f"{model} cannot be fitted: the observed values are not enough to settle its "
                "coefficients. Try fewer differences or regressors, or a range with fewer gaps.",
                "model",
            )
        return summarise(objective, refine(objective, run), values, columns, constant)
