"""What the automatic forecast chose, in words."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from analytics.advice.decisions.transform import NOUNS
from analytics.advice.effects import describe_repeats
from analytics.advice.preparation import disruptions_for, missing_seasons, transform_for
from analytics.advice.steps import Step
from analytics.analysis import Analysis
from analytics.arima.fitting import Fit
from analytics.arima.presentation import describe
from analytics.core.calendars import calendar_of
from analytics.core.findings import Action, Finding
from analytics.core.formatting import listed
from analytics.forecasting.ensemble import Ensemble
from analytics.forecasting.members import Member
from analytics.recurring import with_recurring
from analytics.regressors.calendars import calendar_name
from analytics.regressors.fourier import fixed_season
from analytics.regressors.set_aside import SetAside

_UNDOING = {"holidays": "Treat them as ordinary days", "regressors": "Do without regressors"}
_CYCLES = {
    ("hourly", 24): "daily",
    ("hourly", 168): "weekly",
    ("daily", 7): "weekly",
    ("business-daily", 5): "weekly",
    ("weekly", 52): "yearly",
    ("monthly", 12): "yearly",
    ("quarterly", 4): "yearly",
}


@dataclass(frozen=True)
class SearchSummary:
    """What the search did: its `best` model, how many it `tried`, and how many were weighed."""

    best: Fit | None
    tried: int
    fitted: int


def account_of(
    analysis: Analysis, ensemble: Ensemble, steps: Sequence[Step], search: SearchSummary
) -> Iterator[Finding]:
    """Say what the automatic forecast set aside, how it prepared the series, and what it fitted."""
    yield from of_what_is_set_aside(analysis, ensemble.set_aside)
    if repeats := describe_repeats(ensemble.set_aside, with_recurring(analysis)):
        yield Finding(repeats, "caution")
    for step in steps:
        if step.kind in _UNDOING and step.decline:
            yield Finding(step.text, action=Action(_UNDOING[step.kind], step.decline))
    yield from ensemble.analysis.input_warnings
    if analysis.settings.advice.keep_outliers and (kept := disruptions_for(ensemble.analysis)):
        text = f"Outliers were kept in, as asked: {kept.name}."
        yield Finding(text, "caution", Action("Set aside", {"keep_outliers": None}))
    if (whole := ensemble.analysis.prepared.transform.whole) and "transform" in ensemble.changes:
        unbounded = Action(f"It can pass {whole:g}", {"ceiling": "none"})
        yield Finding(transform_for(ensemble.analysis).reason, action=unbounded)
    if prepared := " ".join([*_transform(analysis, ensemble), *_seasons(analysis, ensemble)]):
        yield Finding(prepared)
    yield Finding(" ".join(_models(search, ensemble.members)))
    options = analysis.settings.model
    if options.constant is not None or options.method != "ml":
        yield Finding("The method and the constant that were set apply only to a named model.")


def new_level(analysis: Analysis, aside: SetAside) -> Iterator[Finding]:
    """Caution that odd values at the end of the series may be a new level."""
    series = analysis.prepared.series
    if run := aside.at_the_end(series):
        subject = "The last value" if len(run) == 1 else f"The last {len(run)} values"
        events = [*analysis.settings.inputs.event, f"shift:{series.label(run.start)}"]
        yield Finding(
            f"{subject} may be the start of a new level, and no mistake. The data cannot tell yet.",
            "caution",
            Action("Take it as a new level", {"event": events}),
        )


def of_what_is_set_aside(analysis: Analysis, aside: SetAside) -> Iterator[Finding]:
    if aside:
        only_shifts = aside.shifts and not aside.spans
        opening = "The models allow for" if only_shifts else "Outliers were set aside:"
        put_back = Action("Put back", {"keep_outliers": True})
        yield Finding(f"{opening} {aside.name}.", "caution", put_back)
        yield from new_level(analysis, aside)


def _transform(analysis: Analysis, ensemble: Ensemble) -> Iterator[str]:
    if analysis.settings.preparation.transform is not None:
        return
    if (name := ensemble.analysis.prepared.transform.name) == "none":
        yield "The values were left untransformed."
    elif name != "logit":  # That has a note of its own.
        yield f"{NOUNS[name].capitalize()} were taken. {transform_for(ensemble.analysis).reason}"


def _seasons(analysis: Analysis, ensemble: Ensemble) -> Iterator[str]:
    """Name the seasons that the members allow for, and any calendar effects."""
    prepared, inputs = ensemble.analysis.prepared, ensemble.analysis.settings.inputs
    models, seasons = [one.fit.model for one in ensemble.members], missing_seasons(analysis)
    used = {lag for model in models for lag in (*model.periods, *model.differences)}
    fixed = str(fixed_season(prepared.period)) in inputs.fourier
    names = {season.length: season.name for season in seasons}
    if (calendar := calendar_of(prepared.original.step)) and calendar.season:
        length, cycle = calendar.season
        names[length] = {"day": "daily", "week": "weekly", "year": "yearly"}[cycle]
    phrases = []
    for period in (one for one in prepared.periods if one in used or fixed):
        name = names.get(period) or _CYCLES.get((prepared.original.frequency, period))
        words = ("a fixed" if fixed else "a", name, f"season of {period} steps")
        phrases.append(" ".join(filter(None, words)))
    phrases += [f"{season}, by Fourier terms" for season in seasons if season.pairs]
    if phrases:
        yield f"The forecast has {listed(phrases)}."
    if "calendar" in ensemble.changes:
        yield f"It allows for {listed([calendar_name(kind) for kind in inputs.calendar])}."


def _models(search: SearchSummary, members: Sequence[Member]) -> Iterator[str]:
    best, first = search.best, members[0]
    name = best and describe(best.model, best.constant)
    if search.tried > 1:
        yield f"A search of {search.tried} models chose {name}."
    elif search.tried:
        yield f"The series allows no search, so the model is {name}."
    elif best:
        yield f"A search would be slow, so the correlograms chose {name}."
    else:
        yield "A search would be slow with two periods, so standard models were fitted."
    if best and first.fit is not best:
        yield "Standard models forecast the past far better, and take its place."
    elif len(members) > 1:
        which = "It is averaged with standard models" if best else "They are averaged"
        yield f"{which}, by how well each would have forecast the past."
    if rejected := search.fitted - len(members):
        yield f"{rejected} of the {search.fitted} fitted did too badly to count."
    if len(first.fit.values) < len(first.prepared.series):
        yield f"The fits use the last {len(first.fit.values):,} points."
