"""Checks that a fit can be made, before any time is spent on it."""

from collections.abc import Iterable, Mapping

import numpy as np

from analytics.arima.estimation.objective import Objective
from analytics.arima.likelihood.budget import MAX_CELLS, MAX_STEP_SECONDS, choose_route
from analytics.arima.likelihood.conditional import counted_rows
from analytics.arima.likelihood.regressors import MEAN
from analytics.arima.model import Model
from analytics.core.arrays import Floats
from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.core.formatting import counted
from analytics.core.origin import origin

# A cap on one fit's regressors, since the cost of a step grows with their square.
MAX_REGRESSORS = 400
# A held value beyond this is surely a slip, and could overflow.
_LARGEST_ARMA_COEFFICIENT = 1e6
_FREE_ALL = Action("Estimate every coefficient", {"fix": None})


def checked_regressors(
    regressors: Mapping[str, Floats], model: Model, length: int
) -> dict[str, Floats]:
    """Check the regressors' number, names and values, and cut them to the series' length."""
    if len(regressors) > (limit := min(MAX_REGRESSORS, max(MAX_CELLS // max(length, 1) - 2, 0))):
        raise InputError(
            f"A series of {length:,} points can take {limit} regressors, not {len(regressors)}. "
            "Use fewer regressors or a shorter range.",
            "regressor",
        )
    columns = {name: np.asarray(column[:length], float) for name, column in regressors.items()}
    for name, column in columns.items():
        if name == MEAN or name in model.names:
            problem = "has the name of one of the model's coefficients. Rename its column"
        elif len(column) < length or np.isnan(column).all():
            problem = "does not cover the series. Remove it, or shorten the range"
        elif np.isinf(column).any():
            problem = f"has an infinite value. Correct it in the {origin()}"
        else:
            continue
        raise InputError(f"The regressor '{name}' {problem}.", "regressor")
    return columns


def checked_fixed(
    fixed: Mapping[str, float], model: Model, constant: bool | None, regressors: Iterable[str]
) -> dict[str, float]:
    """Check the fixed coefficients, and give them the model's own names, whatever their case."""
    names = [*model.names, *([] if constant is False else [MEAN]), *regressors]
    spellings = {name.lower(): name for name in names} | {name: name for name in names}
    held = {}
    for given, value in fixed.items():
        if not (name := spellings.get(given) or spellings.get(given.lower())):
            known = f"Its coefficients are {', '.join(names)}." if names else "It has none."
            if model.differences and MEAN in names:
                known += f" To hold the drift or constant, call it {MEAN}."
            raise InputError(
                f"{model} has no coefficient '{given[:40]}' to hold fixed. {known}",
                "fix",
                [_FREE_ALL],
            )
        if name in model.names and not abs(value) < _LARGEST_ARMA_COEFFICIENT:
            raise InputError(f"{name} cannot be held at {value:g}. Try a value near zero.", "fix")
        held[name] = float(value)
    return held


def check_feasible(objective: Objective, rates: int = 0) -> None:
    """Refuse a model that is too large to fit. `rates` counts its free denominator terms."""
    _check_length(objective, rates)
    if objective.route.seconds <= MAX_STEP_SECONDS:
        return
    sample, model = objective.sample, objective.space.model
    size = f"{len(sample.missing):,} points"
    if len(sample.gaps):
        size += f" with {counted(len(sample.gaps), 'gap')}"
    if choose_route(sample, model, "css").seconds <= MAX_STEP_SECONDS:
        raise InputError(
            f"The exact likelihood of {model} on {size} would take too much time or memory for one "
            "fit. Use conditional least squares, or a shorter range or lower orders.",
            "method",
            [Action("Use conditional least squares", {"method": "css"})],
        )
    raise InputError(
        f"{model} on {size} would take too much time or memory for one fit, even by "
        "conditional least squares. Use a shorter range or lower orders.",
        "model",
    )


def _check_length(objective: Objective, rates: int) -> None:
    sample, space, model = objective.sample, objective.space, objective.space.model
    estimated = len(space.names) + len(sample.names) + rates
    reach = max(model.degree("ar"), *(factor.lags[-1] for factor in model.factors), 0)
    shortfall = max(estimated + 2 - sample.size, reach + 1 - len(sample.columns))
    if shortfall > 0:
        observed = int(np.count_nonzero(~sample.missing))
        raise InputError(
            f"The series has {observed:,} values, and {model} needs at least "
            f"{observed + shortfall:,}. Use a longer range, or lower orders.",
            "model",
        )
    if objective.method == "css":
        usable = counted_rows(sample, space.arma(space.factors(np.zeros(len(space.names))))).sum()
        if usable < estimated + 2:
            raise InputError(
                f"Conditional least squares leaves only {counted(usable, 'residual')} for "
                f"{model}, which needs {estimated + 2}. Use exact likelihood, which loses none.",
                "method",
                [Action("Use exact likelihood", {"method": "ml"})],
            )
