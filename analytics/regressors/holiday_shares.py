"""Holidays as regressors for weeks, months and quarters.

A holiday takes a working day from its step. One that moves also acts over a window of days, which
is spread over the steps that it falls in, as X-13ARIMA-SEATS spreads Easter's.
"""

from collections.abc import Iterator

import numpy as np

from analytics.core.arrays import Booleans, Floats
from analytics.core.days import count_in, days_covered, has_weeks, years_of
from analytics.core.feasts import FEASTS, feast_days
from analytics.core.formatting import capitalised
from analytics.core.rules import Rule, shares_in
from analytics.core.series import Series
from analytics.regressors.calendars import calendar_inputs, days_in_a_step
from analytics.regressors.holiday_lists import HolidayList, holiday_list
from analytics.regressors.holiday_terms import NO_HOLIDAYS, coefficient_name, nothing_to_estimate
from analytics.regressors.terms import Input
from analytics.settings.inputs import InputOptions

# A list keeps a feast if it has a holiday within so many days of it, in this share of its years.
_NEAR, _MOSTLY = 2, 0.9
# That is judged over the same years for every series, lest a short one's coincidences decide it.
_RECENT = range(2012, 2026)
# A regressor adds nothing if less than this share of its size is its own.
_NOTHING_NEW = 0.1


def holiday_shares(
    found: HolidayList, options: InputOptions, past: Series, whole: Series, usable: Booleans
) -> Input:
    """Build the input for a list of holidays, less the terms that the `usable` points cannot show.

    `whole` is the series `past`, run on over any steps ahead.
    """
    first, after = days_covered(whole, options.week_ends)
    seen = np.flatnonzero(usable)
    if not count_in(found.days, first[seen], after[seen]).any():
        raise nothing_to_estimate(found, past)
    # A month's own level is the season's to explain.
    places = (
        np.zeros(len(seen)) if has_weeks(past) else first[seen].astype("M8[M]").astype(int) % 12
    )
    known = [(places == place).astype(float) for place in np.unique(places)]
    # A rule or a calendar effect may have a holiday's very week already.
    spans = (Rule.parse(text).occurrences(found.years) for text in options.rules)
    others = [shares_in(*span, first, after) for span in spans]
    others += [
        x
        for one in calendar_inputs(options.calendar, whole, options.week_ends)
        for x in one.regressors.values()
    ]
    known += [values[seen] for values in others]
    regressors, labels = {}, {}
    for name, label, values in _terms(found, options, whole):
        own, design = values[seen], np.column_stack(known)
        rest = own - design @ np.linalg.lstsq(design, own)[0]
        if rest.std() > _NOTHING_NEW * own.std() > 0 and name not in regressors:
            regressors[name], labels[name] = values, label
            known.append(own)
    label = f"{found.code} holidays"
    return Input("holidays", label, "holidays", regressors, "holidays", NO_HOLIDAYS.changes, labels)


def _terms(
    found: HolidayList, options: InputOptions, whole: Series
) -> Iterator[tuple[str, str, Floats]]:
    """The name, the label and the values of each regressor."""
    (first, after), weekly = days_covered(whole, options.week_ends), has_weeks(whole)
    each = options.holiday_effects != "shared"
    before, later = options.holiday_before or 0, options.holiday_after or 0
    if weekly and each:
        names = np.array(found.names)
        for name in dict.fromkeys(found.names):
            days = found.days[names == name]
            shares = shares_in(days - before, days + later + 1, first, after)
            yield coefficient_name(name), name, shares
    else:
        week = ~np.isin(np.arange(7), found.weekend)
        usual = (7 if weekly else days_in_a_step(whole)) * week.mean()
        working = np.busday_count(first, after, week, found.days) - usual
        yield "holiday_working_days", "A working day more", working
    # A feast that has a window of its own needs no second one.
    given = {Rule.parse(text).anchor for text in options.rules}
    given |= {text.partition(":")[0].strip().lower() for text in options.calendar}
    for feast in (x for x in _feasts_kept(found) if x not in given and (each or not weekly)):
        window = (-before, later) if (before or later) and feast != "ramadan" else FEASTS[feast][1:]
        rule = Rule("feast", feast, *window)
        shares = shares_in(*rule.occurrences(found.years), first, after)
        yield f"{coefficient_name(feast)}_window", capitalised(rule.description), shares


def _feasts_kept(found: HolidayList) -> Iterator[str]:
    """The moving feasts that a list keeps. Ramadan goes with the Eid that ends it."""
    recent = holiday_list(found.code, _RECENT)
    years = range(int(years_of(recent.days).min(initial=_RECENT[-1])), _RECENT.stop)
    for feast in FEASTS:
        days = feast_days("eid-al-fitr" if feast == "ramadan" else feast, years)
        if np.mean(count_in(recent.days, days - _NEAR, days + _NEAR + 1) > 0) >= _MOSTLY:
            yield feast
