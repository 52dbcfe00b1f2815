"""The steps ahead, and where the regressors' values over them come from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from analytics.analysis import Analysis
from analytics.core.arrays import Booleans, Floats, Integers
from analytics.core.days import has_days, steps_in_words
from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.core.formatting import counted
from analytics.core.origin import origin
from analytics.core.series import Series
from analytics.forecasting.members import Future
from analytics.forecasting.own_forecasts import (
    Column,
    OwnForecast,
    carried_errors,
    last_steps,
    own_forecast,
)
from analytics.forecasting.typed_values import typed_values
from analytics.preparation.prepare import Prepared
from analytics.reading import Reading
from analytics.regressors.columns import lagged
from analytics.regressors.matrix import inputs_of, regressors_of, shut_steps
from analytics.regressors.terms import Input
from analytics.regressors.timeline import carried_over_holidays, joined, steps_ahead, trading_steps
from analytics.settings.forecast import MAX_HORIZON
from analytics.settings.inputs import InputOptions

FORECAST_THEM = Action("Forecast them from their past", {"future": "forecast"})


@dataclass(frozen=True, eq=False)
class FutureRegressors:
    """The steps `ahead`, and a `reading` with the columns' values as far as given or forecast.

    Only the steps that are `kept` are shown. The others are holidays without values.
    """

    reading: Reading
    ahead: Series
    kept: Integers
    forecasts: Mapping[str, OwnForecast]

    def inputs(self, prepared: Prepared, options: InputOptions, extra: int = 0) -> Sequence[Input]:
        """The inputs over a range that ends `extra` points early, and on through the horizon."""
        return inputs_of(self.reading, prepared, options, len(self.ahead) + extra)

    def future(self, inputs: Sequence[Input], extra: int = 0) -> Future:
        steps = len(self.ahead) + extra
        regressors = {name: values[-steps:] for name, values in regressors_of(inputs).items()}
        errors = partial(carried_errors, inputs=inputs, forecasts=self.forecasts, steps=steps)
        shut = shut_steps(inputs)
        return Future(
            regressors, errors if self.forecasts else None, None if shut is None else shut[-steps:]
        )


def horizon_of(analysis: Analysis) -> int:
    """The number of steps to forecast.

    It is as given; or as far as the regressors go; or two short seasons, one long one, or ten.
    """
    period = analysis.prepared.period
    usual = 10 if period is None else 2 * period if period <= 24 else period
    return analysis.settings.forecast.horizon or _steps_given(analysis) or usual


def future_regressors(analysis: Analysis) -> FutureRegressors:
    """Continue the regressors from the end of the range, over the horizon."""
    kept = _open_steps(analysis, horizon_of(analysis))
    given = _given(analysis)
    if analysis.settings.forecast.future == "file":
        for column, steps in steps_known(analysis, kept).items():
            if (known := int(steps.sum())) < len(kept):
                raise InputError(
                    f"The {origin()} gives '{column}' for {known} of the "
                    f"{counted(len(kept), 'step')} ahead. Add its future values in rows after the "
                    "series ends, shorten the horizon, or hold it at its last value.",
                    "future",
                    [Action("Hold it at its last value", {"future": None}), FORECAST_THEM],
                )
    return _continued(analysis, analysis.prepared, given, kept)


def future_regressors_at_origin(
    analysis: Analysis, prepared: Prepared, horizon: int
) -> FutureRegressors:
    """Continue the regressors from a past origin, with later values only if declared known."""
    stop = None if analysis.settings.backtest.known_regressors else _stop(prepared)
    given = {name: values[:stop] for name, values in analysis.reading.regressors.items()}
    return _continued(analysis, prepared, given, np.arange(horizon))


def _continued(
    analysis: Analysis, prepared: Prepared, given: Mapping[str, Floats], kept: Integers
) -> FutureRegressors:
    reading, settings, stop = analysis.reading, analysis.settings, _stop(prepared)
    ahead = steps_ahead(reading, prepared, settings.inputs.place, int(kept[-1]) + 1)
    columns, forecasts = dict(given), {}
    end, to_forecast = stop + len(ahead), settings.forecast.future == "forecast"
    for column, first in _first_uses(analysis).items() if to_forecast else ():
        values = np.r_[given[column], np.full(end, np.nan)][:end]
        known = int(np.flatnonzero(~np.isnan(values)).max(initial=-1)) + 1
        if known < end - first.lag and varies(values):
            whole = joined(reading.series.between(0, stop), ahead)
            past = replace(whole, name=column, values=values).between(0, known)
            own = own_forecast(analysis, Column.of(past), first.kind, end - known)
            if own is None:
                continue
            forecasts[column] = own = last_steps(own, end - max(known, stop))
            values[-len(own.values) :] = own.values
            columns[column] = values
    return FutureRegressors(replace(reading, regressors=columns), ahead, kept, forecasts)


def _given(analysis: Analysis) -> dict[str, Floats]:
    """Each column as far as the file is to be used, with any typed values laid over it."""
    options, stop = analysis.settings.forecast, _stop(analysis.prepared)
    end = stop if options.future == "last" else None
    given = {name: values[:end] for name, values in analysis.reading.regressors.items()}
    for column, typed in typed_values(options.future_values, analysis.reading).items():
        at = stop + _open_steps(analysis, len(typed))
        more = max(at.max(initial=0) + 1 - len(given[column]), 0)
        given[column] = np.r_[given[column], np.full(more, np.nan)]
        given[column][at] = typed
    return given


def _steps_given(analysis: Analysis) -> int:
    """How far every regressor's future values go."""
    stop, given = _stop(analysis.prepared), _given(analysis)
    ahead = (
        np.flatnonzero(~np.isnan(given[column][stop:][:MAX_HORIZON])).max(initial=-1) + 1
        for column in analysis.settings.inputs.columns
    )
    steps = int(min(ahead, default=0))
    return int(np.count_nonzero(_open_steps(analysis, steps) < steps))


