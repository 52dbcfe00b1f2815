"""A place's holidays and the rules for recurring days, as inputs."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

import numpy as np

from analytics.core.arrays import Booleans, Floats
from analytics.core.days import (
    Days,
    days_covered,
    days_of,
    follows_the_calendar,
    has_days,
    has_months,
    is_weekend,
    steps_in_words,
    years_about,
    years_of,
)
from analytics.core.feasts import TABULATED, is_known
from analytics.core.findings import Action, Finding
from analytics.core.formatting import capitalised, listed
from analytics.core.gaps import as_ordinary
from analytics.core.rules import NO_DAYS, Rule, every_day_of, refusal, shares_in
from analytics.core.series import Series
from analytics.preparation.prepare import Prepared
from analytics.preparation.shut_days import days_under, is_always_missing, trading_weekdays
from analytics.preparation.spans import runs_of
from analytics.regressors.holiday_lists import HolidayList
from analytics.regressors.holiday_shares import holiday_shares
from analytics.regressors.holiday_terms import holiday_input, holidays_over, is_shut
from analytics.regressors.terms import Input
from analytics.settings import FIELDS
from analytics.settings.inputs import HOLIDAY_FORM, InputOptions

# The largest share of the days that can be passed over as single ones. A judgement.
_MOST_MARKED = 1 / 3
# So many regressors hardly slow a fit.
_FEW = 4


def recurring_inputs(
    options: InputOptions, prepared: Prepared, whole: Series, usable: Booleans
) -> Iterator[Input]:
    """Build the inputs for the holidays and for each rule.

    `whole` is the prepared range, run on over any steps ahead. A fit sees the `usable` points.
    """
    past, found, free = prepared.original, None, usable
    if options.place:
        found = holidays_over(options.place, whole)
        if has_days(past):
            shut = np.concatenate([NO_DAYS, *(days_under(x, whole, past) for x in prepared.shut)])
            one = holiday_input(found, options, past, whole, usable, shut)
        else:
            one = holiday_shares(found, options, past, whole, usable)
        years = years_of(days_of(whole))
        own = range(years[0], years[len(past) - 1] + 1)
        ahead = range(own.stop, years[-1] + 1)
        cautions = (*_uncovered(found, ahead), *one.cautions, *_regions(found, options))
        free = _less(free, one)
        yield replace(one, warnings=tuple(_uncovered(found, own)), cautions=cautions)
    for rule, text in {Rule.parse(text): text for text in options.rules}.items():
        if not follows_the_calendar(past):
            fault = "They need dates by the quarter, month, week, day or less, and this series has"
            raise refusal(text, f"{fault} {steps_in_words(past)}. Use events instead.")
        one = _rule_input(rule, text, options, prepared, whole, usable, found)
        if rule.kind == "date" and has_days(past) and one.regressors:
            one = _with_weekends_apart(one, whole, free)
        free = _less(free, one)
        yield one


def _less(free: Booleans, one: Input) -> Booleans:
    """Those of the `free` points on which an input has no effect."""
    return free & ~np.any([x[: len(free)] for x in one.regressors.values()], axis=0)


def _with_weekends_apart(one: Input, whole: Series, free: Booleans) -> Input:
    """Give a date a term for weekends too, where it may do little, if `free` points show both."""
    ((name, values),) = one.regressors.items()
    weekend = values * is_weekend(days_of(whole))
    if not all(part[: len(free)][free].any() for part in (weekend, values - weekend)):
        return one
    return replace(
        one,
        regressors={name: values - weekend, f"{name}_weekend": weekend},
        labels={**one.labels, f"{name}_weekend": f"{one.labels[name]} at a weekend"},
    )


def single_days(inputs: Iterable[Input], series: Series) -> dict[str, Floats]:
    """The regressors that mark holidays and other recurring days, in daily or finer data.

    There are none if they cover so many days that the rest would say little.
    """
    own = (one for one in inputs if one.kind in ("holidays", "recurring") and has_days(series))
    days = {name: values for one in own for name, values in one.regressors.items()}
    return days if np.any([*days.values()], axis=0).mean() <= _MOST_MARKED else {}


def as_one(days: Mapping[str, Floats], prepared: Prepared) -> Mapping[str, Floats]:
    """Many regressors for single days as one, in which each has its rough effect."""
    if len(days) <= _FEW:
        return days
    values, marked = prepared.series.values, np.any([*days.values()], axis=0)
    departures = values - as_ordinary(values, marked, max(prepared.periods, default=None))
    seen = ~np.isnan(departures)
    effects = (x * (x[seen] @ departures[seen]) / (x[seen].sum() or 1) for x in days.values())
    return {"holidays": sum(effects, np.zeros(len(values)))}


def idle_settings(options: InputOptions) -> tuple[Finding, ...]:
    """Caution against the settings that do nothing while no holidays are named."""
    idle = [] if options.place else [x for x in HOLIDAY_FORM if getattr(options, x)]
    if not idle:
        return ()
    titles = listed([f"“{FIELDS[name].title}”" for name in idle])
    text = f"{titles} {'do' if idle[1:] else 'does'} nothing here, since no holidays are named."
    return (Finding(text, "caution", Action("Clear that", dict.fromkeys(idle))),)


def _uncovered(found: HolidayList, years: range) -> Iterator[Finding]:
    if runs := runs_of(np.array(found.lacking(years), int)):
        spans = [f"{x.start} to {x.stop - 1}" if len(x) > 1 else str(x.start) for x in runs]
        yield Finding(
            f"The list of {found.code} holidays does not cover {listed(spans)}, so they count as "
            "ordinary days there. Shorten the range, or give them as recurring days instead.",
            "caution",
        )


def _regions(found: HolidayList, options: InputOptions) -> Iterator[Finding]:
    """Point to the regions of a country, unless its holidays have been gone into already."""
    if found.regions and not options.days_in_lieu:
        example = found.regions[0]
        yield Finding(
            f"These are national holidays. A region may have more: name one, as in {example}."
        )


def _rule_input(
    rule: Rule,
    text: str,
    options: InputOptions,
    prepared: Prepared,
    whole: Series,
    usable: Booleans,
    found: HolidayList | None,
) -> Input:
    past, label = prepared.original, capitalised(rule.description)
    name = "_".join(re.findall(r"\w+", rule.anchor)) if rule.kind == "own" else f"recurring_{rule}"
    bare = Input(name, rule.description, "recurring", {}, "recurring", {"-recurring": text})
    bare = replace(bare, cautions=tuple(_running_out(rule, past, whole)))
    if rule in prepared.shut:
        return replace(bare, shut=np.isin(days_of(whole), days_under(rule, whole, past)))
    if is_always_missing(rule, past):
        return bare
    if rule.kind == "bridge" and not (found and has_days(past)):
        raise refusal(text, "They need daily or finer data, and the holidays of a place. Name one.")
    values = rule_values(rule, past, whole, options.week_ends, found)
    if not values[: len(past)][usable].any():
        fault = (
            f"None of them falls on a value from {past.span}, so there is no effect to estimate."
        )
        raise refusal(text, f"{fault} Add past dates, or use a longer range.")
    if has_months(past) and (rule.kind in ("date", "month") and rule.first == rule.last):
        raise refusal(
            text, "They fall in the same steps every year, so the season has their effect."
        )
    if found and has_days(past) and options.holiday_effects != "shared":
        _check_no_holiday(text, np.unique(days_of(past)[usable & (values[: len(past)] > 0)]), found)
    return replace(bare, regressors={name: values}, labels={name: label})


def rule_values(
    rule: Rule,
    past: Series,
    whole: Series,
    week_ends: bool | None = None,
    found: HolidayList | None = None,
) -> Floats:
    """A rule's regressor: 1 on its days or, in longer steps, the share of them that each has.

    If the series is shut on the holidays that were `found`, those are no month's open days.
    """
    if not has_days(past):
        return shares_in(*rule.occurrences(years_about(whole)), *days_covered(whole, week_ends))
    closed = found.days if found and (rule.kind == "bridge" or is_shut(found, past)) else NO_DAYS
    days = every_day_of(*rule.occurrences(years_about(whole), trading_weekdays(past), closed))
    return np.isin(days_of(whole), days).astype(float)


def _check_no_holiday(text: str, days: Days, found: HolidayList) -> None:
    """Refuse a rule whose days are all one holiday's, which has an effect of its own."""
    names = {found.names[at] for at in np.flatnonzero(np.isin(found.days, days))}
    if np.isin(days, found.days).all() and len(names) == 1:
        fault = f"They repeat {names.pop()}, which the {found.code} holidays have already."
        raise refusal(text, f"{fault} Remove them, or the holidays.")


def _running_out(rule: Rule, past: Series, whole: Series) -> Iterator[Finding]:
    """Caution if the forecast goes on to where a rule's next date is due, but is not known."""
    if len(whole) == len(past):
        return
    end, horizon = days_covered(past)[1][-1], days_covered(whole)[1][-1]
    if rule.kind == "feast" and not is_known(rule.anchor, int(years_of(horizon - 1))):
        text = f"The dates of {rule.description} are known from {TABULATED[0]} to {TABULATED[-1]}."
        yield Finding(f"{text} It is forecast in no other year.", "caution")
    if rule.kind != "own":
        return
    starts, stops = rule.occurrences(range(0))
    usual = np.median(np.diff(starts).astype(int)) if starts[1:].size else np.inf
    if stops[-1] <= end or (horizon - starts[-1]).astype(int) > usual:
        yield Finding(
            f"The dates of '{rule.anchor}' run out on {stops[-1] - 1}, so none is forecast after "
            "that. If there are more to come, add them.",
            "caution",
        )
