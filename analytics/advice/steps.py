"""The one list of decisions. Each gives a step while it is open, from the settings alone."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Literal

from analytics.advice.calendars import calendar_for, can_test_calendar, describe_calendar
from analytics.advice.decisions.differences import describe_split, name_differences
from analytics.advice.decisions.seasons import changes_for, describe_seasons
from analytics.advice.decisions.transform import NOUNS
from analytics.advice.effects import describe_disruptions, describe_drift
from analytics.advice.first_fits import first_model
from analytics.advice.fixed_season import fixed_season_for
from analytics.advice.models import search
from analytics.advice.preparation import (
    difference_settings,
    differences_for,
    disruptions_for,
    given_differences,
    missing_seasons,
    missing_transform,
)
from analytics.advice.regressors import alter_the_preparation, describe_drivers, drivers_for
from analytics.analysis import Analysis
from analytics.arima.diagnostics import residuals_pass
from analytics.arima.fitting import MEAN, Fit
from analytics.arima.presentation import describe
from analytics.core.findings import Action, Changes
from analytics.core.formatting import listed
from analytics.core.significance import bic_evidence
from analytics.recurring import recurring_for
from analytics.search.penalties import penalty
from analytics.settings.inputs import DECLINED
from analytics.verdict.omissions import check_columns

Kind = Literal[
    "seasons",
    "holidays",
    "disruptions",
    "transform",
    "differences",
    "calendar",
    "regressors",
    "constant",
    "model",
]
# A bound on the path, with room for a step that reopens an earlier decision, as when a lockdown had
# hidden a season.
_MOST_STEPS = 13


@dataclass(frozen=True)
class Step:
    """One proposal of the adviser's.

    `text` gives the reason. `decline` is the change of settings that goes on without the step.
    Where the data cannot tell countries apart, `by_country` has an action for each, by its code.
    """

    kind: Kind
    text: str
    action: Action
    decline: Changes | None = None
    by_country: dict[str, Action] = field(default_factory=dict)


Decision = Callable[[Analysis], Step | None]


def next_step(analysis: Analysis, decisions: Sequence[Decision]) -> Step | None:
    """The step of the first decision that is still open, or None if all are closed."""
    return next(filter(None, (decide(analysis) for decide in decisions)), None)


def take_steps(
    analysis: Analysis, decisions: Sequence[Decision]
) -> Iterator[tuple[Step, Analysis]]:
    """Take each next step in turn, and yield it with the analysis that it leads to."""
    for _ in range(_MOST_STEPS):
        if not (step := next_step(analysis, decisions)):
            return
        analysis = analysis.changed(step.action.changes)
        yield step, analysis
        if step.kind == "model":
            return


def _seasons(analysis: Analysis) -> Step | None:
    if not (seasons := missing_seasons(analysis)):
        return None
    names = listed([season.name or f"{season.length:g}-step" for season in seasons])
    noun = "seasons" if len(seasons) > 1 else "season"
    action = Action(f"Add the {names} {noun}", changes_for(seasons))
    text = describe_seasons(seasons, analysis.prepared.period)
    return Step("seasons", text, action, {"second_period": 1})


def _holidays(analysis: Analysis) -> Step | None:
    if not (found := recurring_for(analysis)):
        return None
    return Step("holidays", found.text, found.action, found.decline, found.by_country)


def _regressors(analysis: Analysis, *, known_ahead: bool) -> Step | None:
    if not (drivers := drivers_for(analysis, known_ahead=known_ahead)).found:
        return None
    if _has_a_model_that_passes(analysis) and all(one.passes for one in check_columns(analysis)):
        return None
    text, action = describe_drivers(drivers, analysis)
    return Step("regressors", text, action, {"ignore_columns": True})


def _causes(analysis: Analysis, *, known_ahead: bool) -> Step | None:
    """Propose the regressors early if later steps depend on them, as on a promotion's peaks."""
    drivers = drivers_for(analysis, known_ahead=known_ahead)
    come_first = drivers.found and alter_the_preparation(drivers, analysis)
    return _regressors(analysis, known_ahead=known_ahead) if come_first else None


def _disruptions(analysis: Analysis) -> Step | None:
    if analysis.settings.advice.keep_outliers or not (found := disruptions_for(analysis)):
        return None
    text = describe_disruptions(found, analysis)
    return Step("disruptions", text, found.action, {"keep_outliers": True})


def _transform(analysis: Analysis) -> Step | None:
    if not (decision := missing_transform(analysis)):
        return None
    action = Action(f"Take {NOUNS[decision.name]}", {"transform": decision.name})
    return Step("transform", decision.reason, action, {"transform": "none"})


