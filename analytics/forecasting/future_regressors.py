"""The steps ahead, and where the regressors' values over them come from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from analytics.analysis import Analysis
from analytics.core.arrays import Booleans, Floats, Integers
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
from analytics.forecasting.steps import open_steps, stop_of
from analytics.forecasting.typed_values import Values, typed_values
from analytics.preparation.prepare import Prepared
from analytics.reading import Reading
from analytics.regressors.columns import lagged
from analytics.regressors.matrix import inputs_of, regressors_of, shut_steps
from analytics.regressors.terms import Input
from analytics.regressors.timeline import carried_over_holidays, joined, steps_ahead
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

    It is as given; or as far as the regressors go, with their delays; or two short seasons, one
    long one, or ten.
    """
    period = analysis.prepared.period
    usual = 10 if period is None else 2 * period if period <= 24 else period
    return analysis.settings.forecast.horizon or _steps_covered(analysis) or usual


def future_regressors(analysis: Analysis) -> FutureRegressors:
    """Continue the regressors from the end of the range, over the horizon."""
    kept = open_steps(analysis, horizon_of(analysis))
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
    return _continued(analysis, analysis.prepared, _from_the_file(analysis), kept, _typed(analysis))


def future_regressors_at_origin(
    analysis: Analysis, prepared: Prepared, horizon: int
) -> FutureRegressors:
    """Continue the regressors from a past origin, with later values only if declared known."""
    stop = None if analysis.settings.backtest.known_regressors else stop_of(prepared)
    given = {name: values[:stop] for name, values in analysis.reading.regressors.items()}
    return _continued(analysis, prepared, given, np.arange(horizon), {})


def _continued(
    analysis: Analysis,
    prepared: Prepared,
    given: Mapping[str, Floats],
    kept: Integers,
    typed: Mapping[str, Values],
) -> FutureRegressors:
    reading, settings, stop = analysis.reading, analysis.settings, stop_of(prepared)
    ahead = steps_ahead(reading, prepared, settings.inputs.place, int(kept[-1]) + 1)
    columns, forecasts = _overlaid(given, typed), {}
    end, to_forecast = stop + len(ahead), settings.forecast.future == "forecast"
    for column, first in first_uses(analysis).items() if to_forecast else ():
        values = np.r_[columns[column], np.full(end, np.nan)][:end]
        # Past the file's values, the forecast starts at the first step for which none is typed.
        later = stop + kept[stop + kept >= _reach(given[column][:end])]
        known = _reach(values[: later[np.isnan(values[later])].min(initial=end)])
        if known < end - first.lag and varies(values[:known]):
            whole = joined(reading.series.between(0, stop), ahead)
            past = replace(whole, name=column, values=values).between(0, known)
            own = own_forecast(analysis, Column.of(past), first.kind, end - known)
            if own is None:
                continue
            own = last_steps(own, end - max(known, stop))
            last = values[-len(own.values) :]
            is_open = np.isnan(last)
            last[is_open] = own.values[is_open]
            forecasts[column] = replace(own, values=last, errors=own.errors * is_open[:, None])
            columns[column] = values
    return FutureRegressors(replace(reading, regressors=columns), ahead, kept, forecasts)


def _from_the_file(analysis: Analysis) -> dict[str, Floats]:
    """Each column as far as the file is to be used."""
    end = stop_of(analysis.prepared) if analysis.settings.forecast.future == "last" else None
    return {name: values[:end] for name, values in analysis.reading.regressors.items()}


def _typed(analysis: Analysis) -> dict[str, Values]:
    """The typed values that lie ahead. The others must not alter the past that is fitted."""
    typed, stop = typed_values(analysis), stop_of(analysis.prepared)
    for error in typed.refused.values():
        raise InputError(str(error), error.setting, error.actions)
    return {
        column: {at: value for at, value in values.items() if at >= stop}
        for column, values in typed.values.items()
    }


def _overlaid(given: Mapping[str, Floats], typed: Mapping[str, Values]) -> dict[str, Floats]:
    columns = dict(given)
    for name, values in typed.items():
        more = max(max(values, default=0) + 1 - len(given[name]), 0)
        columns[name] = np.r_[given[name], np.full(more, np.nan)]
        columns[name][list(values)] = list(values.values())
    return columns


def _given(analysis: Analysis) -> dict[str, Floats]:
    return _overlaid(_from_the_file(analysis), _typed(analysis))


def _reach(values: Floats) -> int:
    """The index after the last value."""
    return int(np.flatnonzero(~np.isnan(values)).max(initial=-1)) + 1


def _steps_covered(analysis: Analysis) -> int:
    """How far every regressor's values go, given that each acts after its delay.

    It is 0 if a column has no future values, and may be held or forecast instead.
    """
    stop, given, covered = stop_of(analysis.prepared), _given(analysis), []
    for column, first in first_uses(analysis).items():
        known = _reach(given[column][stop:][:MAX_HORIZON])
        may_fill = analysis.settings.forecast.future != "file"
        covered.append(min(known + first.lag, MAX_HORIZON) if known or not may_fill else 0)
    steps = min(covered, default=0)
    return int(np.count_nonzero(open_steps(analysis, steps) < steps))


def varies(values: Floats) -> bool:
    """Whether a column has changed more than once. A switch thrown once is meant to stay."""
    return bool(np.count_nonzero(np.diff(values[~np.isnan(values)])) > 1)


def steps_known(analysis: Analysis, kept: Integers) -> dict[str, Booleans]:
    """For each column, which of the steps ahead have a given value at its shortest lag."""
    stop, steps = stop_of(analysis.prepared), int(kept[-1]) + 1
    reading = replace(analysis.reading, regressors=_given(analysis))
    holidays = analysis.settings.inputs.place
    given = carried_over_holidays(reading, analysis.prepared, holidays, steps).regressors
    return {
        column: ~np.isnan(lagged(given[column], one.lag, stop, stop + steps)[kept])
        for column, one in first_uses(analysis).items()
    }


def first_uses(analysis: Analysis) -> dict[str, Input]:
    """Each column's input at the shortest lag."""
    first: dict[str, Input] = {}
    for one in analysis.inputs:
        if one.column is not None and one.lag < first.setdefault(one.column, one).lag:
            first[one.column] = one
    return first
