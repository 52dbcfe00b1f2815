"""The series as it would have been without one of its inputs."""

from dataclasses import dataclass

import numpy as np

from analytics.analysis import Analysis
from analytics.arima.transfers import filtered
from analytics.core.arrays import Floats, Integers
from analytics.core.formatting import exact, number
from analytics.core.series import Series
from analytics.correlation.acf import Z95
from analytics.effects.sizes import Coefficients, event_name, own_values, with_error
from analytics.regressors.terms import Input

# A column that is 0 at this share of its points or more is held at 0. A judgement: zero is then a
# value that the fit has seen, and no extrapolation.
_OFTEN = 0.05


@dataclass(frozen=True, eq=False)
class Counterfactual:
    """The series as it would have been `without` an input, and the difference that it made.

    `total` is the sum of the series less `without`, in its own units, with its standard error.
    `label` says what was different.
    """

    without: Series
    label: str
    total: float
    error: float
    text: str


def drawable(analysis: Analysis) -> list[Input]:
    """The inputs that have a counterfactual. Those held at zero are first, and calendars last."""
    inputs = [one for one in analysis.inputs if one.kind != "fourier" and one.regressors]
    return sorted(inputs, key=lambda one: (one.kind == "calendar", _held_at(one) != 0))


def counterfactual(analysis: Analysis, one: Input) -> Counterfactual:
    """Compute the series with an input at zero or, if it is seldom zero, at its first value."""
    fit, prepared, level = analysis.fit, analysis.prepared, _held_at(one)
    observed, transfers = prepared.original, [one.transfer] if one.transfer else []
    powers = (1, 2) if one.kind == "square" else (1,) * len(one.regressors)
    inputs = fit.inputs | {
        name: x - level**power
        for (name, x), power in zip(one.regressors.items(), powers, strict=True)
    }

    def share(known: Coefficients) -> Floats:
        passed = filtered(inputs, transfers, known)
        return np.sum([known[name] * passed[name] for name in one.regressors], axis=0)

    def without(known: Coefficients) -> Floats:
        return prepared.restore(prepared.series.values - share(known))

    names = [*one.regressors, *(one.transfer.rates if one.transfer else ())]
    total, error = map(
        float, with_error(fit, names, lambda c: np.nansum(observed.values - without(c)))
    )
    line, label = observed.with_values(without(fit.coefficients)), _label(one, level)
    if name := event_name(one, analysis):
        label = f"Without {name}"
    sizes = np.abs(np.nan_to_num(observed.values - line.values))
    moved = np.flatnonzero(
        sizes > max(1e-3 * sizes.max(), 1e-12 * np.nanmax(np.abs(observed.values)))
    )
    words = "been the same"
    if len(moved):
        each, in_all = number(sizes[moved].mean(), 3), _in_all(observed, moved, total, error)
        swings = f"differed by {each} a step, up or down"
        if one.kind == "calendar":  # Calendar effects are centred, so their total is about zero.
            words = swings
        elif abs(total) < sizes.sum() / 2:
            words = f"{swings}, and been {in_all}"
        else:
            words = f"been {in_all}"
            if len(moved) > 1:
                words += f": {each} a step over the {len(moved):,} that differ"
    text = f"{label}, {observed.name} would have {words}."
    return Counterfactual(line, label, total, error, text)


def _in_all(observed: Series, moved: Integers, total: float, error: float) -> str:
    first, last = (observed.label(at) for at in moved[[0, -1]].tolist())
    point = "point " if observed.times is None else ""
    size = abs(total)
    low, high = (number(size + side * Z95 * error, 3) for side in (-1, 1))
    text = f"{number(size, 3)} {'lower' if total > 0 else 'higher'} "
    text += f"in all from {point}{first} to {last}" if len(moved) > 1 else f"at {point}{first}"
    return f"{text} (95% interval {low} to {high})" if error > 0 else text


def _held_at(one: Input) -> float:
    values = own_values(one)
    if one.kind not in ("column", "square", "log"):
        return 0.0
    has_zero = np.mean(values == 0) >= _OFTEN or abs(values.mean()) < values.std() / 2
    return 0.0 if has_zero and one.kind != "log" else float(values[0])


def _label(one: Input, level: float) -> str:
    if one.column is None:
        proper = one.kind in ("holidays", "recurring") or one.name.startswith("easter")
        name = one.label if proper else one.label[0].lower() + one.label[1:]
        return (
            f"Without the effect of {name}"
            if one.kind in ("calendar", "recurring")
            else f"Without the {name}"
        )
    if one.kind == "category":
        return f"With '{one.column}' always at its commonest label"
    if one.kind == "log" or level:
        first = np.exp(level) if one.kind == "log" else level
        return f"With '{one.column}' held at its first value, {exact(first)}"
    return f"With '{one.column}' at 0"
