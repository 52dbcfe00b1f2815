"""Fitting a regression with ARIMA errors, by exact likelihood or conditional least squares."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from analytics.arima.estimation.bfgs import Run
from analytics.arima.estimation.denominators import Denominators, Point, first_rates, shared_starts
from analytics.arima.estimation.multistart import highest_maximum, local_maximum
from analytics.arima.estimation.objective import Objective
from analytics.arima.estimation.refinement import refine, unrefined
from analytics.arima.estimation.results import Fit, summarise
from analytics.arima.estimation.transfer_results import with_rates
from analytics.arima.estimation.validation import check_feasible, checked_fixed, checked_regressors
from analytics.arima.likelihood.budget import Method
from analytics.arima.likelihood.regressors import MEAN
from analytics.arima.likelihood.sample import sample_maker
from analytics.arima.model import Model
from analytics.arima.transfers import Transfer, among, filtered, with_starts
from analytics.core.arrays import Floats
from analytics.core.effort import meter
from analytics.core.errors import InputError

__all__ = ["MEAN", "Fit", "Method", "fit"]

# For the estimate of a fit's cost: roughly how many steps it takes,
_STEPS = 6
# and how many more for each coefficient.
_STEPS_EACH = 6


def fit(
    values: Floats,
    model: Model,
    *,
    constant: bool | None = None,
    method: Method = "ml",
    fixed: Mapping[str, float] | None = None,
    regressors: Mapping[str, Floats] | None = None,
    transfers: Sequence[Transfer] = (),
    start: Mapping[str, float] | None = None,
    rough: bool = False,
) -> Fit:
    """Fit `model` to undifferenced values, with NaN in the gaps.

    The constant is the mean of the differenced series, and by default is estimated only without
    differencing. Regressors are undifferenced too; any rows past the series' end are ignored.
    `transfers` say which of them pass through a denominator, which is estimated with the rest.
    Given `start`, coefficients by name, only the maximum nearest to them is sought. A `rough` fit
    is near enough to its maximum to be compared with others, and has no ARMA standard errors.
    """
    values = np.asarray(values, dtype=float)
    columns = checked_regressors(regressors or {}, model, len(values))
    transfers = among(transfers, columns)
    names = regression_names(list(columns), transfers)
    held = checked_fixed(fixed or {}, model, constant, names)
    held = shared_starts(transfers, held) | held
    has_mean = not model.differences or MEAN in held if constant is None else constant
    inputs, rates = with_starts(values, columns, transfers), first_rates(transfers, held, start)
    passed = filtered(inputs, transfers, rates)
    sample_of = sample_maker(values, model.differences, has_mean, passed, held)
    objective = Objective(sample_of(passed), model, method, held)
    search = Denominators(objective, inputs, transfers, sample_of)
    check_feasible(objective, len(search.free))
    steps = _STEPS + _STEPS_EACH * (len(objective.space.names) + 2 * len(search.free))
    meter().expect(steps * objective.route.seconds)
    near = None if start is None else objective.space.point_of(start)
    with np.errstate(all="ignore"):  # A trial step may overflow; BFGS then rejects it.
        if search.free:
            rates, objective, run = search.maximum(rates, near) or (rates, objective, None)
        else:
            run = _maximum(objective, near)
        if not run:
            raise InputError(
                f"{model} cannot be fitted: the observed values are not enough to settle its "
                "coefficients. Try fewer differences or regressors, or a range with fewer gaps.",
                "model",
            )
        optimum = unrefined(run) if rough else refine(objective, run)
        found = summarise(objective, optimum, values, filtered(inputs, transfers, rates), has_mean)
        if not transfers:
            return found
        names = [*model.names, *([MEAN] if has_mean else []), *names]
        spread = search.spread(found, Point(rates, objective, optimum.trial), optimum, names)
    return with_rates(replace(found, transfers=transfers, inputs=inputs), rates, spread, names)


def _maximum(objective: Objective, near: Floats | None) -> Run | None:
    return (None if near is None else local_maximum(objective, near)) or highest_maximum(objective)


def regression_names(regressors: Sequence[str], transfers: Sequence[Transfer]) -> list[str]:
    """Name the regression's coefficients. A transfer's rates and starts follow its weights."""
    following = {one.weights[-1]: one.rates + one.starts for one in transfers}
    return [name for own in regressors for name in (own, *following.get(own, ()))]
