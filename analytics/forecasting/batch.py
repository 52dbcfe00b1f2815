"""The forecast of one series of a batch, with a fallback where the settings do not suit it."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from analytics.analysis import Analysis
from analytics.arima.diagnostics import fails_slightly, residuals_pass
from analytics.arima.notation import parse_model
from analytics.core.errors import InputError
from analytics.core.findings import Finding
from analytics.forecasting.accuracy import mean_of_known
from analytics.forecasting.automatic import UNAIDED
from analytics.forecasting.batch_row import BatchRow, Dates
from analytics.forecasting.bounds import never_negative
from analytics.forecasting.cautions import left_in
from analytics.forecasting.concerns import Concern, concerns_about
from analytics.forecasting.forecaster import forecast_of
from analytics.forecasting.result import Forecast
from analytics.preparation.spans import SpanOutside
from analytics.settings import Settings

_NOTHING_SET = UNAIDED | dict.fromkeys(
    ("leave_out", "total_by", "year_starts", "ceiling", "future", "future_values")
)
_ANY_PERIOD = 12  # A seasonal part may leave its period to each series.
# A row's sketch shows twice the horizon of the past, within what is legible and what is small.
_FEWEST_RECENT, _RECENT_PER_STEP, _MOST_RECENT = 36, 2, 400


@dataclass(frozen=True)
class Outcome:
    """A forecast and the analysis that gives it, whose settings differ after a `fallback`."""

    analysis: Analysis
    forecast: Forecast
    fallback: str | None = None

    def row(self) -> BatchRow:
        """Sum up the forecast as a row of the batch's table."""
        forecast, first = self.forecast, self.forecast.members[0]
        periods = first.prepared.periods
        passes = residuals_pass(first.fit, *periods)
        cautions = self.analysis.reading.cautions
        concerns = [Concern("fallback", self.fallback)] if self.fallback else []
        aside = forecast.set_aside if forecast.automatic else left_in(self.analysis)
        will_do = passes or fails_slightly(first.fit, *periods)
        concerns += concerns_about(forecast, cautions, will_do, aside)
        history, line = forecast.history, forecast.line
        recent = min(max(_FEWEST_RECENT, _RECENT_PER_STEP * len(line)), _MOST_RECENT)
        return BatchRow(
            forecast=forecast.record(),
            title=forecast.title,
            n=history.observed,
            residuals_pass=passes,
            mase=self._mase(),
            fallback=self.fallback,
            cautions={str(note): note.actions for note in cautions},
            concerns=tuple(concerns),
            opens=self._opens().changed({"data": None}).to_params(),
            recent=history.whole[-recent:],
            dates=Dates(
                ended=history.label(len(history) - 1),
                first=line.label(0),
                last=line.label(len(line) - 1),
                step=None if history.times is None else history.step,
                position=line.first_position,
                clock=line.clock,
            ),
        )

    def _mase(self) -> float:
        """The first model's one-step error within the sample, over the seasonal naive forecast's.

        Steps into or out of what was set aside do not count: only the model knew of it.
        """
        first = self.forecast.members[0]
        prepared, residuals = first.prepared, first.fit.residuals
        values, lag = prepared.original.values, prepared.period or 1
        start = len(values) - len(residuals)
        fitted = prepared.restore(prepared.series.values[start:] - residuals, start)
        errors, naive_errors = np.full((2, len(values)), np.nan)
        errors[start:], naive_errors[lag:] = values[start:] - fitted, values[lag:] - values[:-lag]
        for event in self.forecast.set_aside.shifts:
            effect = event.values(len(values))
            errors[event.index] = naive_errors[lag:][effect[lag:] != effect[:-lag]] = np.nan
        return mean_of_known(np.abs(errors)) / (mean_of_known(np.abs(naive_errors)) or np.nan)

    def _opens(self) -> Settings:
        """Give the settings under which the row's link shows this same forecast.

        They spell out the differences. Given a model alone, the page takes a period from it, which
        can alter the horizon.
        """
        settings = self.analysis.settings
        if self.forecast.automatic:
            return settings
        own = self.analysis.reconciled(overriding=True).settings.differencing
        return settings.changed({"diff": own.diff, "seasonal_diff": own.seasonal_diff})


def check_model(settings: Settings) -> None:
    """Refuse a mistyped model for the whole batch, since it is the fault of no one series."""
    if text := settings.model.model:
        parse_model(text, _ANY_PERIOD)


def outcome_of(analysis: Analysis) -> Outcome:
    """Forecast as asked, or else automatically with nothing set, or else by the last value."""
    check_model(analysis.settings)
    try:
        return Outcome(analysis, forecast_of(analysis))
    except SpanOutside as error:
        # A product that was launched after a lockdown has nothing to leave out.
        outcome = outcome_of(analysis.changed(error.actions[0].changes))
        notes = (*outcome.forecast.notes, Finding("A span that is left out misses this series."))
        return replace(outcome, forecast=replace(outcome.forecast, notes=notes))
    except InputError as error:
        unaided = _unaided(analysis)
        for used, other in (
            ("the automatic forecast, with nothing set", unaided),
            ("the last value", _random_walk(unaided)),
        ):
            with suppress(InputError):
                text = f"Fell back on {used}. {error}"
                forecast = forecast_of(other)
                notes = (Finding(text, "caution"), *forecast.notes)
                return Outcome(other, replace(forecast, notes=notes), text)
        raise


def _unaided(analysis: Analysis) -> Analysis:
    """Clear the settings for a fallback. A former regressor must not be taken for the series."""
    settings, guesses = analysis.settings, analysis.reading.survey.guesses
    guessed = settings.inputs.columns and settings.reading.column is None
    return analysis.changed(_NOTHING_SET | ({"column": guesses["column"]} if guessed else {}))


def _random_walk(unaided: Analysis) -> Analysis:
    """Set a random walk, with the intervals and the floor of an automatic forecast."""
    options = unaided.settings.forecast
    floor = 0 if options.floor is None and never_negative(unaided) else options.floor
    interval = options.interval or "estimated"
    return unaided.changed({"model": "(0,1,0)", "interval": interval, "floor": floor})
