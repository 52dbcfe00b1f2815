"""Transforms that steady a series' variance."""

from dataclasses import dataclass

import numpy as np
import scipy

from analytics.core.arrays import Booleans, Floats
from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.core.formatting import MOST_LISTED
from analytics.core.series import Series
from analytics.preparation.shares import whole_of
from analytics.preparation.spans import runs_of, span_text
from analytics.settings.preparation import TransformName

# The range searched for the Box-Cox lambda, as in R's forecast::BoxCox.lambda.
LAMBDA_BOUNDS = (-1.0, 2.0)


@dataclass(frozen=True)
class Transform:
    """A transform and its inverse.

    `power` is the Box-Cox lambda. `whole` is what the logit takes the values to be shares of.
    """

    name: TransformName = "none"
    power: float | None = None
    whole: float = 0.0

    def apply(self, values: Floats) -> Floats:
        match self.name:
            case "log":
                return np.log(values)
            case "sqrt":
                return np.sqrt(values)
            case "reciprocal":
                return 1 / values
            case "boxcox":
                return scipy.special.boxcox(values, self.power)
            case "logit":
                return scipy.special.logit(values / self.whole)
        return values

    def invert(self, values: Floats) -> Floats:
        """Undo the transform. A value beyond the transform's range goes to its limit."""
        with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
            match self.name:
                case "log":
                    return np.exp(values)
                case "sqrt":
                    return np.maximum(values, 0) ** 2
                case "reciprocal":
                    return 1 / np.where(values < 0, 0.0, values)
                case "boxcox" if self.power:
                    return np.maximum(1 + self.power * values, 0) ** (1 / self.power)
                case "boxcox":
                    return np.exp(values)
                case "logit":
                    return self.whole * scipy.special.expit(values)
        return values

    def describe(self, name: str) -> str:
        """The transformed series' name, such as log(sales)."""
        match self.name:
            case "log" | "logit":
                return f"{self.name}({name})"
            case "sqrt":
                return f"√({name})"
            case "reciprocal":
                return f"1/({name})"
            case "boxcox":
                return f"BoxCox({name}, λ = {self.power:.3g})".replace("= -", "= −")
        return name


def make_transform(
    series: Series, name: TransformName | None, power: float | None, period: int | None
) -> Transform:
    """The named transform, checked against the data, with lambda estimated if not given."""
    if name is None or name == "none":
        return Transform()
    if name == "logit":
        whole = whole_of(series.values)
        outside = (series.values <= 0) | (series.values >= whole)
        _refuse(series, outside, "The logit needs shares above 0 and below 100, or below 1")
        return Transform(name, whole=whole)
    takes_zero = name == "sqrt" or (name == "boxcox" and power is not None and power > 0)
    _check_domain(series, name, takes_zero)
    if name != "boxcox":
        return Transform(name)
    return Transform(name, guerrero_lambda(series.values, period) if power is None else power)


def guerrero_lambda(values: Floats, period: int | None) -> float:
    """The power that makes the spread of each season most alike (Guerrero 1993).

    Unlike the normal likelihood, this criterion is not misled by trend and seasonality.
    """
    size = max(period or 2, 2)
    blocks = values[len(values) % size :].reshape(-1, size) / np.nanmean(values)
    blocks = blocks[np.count_nonzero(~np.isnan(blocks), axis=1) >= 2]
    if len(blocks) < 2:
        raise InputError(
            f"Estimating lambda takes at least {2 * size} points. Give a value for lambda, "
            "or use a longer series.",
            "boxcox_lambda",
        )
    levels, spreads = np.nanmean(blocks, axis=1), np.nanstd(blocks, axis=1, ddof=1)
    if not spreads.any():
        return 1.0

    def variation(power: float) -> float:
        ratios = spreads * levels ** (power - 1)
        return float(ratios.std(ddof=1) / ratios.mean())

    best = scipy.optimize.minimize_scalar(variation, bounds=LAMBDA_BOUNDS, method="bounded")
    return float(best.x)


def _check_domain(series: Series, name: TransformName, takes_zero: bool) -> None:
    noun = {"log": "log", "sqrt": "square root", "reciprocal": "reciprocal"}.get(
        name, "Box-Cox transform"
    )
    needs = f"The {noun} needs values {'of zero or more' if takes_zero else 'above zero'}"
    _refuse(series, series.values < 0 if takes_zero else series.values <= 0, needs)


def _refuse(series: Series, is_outside: Booleans, needs: str) -> None:
    """Name the values that a transform cannot take, if there are any."""
    if not len(outside := np.flatnonzero(is_outside)):
        return
    first = f"{series.values[outside[0]]:g} at {series.label(outside[0])}"
    found = (
        f"one is {first}" if len(outside) == 1 else f"{len(outside)} are not; the first is {first}"
    )
    actions = [Action("Use no transform", {"transform": None})]
    if np.nanmin(series.values) == 0:
        actions.append(Action("Use the square root", {"transform": "sqrt"}))
    runs = runs_of(outside)
    if len(runs) <= MOST_LISTED and 2 * len(outside) < series.observed:
        texts = [span_text(series, run) for run in runs]
        label = "Leave it out" if len(outside) == 1 else "Leave them out"
        actions.append(Action(label, {"+leave_out": texts}))
    raise InputError(
        f"{needs}, but {found}. Choose another transform, or leave such values out.",
        "transform",
        actions,
    )
