"""What the automatic forecast chose, in words."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from analytics.advice.decisions.transform import NOUNS
from analytics.advice.settling import Settled
from analytics.analysis import Analysis
from analytics.arima.fitting import Fit
from analytics.arima.presentation import describe
from analytics.core.calendars import calendar_of
from analytics.core.findings import Action, Finding
from analytics.core.formatting import MOST_LISTED, listed
from analytics.forecasting.members import Member
from analytics.regressors.episodes import Episode, first_look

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
class Field:
    """The model put first, if any; how many a search `tried`; and how many were weighed."""

    best: Fit | None
    tried: int
    fitted: int


def account_of(
    analysis: Analysis, settled: Settled, members: Sequence[Member], field: Field
) -> Iterator[Finding]:
    yield from set_aside(analysis, settled.episodes)
    yield from _kept_in(analysis, settled)
    if groundwork := " ".join([*_transform(settled), *_seasons(settled, members)]):
        yield Finding(groundwork)
    yield Finding(" ".join(_models(field, members)))
    options = analysis.settings.model
    if options.constant is not None or options.method != "ml":
        yield Finding("The method and the constant that were set apply only to a named model.")


def name_episodes(episodes: Sequence[Episode]) -> str:
    """Such as "the values at 1954-03 and 1958-01 to 1958-04, and the level shift at 1960-01"."""
    runs = [one for one in episodes if not one.is_shift]
    shifts = [one for one in episodes if one.is_shift]
    parts = []
    for noun, some in (("value", runs), ("level shift", shifts)):
        dates = [one.dates for one in some]
        if len(dates) > MOST_LISTED:
            dates[: -MOST_LISTED + 1] = [f"{len(dates) - MOST_LISTED + 1} earlier times"]
        if dates:
            plural = "s" * (sum(len(one.events) for one in some) > 1)
            parts.append(f"the {noun}{plural} at {listed(dates)}")
    return ", and ".join(parts)


def new_level(analysis: Analysis, episodes: Sequence[Episode]) -> Iterator[Finding]:
    """A warning, if the series ends in a run of odd values."""
    end = len(analysis.prepared.series) - 1
    for run in (one for one in episodes if one.events[-1].index == end and not one.is_shift):
        count, events = len(run.events), analysis.settings.inputs.event
        subject = "The last value" if count == 1 else f"The last {count} values"
        yield Finding(
            f"{subject} may be the start of a new level, and no mistake. The data cannot tell yet.",
            "caution",
            Action("Take it as a new level", {"event": [*events, f"shift:{run.events[0].date}"]}),
        )


def set_aside(analysis: Analysis, episodes: Sequence[Episode]) -> Iterator[Finding]:
    runs = [one for one in episodes if not one.is_shift]
    shifts = [one for one in episodes if one.is_shift]
    if episodes:
        sentences = (
            f"Outliers were set aside: {name_episodes(runs)}." * bool(runs),
            f"The models allow for {name_episodes(shifts)}." * bool(shifts),
        )
        yield Finding(
            " ".join(sentences).strip(), "caution", Action("Put back", {"keep_outliers": True})
        )
        yield from new_level(analysis, episodes)


def _kept_in(analysis: Analysis, settled: Settled) -> Iterator[Finding]:
    if analysis.settings.advice.keep_outliers and (
        kept := first_look(settled.analysis.prepared, settled.analysis.regressors)
    ):
        yield Finding(
            f"Outliers were kept in, as asked: {name_episodes(kept)}.",
            "caution",
            Action("Set aside", {"keep_outliers": None}),
        )


def _transform(settled: Settled) -> Iterator[str]:
    if decision := settled.transform:
        if decision.name == "none":
            yield "The values were left untransformed."
        else:
            yield f"{NOUNS[decision.name].capitalize()} were taken. {decision.reason}"


def _seasons(settled: Settled, members: Sequence[Member]) -> Iterator[str]:
    """Those that some member has a term or a difference for, and then the Fourier terms."""
    prepared = settled.analysis.prepared
    used = {lag for one in members for lag in (*one.fit.model.periods, *one.fit.model.differences)}
    names = {season.length: season.name for season in settled.seasons}
    if (calendar := calendar_of(prepared.original.step)) and calendar.season:
        length, cycle = calendar.season
        names[length] = {"day": "daily", "week": "weekly", "year": "yearly"}[cycle]
    phrases = []
    for period in (one for one in prepared.periods if one in used):
        name = names.get(period) or _CYCLES.get((prepared.original.frequency, period))
        phrases.append(" ".join(filter(None, ("a", name, f"season of {period} steps"))))
    phrases += [f"{season}, by Fourier terms" for season in settled.seasons if season.pairs]
    if phrases:
        yield f"The forecast has {listed(phrases)}."


def _models(field: Field, members: Sequence[Member]) -> Iterator[str]:
    best, first = field.best, members[0]
    name = best and describe(best.model, best.constant)
    if field.tried > 1:
        yield f"A search of {field.tried} models chose {name}."
    elif field.tried:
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
    if rejected := field.fitted - len(members):
        yield f"{rejected} of the {field.fitted} fitted did too badly to count."
    if len(first.fit.values) < len(first.prepared.series):
        yield f"The fits use the last {len(first.fit.values):,} points."
