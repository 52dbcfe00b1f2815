"""All the groundwork at once, for a forecast that cannot wait for the analyst to take each step.

A lockdown or a mistyped value misleads the choice of transform and differences. The steps must
live with that, since none may undo another. Here both are chosen with such episodes set aside.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from analytics.advice.decisions.seasons import Season
from analytics.advice.decisions.transform import TransformDecision
from analytics.advice.groundwork import (
    differences_for,
    given_differences,
    missing_seasons,
    transform_for,
    with_seasons,
    with_transform,
)
from analytics.advice.models import first_fits
from analytics.analysis import Analysis
from analytics.core.errors import InputError
from analytics.regressors.episodes import Episode, Estimates, events_of, first_look, second_look
from analytics.settings.inputs import MAX_EVENTS

# With so many points a few episodes do not decide the transform, and choosing again is slow.
_TOO_LONG_TO_SWAY = 1000


@dataclass(frozen=True, eq=False)
class Settled:
    """`analysis` has the `seasons`, the transform and the `episodes`, and awaits a model.

    `transform` is None where the analyst chose it. `lags` has the lag of each difference, and
    `first` is the first model for them. With two periods each trial fit is slow, so there is no
    first model, and no regular difference unless one was given.
    """

    analysis: Analysis
    seasons: tuple[Season, ...]
    transform: TransformDecision | None
    lags: tuple[int, ...]
    first: Estimates | None
    episodes: tuple[Episode, ...]


def settle(analysis: Analysis) -> Settled:
    """What the settings leave open is chosen; a transform or differences that they give hold."""
    seasons, seasonal = missing_seasons(analysis), with_seasons(analysis)
    seeks = not analysis.settings.advice.keep_outliers
    settled = judged = with_transform(seasonal)
    transform = transform_for(seasonal) if analysis.settings.preparation.transform is None else None
    name = settled.prepared.transform.name
    first = first_look(settled.prepared, settled.regressors) if seeks else ()
    if first:
        tamed = _mended(settled, first).changed({"transform": None if transform else name})
        sways = transform and len(settled.prepared.series) < _TOO_LONG_TO_SWAY
        if sways and _applies(seasonal, afresh := transform_for(tamed)):
            transform, settled = afresh, seasonal.changed({"transform": afresh.name})
        judged = tamed.changed({"transform": settled.prepared.transform.name})
    given, two = given_differences(seasonal), bool(settled.prepared.second_period)
    decision = differences_for(judged, {1: 0} | given if two else given)
    # A shift that stands in for a difference stays, gross or not.
    found = [Episode((decision.shift,))] if decision.shift else []
    model: Estimates | None = None
    if decision.trials and not found:
        model = decision.trials[decision.diff]
    elif not two:
        model = first_fits(with_episodes(judged, found), decision.lags)[0]
    if seeks:
        base = with_episodes(settled, found)
        found += second_look(base.prepared, base.regressors, model, first) if model else first
    episodes = tuple(sorted(_affordable(settled, found), key=lambda one: one.events[0].index))
    settled = with_episodes(settled, episodes)
    return Settled(settled, seasons, transform, decision.lags, model, episodes)


def with_episodes(analysis: Analysis, episodes: Sequence[Episode]) -> Analysis:
    """The analysis with an event for each point of these episodes, after its own."""
    added = map(str, events_of(_affordable(analysis, episodes)))
    return analysis.changed({"event": [*analysis.settings.inputs.event, *added]})


def _affordable(analysis: Analysis, episodes: Sequence[Episode]) -> Sequence[Episode]:
    """The latest, as many as the limit on events allows."""
    while len(events_of(episodes)) + len(analysis.settings.inputs.event) > MAX_EVENTS:
        episodes = episodes[1:]
    return episodes


def _mended(analysis: Analysis, episodes: Sequence[Episode]) -> Analysis:
    """With the values that the runs displaced, and events for the shifts."""
    series, prepared = analysis.reading.series, analysis.prepared
    values, modelled = series.values.copy(), prepared.series.values.copy()
    for run in (episode for episode in episodes if not episode.is_shift):
        at = [event.index for event in run.events]
        modelled[at] -= run.sizes
        values[prepared.offset :][at] = prepared.restore(modelled)[at]
    reading = replace(analysis.reading, series=series.with_values(values))
    mended = replace(analysis, reading=reading).changed({"period": prepared.period or 1})
    return with_episodes(mended, [episode for episode in episodes if episode.is_shift])


def _applies(analysis: Analysis, transform: TransformDecision) -> bool:
    """A zero that was typed for a missing value rules out logs, even once it is set aside."""
    try:
        return bool(analysis.changed({"transform": transform.name}).prepared)
    except InputError:
        return False