def _differences(analysis: Analysis) -> Step | None:
    if _has_a_model_that_passes(analysis):
        return None
    effects, taken = fixed_season_for(analysis), analysis.model
    changes: Changes = (
        {"fourier": [*analysis.settings.inputs.fourier, str(effects)]} if effects else {}
    )
    decision = differences_for(analysis.changed(changes), given_differences(analysis))
    added = [lag for lag in decision.lags if lag not in taken.differences]
    if not added and not effects:
        return None
    names = {name: lag for name, lag in difference_settings(analysis).items() if lag in added}
    changes = {**changes, **{name: added.count(lag) for name, lag in names.items()}}
    if added and analysis.settings.model.model:
        for lag in set(added):
            taken = taken.with_differences(decision.diff, added.count(lag) if lag > 1 else 0, lag)
        changes = {**changes, "model": str(taken), "fix": None}
    level = "has no fixed level" if decision.rival is None else "seems to have no fixed level"
    reasons = [level] if 1 in added else []
    reasons += [f"repeats much the same pattern every {lag} steps" for lag in added if lag > 1]
    remedies = [name_differences(added)] if added else []
    label = "Take these differences" if added[1:] else "Take this difference"
    if effects:
        reasons.append(f"has a pattern every {effects.period:g} steps that does not change")
        remedies.append("fixed seasonal effects, since a model would undo a seasonal difference")
        label = "Difference and fix the season" if added else "Fix the season"
    text = f"The series {listed(reasons)}. That calls for {listed(remedies)}."
    return Step(
        "differences",
        f"{text} {describe_split(decision)}".strip(),
        Action(label, {**changes, "constant": None}),
        dict.fromkeys([*names, *(["seasonal_diff"] if effects else [])], 0),
    )


def _calendar(analysis: Analysis) -> Step | None:
    if analysis.settings.inputs.calendar or not can_test_calendar(analysis):
        return None
    if _has_a_model_that_passes(analysis):
        return None
    proposal = describe_calendar(analysis, calendar_for(analysis))
    if not proposal.action:
        return None
    return Step("calendar", proposal.text, proposal.action, {"calendar": [DECLINED]})


def _constant(analysis: Analysis) -> Step | None:
    """Propose drift if the model that the path will end at has it."""
    if analysis.settings.model.constant is not None:
        return None
    best = _best_fit(analysis)[0]
    if not (best.constant and best.model.differences and MEAN not in best.fixed):
        return None
    text = describe_drift(best, analysis.prepared, bool(analysis.settings.inputs.columns))
    return Step(
        "constant", text, Action("Allow for drift", {"constant": True}), {"constant": False}
    )


def _model(analysis: Analysis) -> Step | None:
    best, own = _best_fit(analysis)
    if best is own:
        return None
    name, lags = describe(best.model, best.constant), best.model.differences
    text = f"Of the models searched, {name} is the best for its size"
    passes = residuals_pass(best, *analysis.prepared.periods)
    text += "." if passes else ", though its residuals do not pass."
    first, advised = first_model(analysis, lags), differences_for(analysis)
    if advised.lags != lags and advised.rival is None:
        text = f"With the differences as you have set them, o{text[1:]}"
    if own:
        text = f"The residuals of {own.model} do not pass. {text}"
    elif first == best.model:
        text += " The correlograms point to it too."
    else:
        text += f" The correlograms alone point to {first}."
    changes: Changes = {
        "model": str(best.model),
        # Where drift was a question, the answer is kept, so that it is not asked again.
        "constant": best.constant if len(lags) == 1 or best.constant == bool(lags) else None,
        "method": best.method,
        "fix": None,
    }
    return Step("model", text, Action(f"Fit {best.model}", changes))


def preparing(*, known_ahead: bool = False) -> tuple[Decision, ...]:
    """The decisions that need no search. The automatic forecast takes them, then averages models.

    With `known_ahead`, only columns whose future values are in the file are regressors.
    """
    causes, regressors = (partial(one, known_ahead=known_ahead) for one in (_causes, _regressors))
    return (
        _seasons,
        _holidays,
        causes,
        _disruptions,
        _transform,
        _differences,
        _calendar,
        regressors,
    )


PREPARING = preparing()
MODELLING: tuple[Decision, ...] = (_constant, _model)
DECISIONS = (*PREPARING, *MODELLING)


def _has_a_model_that_passes(analysis: Analysis) -> bool:
    own = _own_fit(analysis)
    return bool(own and residuals_pass(own, *analysis.prepared.periods))


def _own_fit(analysis: Analysis) -> Fit | None:
    """Fit the named model, with drift if that is open and lowers BIC. None if no model is named."""
    if analysis.settings.model.model is None:
        return None
    plain = analysis.fit
    if analysis.settings.model.constant is not None or len(plain.model.differences) != 1:
        return plain
    return min(plain, analysis.changed({"constant": True}).fit, key=lambda one: one.bic)


def _best_fit(analysis: Analysis) -> tuple[Fit, Fit | None]:
    """The fit that the path ends at, and the named model's fit.

    The named model stays if its residuals pass, or if the search finds none clearly better.
    """
    own, periods = _own_fit(analysis), analysis.prepared.periods
    if own and residuals_pass(own, *periods):
        return own, own
    found = search(analysis, analysis.model.differences, only_the_best=True).chosen.fit
    if own:
        gain = own.bic + penalty(own.model, periods) - found.bic - penalty(found.model, periods)
        comparable = own.method == found.method
        if own.model == found.model or (comparable and bic_evidence(gain) == "slight"):
            return own, own
    return found, own
