"""What a batch says of each of its series."""

from typing import Any

import numpy as np

from analytics.analysis import Analysis
from analytics.arima.diagnostics import residuals_pass
from analytics.core.progress import Progress, unreported
from analytics.forecasting import forecast_of
from analytics.forecasting.accuracy import mase_scale


def summarise(analysis: Analysis, progress: Progress = unreported) -> dict[str, Any]:
    """The forecast's record, with a verdict on its first model.

    `mase` is that model's one-step error within the sample, over the seasonal naive forecast's.
    `settings` open that model.
    """
    forecast = forecast_of(analysis, progress)
    first = forecast.members[0]
    prepared, residuals = first.prepared, first.fit.residuals
    start = len(prepared.series) - len(residuals)
    fitted = prepared.restore(prepared.series.values[start:] - residuals, start)
    errors = np.abs(prepared.original.values[start:] - fitted)
    return {
        **forecast.record(),
        "n": forecast.history.observed,
        "residuals_pass": residuals_pass(first.fit, prepared.period),
        "mase": float(np.nanmean(errors)) / mase_scale(prepared.original.values, prepared.period),
        "settings": first.changes,
    }
