"""The models that the adviser puts forward: a searched list, and those of the order tables."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from analytics.advice.decisions.differences import describe_split, name_differences
from analytics.advice.decisions.seasons import changes_for, describe_seasons
from analytics.advice.decisions.transform import NOUNS
from analytics.advice.first_fits import first_model
from analytics.advice.fixed_season import fixed_season_for
from analytics.advice.preparation import (
    differences_for,
    disruptions_for,
    given_differences,
    missing_seasons,
    missing_transform,
    open_periods,
)
from analytics.analysis import Analysis, stage
from analytics.arima.long_series import is_long
from analytics.arima.model import Model
from analytics.core.errors import InputError
from analytics.core.findings import Action, Finding
from analytics.recurring import recurring_for
from analytics.search import Suggestions, suggest
from analytics.search.grid import with_regular_orders
from analytics.settings import stages


def model_for_order_tables(analysis: Analysis) -> Model:
    """The model whose regular orders the tables vary.

    It is the named model or, failing that, the differences with the first model's seasonal part.
    """
    if analysis.settings.model.model is None:
        with suppress(InputError):
            return with_regular_orders(first_model(analysis, analysis.differences), 0, 0)
    return analysis.model


def search(analysis: Analysis, lags: Sequence[int], *, only_the_best: bool = False) -> Suggestions:
    """Search for models with these differences. A constant that is set holds for the best."""
    # A short series' best is picked from the whole list, so one search serves both.
    only_the_best &= is_long(analysis.prepared.series)
    # Agreeing to the search's own drift must not change the list.
    free = _searched(analysis, tuple(lags), None, only_the_best)
    if (constant := analysis.settings.model.constant) in (None, free.chosen.fit.constant):
        return free
    return _searched(analysis, tuple(lags), constant, only_the_best)


@stage(stages.INPUTS)
def _searched(
    analysis: Analysis, lags: tuple[int, ...], constant: bool | None, only_the_best: bool
) -> Suggestions:
    return suggest(
        analysis.prepared.series.values,
        open_periods(analysis),
        lags,
        regressors=analysis.regressors,
        constant=constant,
        airline_in_a_tie=any(one.kind == "calendar" for one in analysis.inputs),
        only_the_best=only_the_best,
    )


def suggestions_for(analysis: Analysis) -> Suggestions:
    """Search for models, with the adviser's differences where the analyst has set none.

    The notes say what the adviser would do first.
    """
    given = given_differences(analysis)
    decision = differences_for(analysis, given)
    notes = []
    if seasons := missing_seasons(analysis):
        text = f"{describe_seasons(seasons, analysis.prepared.period)} These models leave it out."
        notes.append(Finding(text, "caution", Action("Allow for it", changes_for(seasons))))
    if recurring := recurring_for(analysis):
        text = f"{recurring.summary} These models do not allow for that."
        notes.append(Finding(text, "caution", recurring.action))
    if not analysis.settings.advice.keep_outliers and (aside := disruptions_for(analysis)):
        text = f"These models do not allow for {aside.name}."
        notes.append(Finding(text, "caution", aside.action))
    elif transform := missing_transform(analysis):
        noun = NOUNS[transform.name]
        text = f"These models are for untransformed values. The series is better in {noun}."
        action = Action(f"Take {noun}", {"transform": transform.name})
        notes.append(Finding(text, "caution", action))
    if effects := fixed_season_for(analysis):
        text = "The season does not change, so fixed effects would describe it more simply."
        notes.append(Finding(text, action=Action("Fix the season", {"+fourier": str(effects)})))
    if not given.keys() >= {1, *analysis.prepared.periods}:
        text = f"Differences chosen: {name_differences(decision.lags)}. {describe_split(decision)}"
        notes.append(Finding(text.strip()))
    found = search(analysis, decision.lags)
    return replace(found, notes=(*notes, *found.notes))
