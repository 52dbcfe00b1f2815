"""From an analysis to its forecast."""

from collections.abc import Sequence
from dataclasses import replace

from analytics.analysis import Analysis, stage
from analytics.core.findings import Action, Finding
from analytics.core.formatting import counted, listed
from analytics.forecasting import cautions
from analytics.forecasting.assumptions import assumptions_of
from analytics.forecasting.automatic import choose
from analytics.forecasting.bounds import bounds_of, check_ceiling
from analytics.forecasting.distribution import Distribution
from analytics.forecasting.ensemble import Ensemble
from analytics.forecasting.future_notes import held_columns, notes_on
from analytics.forecasting.future_regressors import future_regressors, horizon_of
from analytics.forecasting.members import Future, Member, average
from analytics.forecasting.result import Forecast
from analytics.forecasting.totals import check_grouping
from analytics.relations.drivers import steps_given
from analytics.settings import names_in, stages
from analytics.settings.inputs import InputOptions

_GRAVEST_FIRST = ("bad", "caution", "good", "info")
# The automatic choices that decide which steps lie ahead, and which columns are needed over them.
_NEED_A_FUTURE = set(names_in(InputOptions)) - {"event", "fourier", "calendar"}
_DISTRIBUTION = [name for name in stages.FORECAST if name not in ("level", "point")]


def forecast_of(analysis: Analysis) -> Forecast:
    """The forecast from the model in the settings or, without one, from an automatic choice."""
    settings, prepared = analysis.settings, analysis.prepared
    check_grouping(prepared.original, settings.forecast)
    # These are refused before any time is spent on a search.
    check_ceiling(analysis)
    future_regressors(analysis)
    if settings.model.model is not None:
        return forecast_by(_named(analysis), analysis)
    ensemble = ensemble_of(analysis)
    if settings.inputs.columns or not (taken := ensemble.analysis.settings.inputs.columns):
        return forecast_by(ensemble, analysis)
    # The columns that the automatic forecast took must be known throughout.
    given, horizon = min(steps_given(ensemble.analysis, x) for x in taken), horizon_of(analysis)
    if given >= horizon or not settings.forecast.horizon:
        return forecast_by(ensemble, analysis.changed({"horizon": min(given, horizon)}))
    without = ensemble_of(analysis.changed({"ignore_columns": True}))
    names = listed([f"'{column}'" for column in taken])
    text = (
        f"The file gives {names} for only {counted(given, 'step')} ahead, so the "
        "forecast does without regressors."
    )
    note = Finding(
        text, "caution", Action(f"Forecast {counted(given, 'step')}", {"horizon": given})
    )
    return forecast_by(replace(without, notes=(note, *without.notes)), analysis)


@stage(stages.ENSEMBLE, shared_as="ensemble")
def ensemble_of(analysis: Analysis) -> Ensemble:
    """The automatic forecast's models. The horizon, the level and the like do not change them."""
    return choose(analysis)


@stage(stages.FIT)
def _named(analysis: Analysis) -> Ensemble:
    """The named model, as an ensemble of one."""
    member = Member(analysis.prepared, analysis.fit)
    return Ensemble.of(analysis, analysis, (member,), *analysis.fit.warnings)


def forecast_by(ensemble: Ensemble, analysis: Analysis) -> Forecast:
    """Forecast with an ensemble's members, under the analysis's options."""
    options, automatic = analysis.settings.forecast, analysis.settings.model.model is None
    analysis = analysis.changed({x: y for x, y in ensemble.changes.items() if x in _NEED_A_FUTURE})
    regressors = future_regressors(analysis)
    inputs = regressors.inputs(ensemble.analysis.prepared, ensemble.analysis.settings.inputs)
    future, steps = regressors.future(inputs), regressors.ahead
    whole = _over_every_step(analysis, ensemble)
    ahead, distribution = steps, whole
    if len(regressors.kept) < len(steps):
        ahead, distribution = steps.at(regressors.kept), whole.at(regressors.kept)
    notes = [
        *ensemble.notes,
        *notes_on(analysis, regressors),
        *(() if automatic else cautions.of_a_named_model(analysis, whole, future)),
        *cautions.of_the_limits(analysis, distribution, ahead),
        *(caution for one in inputs for caution in one.cautions),
    ]
    return Forecast(
        ensemble.analysis.prepared.original,
        ahead,
        distribution,
        options,
        ensemble.members,
        automatic,
        ensemble.changes,
        ensemble.set_aside,
        tuple(sorted(notes, key=lambda note: _GRAVEST_FIRST.index(note.tone))),
        assumptions_of(analysis, regressors),
        held_columns(analysis, regressors),
        ensemble.notes,
        ensemble.analysis.settings.inputs.week_ends,
    )


@stage(_DISTRIBUTION)
def _over_every_step(analysis: Analysis, ensemble: Ensemble) -> Distribution:
    """The distribution over the whole horizon, holidays without values included."""
    regressors, chosen = future_regressors(analysis), ensemble.analysis
    future = regressors.future(regressors.inputs(chosen.prepared, chosen.settings.inputs))
    return distribution_of(analysis, ensemble.members, len(regressors.ahead), future)


def distribution_of(
    analysis: Analysis, members: Sequence[Member], horizon: int, future: Future
) -> Distribution:
    """Average the members, with the kind of interval and the bounds that are set.

    Unless it is set, a named model has plain intervals, as in R.
    """
    check_ceiling(analysis)
    options, automatic = analysis.settings.forecast, analysis.settings.model.model is None
    estimated = options.interval == "estimated" if options.interval else automatic
    distribution = average(members, horizon, future, estimated=estimated)
    floor, ceiling = bounds_of(analysis, distribution.transform)
    return replace(distribution, floor=floor, ceiling=ceiling)
