"""A regressor's forecast from its own past, and what its errors do to the series' forecast."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np
from scipy.linalg import toeplitz

from analytics.analysis import Analysis, stage
from analytics.arima.fitting import Fit
from analytics.core.arrays import Floats
from analytics.core.errors import InputError
from analytics.core.series import Series
from analytics.forecasting.automatic import choose
from analytics.forecasting.members import Future, average
from analytics.forecasting.obvious import exact_pattern
from analytics.reading import Reading
from analytics.regressors.matrix import inputs_of, regressors_of
from analytics.regressors.terms import Input, Kind
from analytics.settings import Settings
from analytics.settings.inputs import DECLINED


@dataclass(frozen=True, eq=False)
class OwnForecast:
    """A column's forecast `values` to the end of the horizon, and the `model` that made them.

    `errors` has a row for each value, in logs for a log, and a column for each independent error.
    """

    values: Floats
    errors: Floats
    model: str


@dataclass(frozen=True)
class Column:
    """A column's known values. Equal values make equal columns, which then share a forecast."""

    name: str
    content: bytes
    series: Series = field(compare=False)

    @classmethod
    def of(cls, series: Series) -> Self:
        return cls(series.name, series.values.tobytes(), series)


@stage(("period", "second_period"))
def own_forecast(like: Analysis, known: Column, form: Kind, steps: int) -> OwnForecast | None:
    """The automatic forecast of a column, which ends in a value, with the seasons of `like`.

    None if it has none. A category has one only if its labels repeat exactly.
    """
    column = known.series
    options, seen = like.settings.preparation, column.values[~np.isnan(column.values)]
    switch = len(np.unique(seen)) <= 2
    # The few days on which a daily switch breaks its weekly pattern would pass for a long season.
    daily = switch and column.frequency in ("daily", "business-daily")
    settings = Settings().changed(
        {
            "transform": "log" if form == "log" else "none",
            "period": options.period,
            "holidays": DECLINED,
            "second_period": 1 if daily else options.second_period,
        }
    )
    own = Analysis(Reading(column, like.reading.period), settings)
    try:
        ensemble = exact_pattern(own) if form == "category" else choose(own)
    except InputError:
        ensemble = None
    if ensemble is None:
        return None
    chosen = ensemble.analysis
    inputs = inputs_of(chosen.reading, chosen.prepared, chosen.settings.inputs, steps)
    future = {name: values[-steps:] for name, values in regressors_of(inputs).items()}
    ahead = average(ensemble.members, steps, Future(future), estimated=True)
    values = ahead.median.round(9) if form == "category" else ahead.median
    values = np.clip(values, 0 if seen.min() >= 0 else None, seen.max() if switch else np.inf)
    model = ensemble.members[0].description if ahead.se.any() else "its exact pattern"
    return OwnForecast(values, ahead.error_root(), model)


def carried_errors(
    fit: Fit, inputs: Sequence[Input], forecasts: Mapping[str, OwnForecast], steps: int
) -> Floats:
    """For each step of the fit's forecast, what each of the columns' errors adds to it."""
    parts = [np.zeros((steps, 0))]
    for column, own in forecasts.items():
        count = len(own.values)
        effect = np.zeros((steps, count))
        for one in (one for one in inputs if one.column == column and one.kind != "category"):
            effect[-count:] += _sensitivity(fit, one, own)
        parts.append(effect @ own.errors)
    return np.hstack(parts)


def _sensitivity(fit: Fit, one: Input, own: OwnForecast) -> Floats:
    """The derivative of the series at each of the last steps in the column at each."""
    count, known = len(own.values), dict.fromkeys(one.names, 0.0) | fit.coefficients
    if one.transfer:
        return toeplitz(one.transfer.response(known, count), np.zeros(count))
    linear, *square = (known[name] for name in one.regressors)
    return np.eye(count, k=-one.lag) * (linear + 2 * sum(square) * own.values)


def last_steps(forecast: OwnForecast, count: int) -> OwnForecast:
    return replace(forecast, values=forecast.values[-count:], errors=forecast.errors[-count:])
