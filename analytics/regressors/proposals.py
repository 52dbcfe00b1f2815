"""The events that an analysis's model leaves unexplained."""

from functools import partial

from analytics.analysis import Analysis
from analytics.arima.fitting import fit
from analytics.core.progress import Progress, unreported
from analytics.regressors.matrix import within
from analytics.regressors.outliers import Proposal, detect_events

MOST_SEARCHED = 20_000
"""Of a longer series only this many of the latest points are searched."""


def propose_events(analysis: Analysis, progress: Progress = unreported) -> tuple[Proposal, ...]:
    """Pulses, shifts and temporary changes for the analyst to accept, in order of date."""
    fitted, series = analysis.fit, analysis.prepared.series
    start = max(len(series) - MOST_SEARCHED, 0)
    regressors = within(fitted.regressors, start, len(series), fitted.fixed)
    series = series.between(start, len(series))
    refit = partial(
        fit,
        series.values,
        fitted.model,
        constant=fitted.constant,
        method=fitted.method,
        fixed=fitted.fixed,
    )
    return detect_events(series, regressors, refit, progress)
