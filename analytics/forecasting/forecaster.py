"""From an analysis to its forecast."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from analytics.analysis import Analysis
from analytics.core.arrays import Floats
from analytics.core.cache import recall
from analytics.core.findings import Finding
from analytics.core.progress import Progress, unreported
from analytics.core.series import Series
from analytics.forecasting import cautions
from analytics.forecasting.automatic import choose
from analytics.forecasting.choice import Choice
from analytics.forecasting.distribution import Distribution
from analytics.forecasting.members import Member, average
from analytics.forecasting.result import Forecast
from analytics.forecasting.totals import check_grouping
from analytics.regressors import design
from analytics.regressors.columns import lagged_columns
from analytics.regressors.matrix import source_of
from analytics.settings import stages
from analytics.settings.forecast import MAX_HORIZON

_GRAVEST_FIRST = ("bad", "caution", "good", "info")


def forecast_of(analysis: Analysis, progress: Progress = unreported) -> Forecast:
    """The forecast from the model in the settings or, without one, from an automatic choice."""
    settings, prepared = analysis.settings, analysis.prepared
    check_grouping(prepared.original, settings.forecast.total_by)
    # Missing future values are refused before any time is spent on a search.
    _future(analysis, horizon_of(analysis))
    if settings.model.model is None:
        key = (choose, analysis.reading, *map(settings.value, stages.ADVICE))
        choice = recall(key, lambda: choose(analysis, progress))
    else:
        choice = Choice(analysis, (Member(prepared, analysis.fit),), analysis.fit.warnings)
    return forecast_by(choice, analysis)


def forecast_by(choice: Choice, analysis: Analysis) -> Forecast:
    """What the chosen models forecast, under the analysis's options."""
    options, horizon = analysis.settings.forecast, horizon_of(analysis)
    automatic = analysis.settings.model.model is None
    future = _future(choice.analysis.changed({"future": options.future}), horizon)
    distribution = distribution_of(analysis, choice.members, horizon, future)
    ahead = _ahead(analysis, horizon)
    notes = [
        *choice.notes,
        *(() if automatic else cautions.of_a_named_model(analysis, distribution, future)),
        *cautions.of_the_limits(analysis, distribution, ahead),
        *_regressor_notes(analysis, horizon),
    ]
    return Forecast(
        analysis.prepared.original,
        ahead,
        distribution,
        options,
        choice.members,
        automatic,
        choice.episodes,
        tuple(sorted(notes, key=lambda note: _GRAVEST_FIRST.index(note.tone))),
    )


def distribution_of(
    analysis: Analysis, members: Sequence[Member], horizon: int, future: Mapping[str, Floats]
) -> Distribution:
    """With the intervals and the floor that are set. A named model has R's unless it is told."""
    options, automatic = analysis.settings.forecast, analysis.settings.model.model is None
    estimated = options.interval == "estimated" if options.interval else automatic
    floor = options.floor
    if floor is None and automatic and cautions.never_negative(analysis):
        floor = 0.0
    distribution = average(members, horizon, future, estimated=estimated)
    return replace(distribution, floor=floor if isinstance(floor, float) else -math.inf)


def horizon_of(analysis: Analysis) -> int:
    """As given; or the regressors' trailing rows; or two short seasons, one long one, or ten."""
    period = analysis.prepared.period
    usual = 10 if period is None else 2 * period if period <= 24 else period
    return analysis.settings.forecast.horizon or _steps_in_file(analysis) or usual


def _future(analysis: Analysis, horizon: int) -> dict[str, Floats]:
    inputs, source = analysis.settings.inputs, analysis.settings.forecast.future
    regressors = design(analysis.reading, analysis.prepared, inputs, horizon, source)
    return {name: values[-horizon:] for name, values in regressors.items()}


def _ahead(analysis: Analysis, horizon: int) -> Series:
    """The steps ahead, with the file's own times and values as far as it has them."""
    series, stop = analysis.reading.series, analysis.prepared.offset + len(analysis.prepared.series)
    known = series.between(stop, stop + horizon)
    rest = series.following(np.full(horizon - len(known), np.nan))
    times = None if known.times is None else known.times.append(rest.times)
    return replace(known, values=np.r_[known.values, rest.values], times=times)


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
