"""The search for a model, under an analysis's settings."""

from analytics.analysis import Analysis
from analytics.core.progress import Progress, unreported
from analytics.regressors import design
from analytics.search import Suggestions, suggest


def suggestions_for(analysis: Analysis, progress: Progress = unreported) -> Suggestions:
    prepared, settings = analysis.prepared, analysis.settings
    return suggest(
        prepared.series.values,
        prepared.period,
        settings.differencing.diff,
        settings.differencing.seasonal_diff,
        regressors=design(analysis.reading, prepared, settings.inputs),
        progress=progress,
    )
