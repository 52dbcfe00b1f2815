"""What was found to recur, in words and as a change of settings."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from analytics.core.days import days_of, has_days
from analytics.core.findings import Action, Changes
from analytics.core.formatting import MOST_LISTED, counted, listed
from analytics.core.rules import Rule
from analytics.core.series import Series
from analytics.recurring.search import Recurrence
from analytics.regressors.holiday_terms import holidays_over, is_shut
from analytics.settings.inputs import DECLINED, InputOptions


@dataclass(frozen=True)
class Proposal:
    """Holidays or rules to add: the reason, the `action`, and the change that declines them.

    `summary` is the reason's first sentence. Where places tie, `by_country` has the action that
    takes each one's holidays instead. Unless it `adds_days`, it only gives the holidays in
    use another form. It `hurts` if past forecasts would have been the worse for it.
    """

    summary: str
    text: str
    action: Action
    decline: Changes
    by_country: dict[str, Action]
    adds_days: bool
    hurts: bool = False


def proposal_of(found: Recurrence, given: InputOptions, series: Series) -> Proposal | None:
    """Put what was found into words, or give None if it adds nothing to the options `given`."""
    options = found.options
    changes = {name: value for name, value in options if value != getattr(given, name)}
    is_new_place = options.place != given.place
    adds_days = bool(is_new_place or found.rules or found.shut)
    sentences = [*_place(found, series, is_new_place), *_rules(found, series, is_new_place)]
    if options.place and (form := _form(options, changes, series, is_new_place)):
        sentences.append(form)
    if not sentences:
        return None
    decline: Changes = {"+recurring": DECLINED} if given.place else {"holidays": DECLINED}
    label = f"Add the {options.place} holidays" if is_new_place else "Allow for these days"
    tie = found.places.tie if found.places else ()
    by_country = {code[:2]: Action(f"Use the {code} holidays", {"holidays": code}) for code in tie}
    return Proposal(
        sentences[0], " ".join(sentences), Action(label, changes), decline, by_country, adds_days
    )


def _has_days_in_lieu(place: str, series: Series) -> bool:
    found = holidays_over(place, series)
    return bool(np.isin(found.days[found.in_lieu], days_of(series)[~np.isnan(series.values)]).any())


def _place(found: Recurrence, series: Series, is_new: bool) -> Iterator[str]:
    places, code = found.places, found.options.place
    if places and (is_new or found.rules):
        subject = "The dips fall on" if places.best.sign < 0 else "The peaks fall on"
        best, country = places.best.holidays, places.country.holidays
        region = "" if best is country else f", and best on those of {best.place}"
        if places.tie:
            yield f"{subject} holidays, but no one place's fit clearly best."
        else:
            yield f"{subject} the holidays of {country.place}{region}."
    elif is_new and code:
        whose = f"the holidays of {holidays_over(code, series).place}"
        step = "quarter" if series.frequency == "quarterly" else "month"
        if has_days(series):
            yield f"The series has no values on {whose}, which a forecast should skip."
        else:
            yield f"A {step}'s value depends on its working days, net of {whose}."


def _rules(found: Recurrence, series: Series, also: bool) -> Iterator[str]:
    when = "on" if has_days(series) else "with"
    parts = [
        f"{verb} {when} {_some(rules)}"
        for sign, verb in ((-1, "dips"), (1, "peaks"))
        if (rules := [one.rule for one in found.rules if one.sign == sign])
    ]
    if found.shut:
        yield f"The series is {'also ' if also else ''}always shut on {_some(list(found.shut))}."
    if parts:
        yield f"The series {'also ' if also or found.shut else ''}{', and '.join(parts)}."
    if parts and not also and not found.places:
        yield "That recurs, so a forecast should follow it."


def _some(rules: list[Rule]) -> str:
    names = [rule.description for rule in rules]
    if len(names) > MOST_LISTED + 1:
        names[MOST_LISTED:] = [counted(len(names) - MOST_LISTED, "other day")]
    return listed(names)


def _form(options: InputOptions, changes: Changes, series: Series, is_new: bool) -> str:
    """Say how the holidays are best allowed for, where that was chosen and is not the plain way."""
    assert options.place is not None
    parts = []
    if changes.get("holiday_effects") == "shared" and not is_shut(
        holidays_over(options.place, series), series
    ):
        parts.append("one effect for them all")
    sides = [(changes.get(f"holiday_{side}"), side) for side in ("before", "after")]
    if about := [f"the {'day' if n == 1 else f'{n} days'} {side}" for n, side in sides if n]:
        parts.append(listed(about))
    # Days in lieu are always kept apart, which is news only of holidays that are in use.
    if (
        not is_new
        and changes.get("days_in_lieu") == "own"
        and _has_days_in_lieu(options.place, series)
    ):
        parts.append("days off in lieu kept apart")
    return f"The holidays fit best with {', and with '.join(parts)}." if parts else ""