def varies(values: Floats) -> bool:
    """Whether a column has changed more than once. A switch thrown once is meant to stay."""
    return bool(np.count_nonzero(np.diff(values[~np.isnan(values)])) > 1)


def steps_known(analysis: Analysis, kept: Integers) -> dict[str, Booleans]:
    """For each column, which of the steps ahead have a given value at its shortest lag."""
    stop, steps = _stop(analysis.prepared), int(kept[-1]) + 1
    reading = replace(analysis.reading, regressors=_given(analysis))
    holidays = analysis.settings.inputs.place
    given = carried_over_holidays(reading, analysis.prepared, holidays, steps).regressors
    return {
        column: ~np.isnan(lagged(given[column], one.lag, stop, stop + steps)[kept])
        for column, one in _first_uses(analysis).items()
    }


def _first_uses(analysis: Analysis) -> dict[str, Input]:
    """Each column's input at the shortest lag."""
    first: dict[str, Input] = {}
    for one in analysis.inputs:
        if one.column is not None and one.lag < first.setdefault(one.column, one).lag:
            first[one.column] = one
    return first


def _open_steps(analysis: Analysis, count: int) -> Integers:
    settings = analysis.settings
    closed = np.array((settings.forecast.closed_on or "").split(), "M8[D]")
    if len(closed) and not has_days(analysis.prepared.original):
        raise InputError(
            "Only a forecast of days or less can skip dates, and this series has "
            f"{steps_in_words(analysis.prepared.original)}. Clear them.",
            "closed_on",
            [Action("Clear them", {"closed_on": None})],
        )
    return trading_steps(analysis.reading, analysis.prepared, settings.inputs, count, closed)


def _stop(prepared: Prepared) -> int:
    return prepared.offset + len(prepared.series)
