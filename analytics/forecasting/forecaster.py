"""From an analysis to its forecast."""

import math
from collections.abc import Sequence
from dataclasses import replace

from analytics.analysis import Analysis
from analytics.core.cache import recall
from analytics.core.effort import meter
from analytics.core.progress import Progress, unreported
from analytics.forecasting import cautions
from analytics.forecasting.automatic import choose
from analytics.forecasting.choice import Choice
from analytics.forecasting.distribution import Distribution
from analytics.forecasting.members import Future, Member, average
from analytics.forecasting.outlook import outlook_of
from analytics.forecasting.outlook_notes import notes_on
from analytics.forecasting.result import Forecast
from analytics.forecasting.totals import check_grouping
from analytics.settings import stages

_GRAVEST_FIRST = ("bad", "caution", "good", "info")
_DISTRIBUTION = [name for name in stages.FORECAST if name not in ("level", "point")]


def forecast_of(analysis: Analysis, progress: Progress = unreported) -> Forecast:
    """The forecast from the model in the settings or, without one, from an automatic choice."""
    settings, prepared = analysis.settings, analysis.prepared
    check_grouping(prepared.original, settings.forecast.total_by)
    # Missing future values are refused before any time is spent on a search.
    outlook_of(analysis)
    if settings.model.model is None:
        choice = choice_of(analysis, progress)
    else:
        choice = Choice.of(
            analysis, analysis, (Member(prepared, analysis.fit),), *analysis.fit.warnings
        )
    return forecast_by(choice, analysis)


def choice_of(analysis: Analysis, progress: Progress = unreported) -> Choice:
    """The automatic choice. The horizon, the level and the like are no part of its key."""
    key = (choose, analysis.reading, *map(analysis.settings.value, stages.ADVICE))
    return recall(
        key, lambda: meter().share("choice", analysis, lambda: choose(analysis, progress))
    )


def forecast_by(choice: Choice, analysis: Analysis) -> Forecast:
    """What the chosen models forecast, under the analysis's options."""
    options, automatic = analysis.settings.forecast, analysis.settings.model.model is None
    outlook = outlook_of(analysis)
    inputs = outlook.inputs(choice.analysis.prepared, choice.analysis.settings.inputs)
    future, steps = outlook.future(inputs), outlook.ahead
    key = (analysis.reading, *map(analysis.settings.value, _DISTRIBUTION))
    whole = recall(
        (distribution_of, *(member.fit for member in choice.members), *key),
        lambda: distribution_of(analysis, choice.members, len(steps), future),
    )
    ahead, distribution = steps, whole
    if len(outlook.kept) < len(steps):
        ahead, distribution = steps.at(outlook.kept), whole.at(outlook.kept)
    notes = [
        *choice.notes,
        *(() if automatic else cautions.of_a_named_model(analysis, whole, future)),
        *cautions.of_the_limits(analysis, distribution, ahead),
        *notes_on(analysis, outlook),
        *(caution for one in inputs for caution in one.cautions),
    ]
    return Forecast(
        choice.analysis.prepared.original,
        ahead,
        distribution,
        options,
        choice.members,
        automatic,
        choice.changes,
        choice.set_aside,
        tuple(sorted(notes, key=lambda note: _GRAVEST_FIRST.index(note.tone))),
    )


def distribution_of(
    analysis: Analysis, members: Sequence[Member], horizon: int, future: Future
) -> Distribution:
    """With the intervals and the floor that are set. A named model has R's unless it is told."""
    options, automatic = analysis.settings.forecast, analysis.settings.model.model is None
    estimated = options.interval == "estimated" if options.interval else automatic
    floor = options.floor
    if floor is None and automatic and cautions.never_negative(analysis):
        floor = 0.0
    distribution = average(members, horizon, future, estimated=estimated)
    return replace(distribution, floor=floor if isinstance(floor, float) else -math.inf)
