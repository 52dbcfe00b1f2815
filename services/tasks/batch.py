"""A file's series, each as a job of its own, so that the workers share them."""

from analytics.core.effort import meter
from analytics.core.errors import InputError
from analytics.forecasting.batch import outcome_of
from analytics.forecasting.batch_row import BatchRow
from analytics.forecasting.forecaster import ensemble_of
from analytics.settings import Settings
from services.library import Library
from services.store.jobs import as_json
from services.tasks import TASKS, Split, job_key


def split(library: Library, settings: Settings) -> Split:
    parts = []
    cautions: list[str] = []
    for part in library.each_series(settings, cautions.append):
        meter().spend(0)  # Reading many series takes time, and can be cancelled.
        parts.append(part)
    if not parts:
        raise InputError(
            "Every column of numbers is a regressor, so no series is left. Use fewer regressors.",
            "regressor",
        )
    return Split("batch-series", parts, cautions)


def one_series(library: Library, settings: Settings) -> BatchRow:
    """Forecast a series, and keep its models for another horizon and for the row's own page."""
    outcome = outcome_of(library.analysis(settings))
    analysis, results = outcome.analysis, library.store.results
    stage = "ensemble" if outcome.forecast.automatic else "fit"
    key = job_key(stage, analysis.settings)
    # A fallback that leaves out the regressors is of another reading than its settings describe.
    if analysis.settings.inputs.columns == settings.inputs.columns and results.get(key) is None:
        found = ensemble_of(analysis) if outcome.forecast.automatic else analysis.fit
        results.keep(key, settings.source.data, as_json(TASKS[stage].encode(found)))
    return outcome.row()
