"""The steps ahead, and where the regressors' values over them come from."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from analytics.analysis import Analysis
from analytics.core.arrays import Floats, Integers
from analytics.core.cache import recall
from analytics.core.errors import InputError
from analytics.core.findings import Action, Finding
from analytics.core.series import Series
from analytics.forecasting.members import Future
from analytics.forecasting.own_forecasts import (
    OwnForecast,
    carried_errors,
    last_steps,
    own_forecast,
)
from analytics.forecasting.typed_values import typed_values
from analytics.preparation.prepare import Prepared
from analytics.reading import Reading
from analytics.regressors.columns import lagged
from analytics.regressors.holiday_terms import days_of
from analytics.regressors.matrix import inputs_of, regressors_of
from analytics.regressors.terms import Input
from analytics.regressors.timeline import joined, steps_ahead, trading_steps
from analytics.settings.forecast import MAX_HORIZON
from analytics.settings.inputs import InputOptions

_FORECAST_IT = Action("Forecast them from their past", {"future": "forecast"})


@dataclass(frozen=True, eq=False)
class Outlook:
    """`reading` has the columns' values as far as they are given or `forecast`.

    Of the steps `ahead`, those `kept` are shown. The others are an exchange's holidays.
    """

    reading: Reading
    ahead: Series
    kept: Integers
    forecasts: Mapping[str, OwnForecast]

    def inputs(self, prepared: Prepared, options: InputOptions, extra: int = 0) -> Sequence[Input]:
        """Over a range that ends `extra` points early, and on to the end of the horizon."""
        return inputs_of(self.reading, prepared, options, len(self.ahead) + extra)

    def future(self, inputs: Sequence[Input], extra: int = 0) -> Future:
        steps = len(self.ahead) + extra
        regressors = {name: values[-steps:] for name, values in regressors_of(inputs).items()}
        errors = partial(carried_errors, inputs=inputs, forecasts=self.forecasts, steps=steps)
        return Future(regressors, errors if self.forecasts else None)


def horizon_of(analysis: Analysis) -> int:
    """As given; or as far as the regressors go; or two short seasons, one long one, or ten."""
    period = analysis.prepared.period
    usual = 10 if period is None else 2 * period if period <= 24 else period
    return analysis.settings.forecast.horizon or _steps_given(analysis) or usual


def outlook_of(analysis: Analysis) -> Outlook:
    """From the end of the range, over the horizon."""
    kept = _open_steps(analysis, horizon_of(analysis))
    given = _given(analysis)
    if analysis.settings.forecast.future == "file":
        for column, known in _steps_known(analysis, given, kept).items():
            if known < len(kept):
                raise InputError(
                    f"The file gives '{column}' for {known} of the {len(kept)} steps ahead. Add "
                    "its future values in rows after the series ends, shorten the horizon, or "
                    "hold it at its last value.",
                    "future",
                    [Action("Hold it at its last value", {"future": None}), _FORECAST_IT],
                )
    return _outlook(analysis, analysis.prepared, given, kept)


def past_outlook(analysis: Analysis, prepared: Prepared, horizon: int) -> Outlook:
    """From the end of an earlier range, knowing nothing later unless that is allowed."""
    stop = None if analysis.settings.backtest.known_regressors else _stop(prepared)
    given = {name: values[:stop] for name, values in analysis.reading.regressors.items()}
    return _outlook(analysis, prepared, given, np.arange(horizon))


def notes_on(analysis: Analysis, outlook: Outlook) -> Iterator[Finding]:
    """Where each column's values come from, and what was skipped."""
    options, horizon = analysis.settings.forecast, len(outlook.kept)
    typed = typed_values(options.future_values, analysis.reading)
    steps_known = _steps_known(analysis, _given(analysis), outlook.kept)
    held: list[str] = []
    for column, known in steps_known.items():
        source = "are as given" if column in typed else "come from the file"
        some = f"'{column}' is known for {known} of the {horizon} steps ahead. After that it"
        subject = some if known else f"'{column}'"
        if known == horizon:
            yield Finding(f"The future values of '{column}' {source}.")
        elif own := outlook.forecasts.get(column):
            yield Finding(
                f"{subject} is forecast from its own past, by {own.model}."
                + " The intervals allow for its errors." * bool(own.errors.any())
            )
        else:
            text, varies = _held(analysis, outlook, column, subject)
            held += [text] * varies
            yield from [Finding(text)] * (not varies)
    if held:
        tried = options.future == "forecast"
        yield Finding(
            f"{' '.join(held)} The ups and downs that this leaves out vanish from the forecast, "
            "and its intervals do not allow for them. Give the future values"
            + (", since the past gives no forecast of them." if tried else ", or forecast them."),
            "caution",
            None if tried else _FORECAST_IT,
        )
    if steps_known.keys() - outlook.forecasts.keys():
        which = "other " * bool(outlook.forecasts)
        yield Finding(f"The intervals take the {which}regressors' future values as certain.")
    if len(outlook.ahead) > horizon:
        days = len(np.unique(np.delete(days_of(outlook.ahead), outlook.kept)))
        yield Finding(f"The forecast skips {days} of the exchange's holidays.")


