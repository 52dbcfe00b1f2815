"""What a batch says of each of its series."""

from dataclasses import replace
from typing import Any

import numpy as np

from analytics.analysis import Analysis
from analytics.arima.diagnostics import residuals_pass
from analytics.arima.notation import parse_model
from analytics.core.errors import InputError
from analytics.core.findings import Finding
from analytics.core.progress import Progress, unreported
from analytics.forecasting.accuracy import mase_scale, mean_of_known
from analytics.forecasting.automatic import UNAIDED
from analytics.forecasting.forecaster import forecast_by, forecast_of
from analytics.forecasting.obvious import exact_pattern, last_value
from analytics.forecasting.result import Forecast

_NOTHING_SET = UNAIDED | {"total_by": None}
_ANY_PERIOD = 12


def summarise(analysis: Analysis, progress: Progress = unreported) -> dict[str, Any]:
    """The forecast's record, with a verdict on its first model.

    `mase` is that model's one-step error within the sample, over the seasonal naive forecast's.
    `settings` open that model, if it was estimated. `fallback` says what was done, and why, for a
    series that could not be forecast as asked. `cautions` are the reader's.
    """
    # A mistyped model is the fault of no one series.
    if text := analysis.settings.model.model:
        parse_model(text, _ANY_PERIOD)
    try:
        forecast, fallback = forecast_of(analysis, progress), None
    except InputError as error:
        forecast, fallback = _fall_back(analysis.changed(_NOTHING_SET), error, progress)
    first = forecast.members[0]
    prepared, residuals = first.prepared, first.fit.residuals
    start = len(prepared.series) - len(residuals)
    fitted = prepared.restore(prepared.series.values[start:] - residuals, start)
    mae = mean_of_known(np.abs(prepared.original.values[start:] - fitted))
    opens = first.changes if first.is_estimated else {}
    return {
        **forecast.record(),
        "n": forecast.history.observed,
        "residuals_pass": residuals_pass(first.fit, prepared.period),
        "mase": mae / mase_scale(prepared.original.values, prepared.period),
        "settings": {**(_NOTHING_SET if fallback else {}), **opens},
        "fallback": fallback,
        "cautions": [str(note) for note in analysis.reading.cautions],
    }


def _fall_back(unaided: Analysis, error: InputError, progress: Progress) -> tuple[Forecast, str]:
    """The automatic forecast with nothing set or, failing that too, the last value."""
    try:
        forecast, used = forecast_of(unaided, progress), "the automatic forecast, with nothing set"
    except InputError:
        choice = exact_pattern(unaided) or last_value(unaided)
        forecast, used = forecast_by(choice, unaided), "the last value"
    text = f"Fell back on {used}. {error}"
    return replace(forecast, notes=(Finding(text, "caution"), *forecast.notes)), text
