"""The one step to take next. It depends on the settings alone, not on how they were reached."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from analytics.advice.calendars import calendar_for, can_test_calendar, describe_calendar
from analytics.advice.decisions.differences import describe_split, name_differences
from analytics.advice.decisions.seasons import changes_for, describe_seasons
from analytics.advice.decisions.transform import NOUNS
from analytics.advice.effects import describe_drift, describe_events
from analytics.advice.groundwork import (
    difference_settings,
    differences_for,
    given_differences,
    inputs_key,
    missing_seasons,
    transform_for,
    with_transform,
)
from analytics.advice.models import first_fits, search
from analytics.analysis import Analysis
from analytics.arima.diagnostics import residuals_pass
from analytics.arima.fitting import MEAN, Fit
from analytics.arima.presentation import describe
from analytics.core.cache import recall
from analytics.core.findings import Action, Changes
from analytics.core.formatting import listed
from analytics.core.progress import Progress
from analytics.core.significance import bic_evidence
from analytics.regressors.events import KIND_NAMES, Event
from analytics.regressors.holiday_terms import has_days
from analytics.regressors.outliers import detect_outliers
from analytics.settings.inputs import NO_CALENDAR

Kind = Literal["seasons", "transform", "differences", "calendar", "constant", "events", "model"]


@dataclass(frozen=True)
class Step:
    """`text` gives the reason. `decline` is the change that goes on without the step."""

    kind: Kind
    text: str
    action: Action
    decline: Changes | None = None


def preparing_steps(analysis: Analysis) -> Iterator[Step]:
    """The first of the `due_steps`, which need no search."""
    yield from _seasons(analysis)
    yield from _transform(analysis)
    yield from _differences(analysis)


def due_steps(analysis: Analysis, progress: Progress) -> Iterator[Step]:
    """The steps that are due, of which only the first holds: taking it may change the others."""
    yield from preparing_steps(analysis)
    yield from _calendar(analysis)
    # Drift is judged in the model that the path will end at, events and all.
    events = _gross_events(analysis, progress)
    settled = analysis.changed({"event": list(map(str, events))}) if events else analysis
    best, own = _best_fit(settled, progress)
    drifts = best.constant and best.model.differences and MEAN not in best.fixed
    if drifts and analysis.settings.model.constant is None:
        text = describe_drift(best, analysis.prepared, bool(analysis.settings.inputs.columns))
        action = Action("Allow for drift", {"constant": True})
        yield Step("constant", text, action, {"constant": False})
    if events:
        label = (
            "Add these events" if events[1:] else f"Add the {KIND_NAMES[events[0].kind].lower()}"
        )
        action = Action(label, {"event": list(map(str, events))})
        text = describe_events(events, best, analysis.prepared)
        if (
            events[1:]
            and has_days(analysis.prepared.series)
            and not analysis.settings.inputs.holidays
        ):
            text += (
                " If they are holidays, name the country's instead, which the forecast can follow."
            )
        yield Step("events", text, action, {"keep_outliers": True})
    if best is not own:
        yield _model(settled, best, own)


def _seasons(analysis: Analysis) -> Iterator[Step]:
    if seasons := missing_seasons(analysis):
        names = listed([season.name or f"{season.length:g}-step" for season in seasons])
        action = Action(f"Add the {names} season{'s' * (len(seasons) > 1)}", changes_for(seasons))
        text = describe_seasons(seasons, analysis.prepared.period)
        yield Step("seasons", text, action, {"second_period": 1})


def _transform(analysis: Analysis) -> Iterator[Step]:
    if with_transform(analysis) is not analysis:
        decision = transform_for(analysis)
        action = Action(f"Take {NOUNS[decision.name]}", {"transform": decision.name})
        yield Step("transform", decision.reason, action, {"transform": "none"})


def _differences(analysis: Analysis) -> Iterator[Step]:
    own = _own_fit(analysis)
    if own and residuals_pass(own, analysis.prepared.period):
        return
    decision, taken = differences_for(analysis, given_differences(analysis)), analysis.model
    if not (added := [lag for lag in decision.lags if lag not in taken.differences]):
        return
    names = {name: lag for name, lag in difference_settings(analysis).items() if lag in added}
    changes: Changes = {name: added.count(lag) for name, lag in names.items()}
    if own:
        for lag in set(added):
            count = added.count(lag) * (lag > 1)
            taken = taken.with_differences(decision.diff, count, lag)
        changes = {**changes, "model": str(taken), "fix": None}
    level = "has no fixed level" if decision.rival is None else "seems to have no fixed level"
    reasons = [level] if 1 in added else []
    reasons += [f"repeats much the same pattern every {lag} steps" for lag in added if lag > 1]
    text = f"The series {listed(reasons)}. That calls for {name_differences(added)}."
    label = "Take these differences" if added[1:] else "Take this difference"
    yield Step(
        "differences",
        f"{text} {describe_split(decision)}".strip(),
        Action(label, {**changes, "constant": None}),
        dict.fromkeys(names, 0),
    )


def _calendar(analysis: Analysis) -> Iterator[Step]:
    if analysis.settings.inputs.calendar or not can_test_calendar(analysis):
        return
    own = _own_fit(analysis)
    if own and residuals_pass(own, analysis.prepared.period):
        return
    proposal = describe_calendar(analysis, calendar_for(analysis))
    if proposal.action:
        yield Step("calendar", proposal.text, proposal.action, {"calendar": [NO_CALENDAR]})


def _gross_events(analysis: Analysis, progress: Progress) -> Sequence[Event]:
    """They are sought under the first model, so that choosing another does not bring new ones."""
    settings, lags = analysis.settings, analysis.model.differences
    if settings.inputs.event or settings.advice.keep_outliers:
        return ()
    values = analysis.prepared.series.values
    # Where most values are the same, as with rare events, every other one would be an outlier.
    if np.mean(values == np.nanmedian(values)) > 0.5:
        return ()
    shift = None if lags else differences_for(analysis).shift
    base = analysis.changed({"event": [str(shift)]}) if shift else analysis

    def detect() -> list[Event]:
        series = base.prepared.series
        found = detect_outliers(first_fits(base, lags)[0], series, progress, gross=True)
        return [one.event for one in found]

    key = (_gross_events, *inputs_key(base), lags)
    return [*filter(None, [shift]), *recall(key, detect)]


def _own_fit(analysis: Analysis) -> Fit | None:
    """The named model, with drift if that is open and the data want it."""
    if analysis.settings.model.model is None:
        return None
    plain, period = analysis.fit, analysis.prepared.period
    if analysis.settings.model.constant is not None or len(plain.model.differences) != 1:
        return plain
    drifting = analysis.changed({"constant": True}).fit
    mends = residuals_pass(drifting, period) and not residuals_pass(plain, period)
    return drifting if drifting.bic < plain.bic or mends else plain


def _best_fit(analysis: Analysis, progress: Progress) -> tuple[Fit, Fit | None]:
    """The fit to end at, and the named model's. That stays if it passes, or nothing beats it."""
    own = _own_fit(analysis)
    if own and residuals_pass(own, analysis.prepared.period):
        return own, own
    found = search(analysis, analysis.model.differences, progress).chosen
    if own and not found.passes:
        comparable = own.method == found.fit.method
        gain = own.bic - found.fit.bic
        if own.model == found.fit.model or (comparable and bic_evidence(gain) == "slight"):
            return own, own
    return found.fit, own


def _model(analysis: Analysis, best: Fit, own: Fit | None) -> Step:
    name, lags = describe(best.model, best.constant), best.model.differences
    passes = residuals_pass(best, analysis.prepared.period)
    text = f"Of the models searched, {name} is the best"
    text += " whose residuals pass." if passes else ", though its residuals do not pass."
    first, advised = first_fits(analysis, lags)[0], differences_for(analysis)
    if advised.lags != lags and advised.rival is None:
        text = f"With the differences as you have set them, o{text[1:]}"
    if own:
        text = f"The residuals of {own.model} do not pass. {text}"
    elif first.model == best.model:
        text += " The correlograms point to it too."
    else:
        text += f" The correlograms alone point to {first.model}."
    changes: Changes = {
        "model": str(best.model),
        # Where drift was a question, the answer is kept, so that it is not asked again.
        "constant": best.constant if len(lags) == 1 or best.constant == bool(lags) else None,
        "method": best.method,
        "fix": None,
    }
    return Step("model", text, Action(f"Fit {best.model}", changes))