def _held(analysis: Analysis, outlook: Outlook, column: str, subject: str) -> tuple[str, bool]:
    """A sentence, and whether the column varies. A switch thrown once is meant to stay."""
    values = outlook.reading.regressors[column][: _stop(analysis.prepared) + len(outlook.ahead)]
    values, levels = values[~np.isnan(values)], analysis.reading.levels.get(column)
    last = f"'{levels[int(values[-1])]}'" if levels else f"{values[-1]:,.6g}"
    varies = bool(np.count_nonzero(np.diff(values)) > 1)
    return f"{subject} is held at its last value, {last}.", varies


def _outlook(
    analysis: Analysis, prepared: Prepared, given: Mapping[str, Floats], kept: Integers
) -> Outlook:
    reading, settings, stop = analysis.reading, analysis.settings, _stop(prepared)
    ahead = steps_ahead(reading, prepared, settings.inputs.holidays, int(kept[-1]) + 1)
    columns, forecasts = dict(given), {}
    end, to_forecast = stop + len(ahead), settings.forecast.future == "forecast"
    for column, first in _first_uses(analysis).items() if to_forecast else ():
        values = np.r_[given[column], np.full(end, np.nan)][:end]
        known = int(np.flatnonzero(~np.isnan(values)).max(initial=-1)) + 1
        if 0 < known < end - first.lag:
            whole = joined(reading.series.between(0, stop), ahead)
            past = replace(whole, name=column, values=values).between(0, known)
            seasons = settings.preparation.period, settings.preparation.second_period
            key = (own_forecast, reading, column, past.values.tobytes(), first.kind, end, seasons)
            own = recall(key, partial(own_forecast, past, analysis, first.kind, end - known))
            if own is None:
                continue
            forecasts[column] = own = last_steps(own, end - max(known, stop))
            values[-len(own.values) :] = own.values
            columns[column] = values
    return Outlook(replace(reading, regressors=columns), ahead, kept, forecasts)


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


def _steps_known(analysis: Analysis, given: Mapping[str, Floats], kept: Integers) -> dict[str, int]:
    """For how many of the steps each column is known, at its shortest lag."""
    stop, end = _stop(analysis.prepared), _stop(analysis.prepared) + int(kept[-1]) + 1
    return {
        column: int(np.count_nonzero(~np.isnan(lagged(given[column], one.lag, stop, end)[kept])))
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
    holidays = analysis.settings.inputs.holidays
    return trading_steps(analysis.reading, analysis.prepared, holidays, count)


def _stop(prepared: Prepared) -> int:
    return prepared.offset + len(prepared.series)
