"""The size of each input's effect, in the modelled units."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from analytics.analysis import Analysis
from analytics.arima.estimation.transfer_results import is_at_the_edge
from analytics.arima.fitting import Fit
from analytics.core.arrays import Floats
from analytics.core.significance import TestResult, z_test
from analytics.correlation.acf import Z95
from analytics.heading import named
from analytics.regressors.calendars import WEEKEND_WEIGHT
from analytics.regressors.terms import Input

Coefficients = Mapping[str, float]
LOG_RISE = 0.1
"""The effect of a column in logs is quoted for a rise by this share, a round 10%."""
# The step of a numerical derivative, in standard errors.
_NUDGE = 1e-4


@dataclass(frozen=True, eq=False)
class Effect:
    """The estimated effect of an input on the series, with its standard `error`.

    `estimate` is for a rise of 1 in the regressor. People are told of a rise of `step`. For a
    transfer function or a gradual shift it is the gain, which is NaN if the effect never settles.
    With a square, it is the slope at the column's mean.
    """

    name: str
    label: str
    input: Input
    estimate: float
    error: float
    step: float = 1.0

    @property
    def lower(self) -> float:
        return self.estimate - Z95 * self.error

    @property
    def upper(self) -> float:
        return self.estimate + Z95 * self.error

    @property
    def test(self) -> TestResult | None:
        if not self.error > 0:
            return None
        return z_test(f"{self.name} has no effect", self.estimate / self.error)


def effects_of(analysis: Analysis) -> tuple[Effect, ...]:
    """The effects of every input but the Fourier terms, which are the series' own season."""
    inputs = (one for one in analysis.inputs if one.kind != "fourier")
    return tuple(effect for one in inputs for effect in _effects(analysis.fit, one))


def with_error(
    fit: Fit, names: Sequence[str], function: Callable[[Coefficients], Floats | float]
) -> tuple[Floats, Floats]:
    """A function of the named coefficients, and its standard error by the delta method."""
    value = np.asarray(function(fit.coefficients), float)
    rows = dict(zip(fit.coefficients, fit.spread, strict=True))
    total = np.zeros((*value.shape, fit.spread.shape[1]))
    free = [name for name in names if name not in fit.fixed]
    if not free or not all(fit.std_errors[name] > 0 for name in free):
        return value, np.full(value.shape, np.nan)
    for name in free:
        moved = fit.coefficients[name] + _NUDGE * fit.std_errors[name]
        rise = function(fit.coefficients | {name: moved}) - value
        total += (rise / (moved - fit.coefficients[name]))[..., None] * rows[name]
    return value, np.hypot.reduce(total, axis=-1)


def own_values(one: Input) -> Floats:
    """The values of an input's first regressor, without the gaps."""
    values = next(iter(one.regressors.values()))
    return values[~np.isnan(values)]


def event_name(one: Input, analysis: Analysis) -> str | None:
    """The analyst's name for an event, whose coefficient is called KIND_DATE."""
    names = named(analysis.settings, analysis.prepared.original)
    return names.get(one.name.replace("_", ":", 1)) if one.setting == "event" else None


def is_switch(one: Input) -> bool:
    """Whether a column is only ever off or on."""
    return one.kind == "column" and bool(np.isin(own_values(one), (0, 1)).all())


def _effects(fit: Fit, one: Input) -> Iterator[Effect]:
    for name, label in one.labels.items():
        step = 1 + WEEKEND_WEIGHT if one.name == "weekday" else 1.0
        yield Effect(name, label, one, fit.coefficients[name], fit.std_errors[name], step)
    if one.labels or not one.regressors:
        return
    first, *others = one.regressors
    estimate, error = fit.coefficients[first], fit.std_errors[first]
    if one.kind == "square":
        mean = own_values(one).mean()
        slope = with_error(fit, one.names, lambda c: c[first] + 2 * mean * c[others[0]])
        estimate, error = map(float, slope)
    elif (transfer := one.transfer) and one.kind != "decay":
        gain = with_error(fit, transfer.weights + transfer.rates, transfer.gain)
        estimate, error = (math.nan,) * 2 if is_at_the_edge(fit, transfer) else map(float, gain)
    yield Effect(one.name, one.label, one, estimate, error, _step(one))


def _step(one: Input) -> float:
    """A round rise that is near the column's standard deviation."""
    if one.kind == "log":
        return math.log1p(LOG_RISE)
    if one.column is None or is_switch(one) or not (spread := own_values(one).std()) > 0:
        return 1.0
    return 1.0 if 0.5 <= spread < 30 else 10.0 ** math.floor(math.log10(2 * spread))
