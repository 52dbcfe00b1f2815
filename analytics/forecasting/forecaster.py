"""From an analysis to its forecast."""

from collections.abc import Iterator

import numpy as np

from analytics.advice.decisions.seasons import changes_for, describe_seasons
from analytics.advice.groundwork import missing_seasons
from analytics.analysis import Analysis
from analytics.core.cache import recall
from analytics.core.findings import Action, Finding
from analytics.core.progress import Progress, unreported
from analytics.forecasting.automatic import Choice, choose
from analytics.forecasting.members import Member, average
from analytics.forecasting.result import Forecast
from analytics.regressors import design
from analytics.regressors.columns import lagged_columns
from analytics.regressors.matrix import source_of
from analytics.settings import stages
from analytics.settings.forecast import MAX_HORIZON


def forecast_of(analysis: Analysis, progress: Progress = unreported) -> Forecast:
    """The forecast from the model in the settings or, without one, from an automatic choice."""
    settings, prepared = analysis.settings, analysis.prepared
    options = settings.forecast
    horizon = horizon_of(analysis)
    regressors = design(analysis.reading, prepared, settings.inputs, horizon, options.future)
    future = {name: values[-horizon:] for name, values in regressors.items()}
    automatic = settings.model.model is None
    if automatic:
        key = (choose, analysis.reading, *map(settings.value, stages.ADVICE))
        choice = recall(key, lambda: choose(analysis, progress))
    else:
        choice = Choice((Member(prepared, analysis.fit),), analysis.fit.warnings)
    distribution = average(choice.members, horizon, future)
    notes = [*choice.notes, *_season_notes(analysis), *_regressor_notes(analysis, horizon)]
    if not np.isfinite(distribution.interval(options.level)[1]).all():
        notes.append(_UNBOUNDED)
    return Forecast(
        prepared.original,
        distribution,
        options.point,
        options.level,
        choice.members,
        automatic,
        tuple(notes),
    )


def horizon_of(analysis: Analysis) -> int:
    """As given; or the regressors' trailing rows; or two short seasons, one long one, or ten."""
    period = analysis.prepared.period
    usual = 10 if period is None else 2 * period if period <= 24 else period
    return analysis.settings.forecast.horizon or _steps_in_file(analysis) or usual


_UNBOUNDED = Finding(
    "Undoing the transform leaves some of the intervals with no upper limit. "
    "A shorter horizon or the log would give them one.",
    "caution",
)


def _season_notes(analysis: Analysis) -> Iterator[Finding]:
    if analysis.settings.model.model is None and (seasons := missing_seasons(analysis)):
        text = f"{describe_seasons(seasons, analysis.prepared.period)} This forecast does without."
        yield Finding(text, "caution", Action("Allow for it", changes_for(seasons)))


def _steps_in_file(analysis: Analysis) -> int:
    """How far the file's trailing rows give every regressor, if they are to be used."""
    if analysis.settings.forecast.future == "last":
        return 0
    stop = analysis.prepared.offset + len(analysis.prepared.series)
    ahead = (
        np.flatnonzero(~np.isnan(source_of(analysis.reading, column)[stop:][:MAX_HORIZON]))
        for column in analysis.settings.inputs.regressor
    )
    return min((int(known[-1]) + 1 if len(known) else 0 for known in ahead), default=0)


def _regressor_notes(analysis: Analysis, horizon: int) -> Iterator[Finding]:
    terms = lagged_columns(analysis.settings.inputs)
    stop = analysis.prepared.offset + len(analysis.prepared.series)
    hold = analysis.settings.forecast.future == "last"
    for term in terms:
        source = source_of(analysis.reading, term.column)
        known = term.steps_known(source[:stop] if hold else source, stop, horizon)
        if known == horizon:
            yield Finding(f"The future values of '{term.name}' come from the file.")
        elif known:
            yield Finding(
                f"The file gives '{term.name}' for {known} of the {horizon} steps ahead. "
                "At the others it is held at its last value.",
                "info" if hold else "caution",
            )
        else:
            yield Finding(f"'{term.name}' is held at its last value.")
    if terms:
        yield Finding("The intervals take the regressors' future values as certain.")
