"""From a series to the holidays and rules that it still lacks."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from analytics.core.arrays import Booleans, Floats
from analytics.core.days import days_of, has_days, has_months, has_weeks, is_dated_by_its_end
from analytics.core.rules import Rule
from analytics.core.series import Series
from analytics.preparation.prepare import Prepared
from analytics.preparation.shut_days import days_under, is_always_zero
from analytics.recurring.closures import are_rare, closing_list, closing_rules
from analytics.recurring.dates import Candidates, Found, bridge_days, rule_of, widened
from analytics.recurring.departures import Departures
from analytics.recurring.form import choose_form, holiday_regressors
from analytics.recurring.places import LIKELY, Places, find_places, stand_out
from analytics.recurring.windows import Filtered, find_days_off, find_feasts
from analytics.regressors.holiday_lists import (
    HolidayList,
    country_codes,
    holiday_list,
)
from analytics.regressors.holiday_terms import holidays_over, is_shut
from analytics.regressors.matrix import regressors_of
from analytics.regressors.recurring import rule_values
from analytics.regressors.terms import Input
from analytics.settings.inputs import MAX_RULES, InputOptions

# These are judgements, checked on the simulations in docs/benchmarks.md.

# The fewest days, and weeks, with a value.
_FEWEST_STEPS = 90
# How many false finds are allowed for: at first, and once some days are known to matter.
_FIRST_CHANCE, _LATER_CHANCE = 0.01, 0.03
# No rule is added to so many, but for the days on which a series is shut.
_MOST_RULES = 12
# An input explains single days if it is zero on all but this share of them.
_SPARSE = 0.2
# A holiday's rule is told from these years, since in a few several rules would fit.
_YEARS_OF_A_RULE = range(2014, 2026)


@dataclass(frozen=True, eq=False)
class Recurrence:
    """The `options` under which a series has its holidays and rules, and what was found.

    `places` are those whose holidays fit. The `rules` are new, and so are those on whose days the
    series is `shut`, with no value or with zero.
    """

    options: InputOptions
    places: Places | None = None
    rules: tuple[Found, ...] = ()
    shut: tuple[Rule, ...] = ()

    def with_rules(self, rules: Sequence[Found] = (), shut: Sequence[Rule] = ()) -> "Recurrence":
        texts = [*self.options.recurring, *map(str, shut), *(str(one.rule) for one in rules)]
        options = self.options.model_copy(update={"recurring": tuple(texts)})
        return replace(self, options=options, rules=(*self.rules, *rules), shut=(*self.shut, *shut))

    def with_options(self, **options: object) -> "Recurrence":
        return replace(self, options=self.options.model_copy(update=options))

    @property
    def room(self) -> int:
        """How many more rules may be added."""
        return max(_MOST_RULES - len(self.options.recurring), 0)


def find_recurrence(
    prepared: Prepared, options: InputOptions, inputs: Sequence[Input]
) -> Recurrence:
    """Find what recurs, beyond what the `inputs` explain. What the options give is kept."""
    series, found = prepared.original, Recurrence(options)
    if not has_days(series):
        known = regressors_of(one for one in inputs if one.kind != "holidays")
        found = _in_longer_steps(found, prepared, known)
    if has_months(series):
        return found
    departures = Departures.of(series, options.week_ends)
    if np.count_nonzero(~np.isnan(departures.scaled)) < _FEWEST_STEPS:
        return found
    departures = departures.without(_explained(departures, series, inputs))
    for one in found.rules:
        departures = departures.without(departures.steps_under(one.rule))
    if has_days(series):
        found = _without_values(found, departures, series)
    if not found.options.place:
        found, departures = _with_a_place(found, departures)
    if has_days(series):
        found = _at_zero(found, departures, series)
    for rule in (*found.shut, *(one.rule for one in found.rules)):
        departures = departures.without(departures.steps_under(rule))
    if place := found.options.place:
        holidays = holidays_over(place, series)
        found = replace(found, options=choose_form(departures, holidays, found.options))
        terms = holiday_regressors(departures, holidays, found.options).values()
        departures = departures.without(_marked(list(terms), len(departures.scaled)))
        if has_days(series):
            found, departures = _with_bridges(found, departures, holidays)
    return _with_dates(found, departures)


def _in_longer_steps(found: Recurrence, prepared: Prepared, known: dict[str, Floats]) -> Recurrence:
    """Add the moving feasts of weeks, months or quarters, and any country's working days."""
    options, series = found.options, prepared.original
    if not (filtered := Filtered.of(series, prepared.period, known, options.week_ends)):
        return found
    given = [Rule.parse(text).anchor for text in options.rules]
    if feasts := find_feasts(filtered, given)[: found.room]:
        found, part = found.with_rules(feasts), filtered.series
        filtered = filtered.without(
            [rule_values(x.rule, part, part, options.week_ends) for x in feasts]
        )
    if has_months(series) and not options.place and (country := find_days_off(filtered)):
        return found.with_options(holidays=country)
    return found


def _explained(departures: Departures, series: Series, inputs: Sequence[Input]) -> Booleans:
    """The days or weeks on which some input singles a step out, as a promotion or a pulse does."""
    regressors = regressors_of(one for one in inputs if one.kind != "holidays").values()
    marked = days_of(series)[_marked(list(regressors), len(series))]
    return np.isin(days_of(departures.series), marked)


def _marked(regressors: Sequence[Floats], length: int) -> Booleans:
    """The steps on which any regressor departs from its usual value, if it seldom does."""
    odd = (np.nan_to_num(x - np.nanmedian(x)) != 0 for x in regressors)
    return np.any([np.zeros(length, bool), *(x for x in odd if x.mean() <= _SPARSE)], axis=0)


def _without_values(found: Recurrence, departures: Departures, series: Series) -> Recurrence:
    """Add the holidays and the rules on whose days the file has no values."""
    days = days_of(departures.series)
    missing = departures.usable & ~np.isin(days, days_of(series)[~np.isnan(series.whole)])
    for rule in map(Rule.parse, found.options.rules):
        missing &= ~departures.steps_under(rule)
    if not are_rare(missing):
        return found
    if not found.options.place and (code := closing_list(departures, missing, series)):
        found = found.with_options(holidays=code)
    if (place := found.options.place) and is_shut(holidays := holidays_over(place, series), series):
        missing &= ~np.isin(days, holidays.days)
    room = MAX_RULES - len(found.options.recurring)
    return found.with_rules(shut=closing_rules(departures, missing, room))


def _at_zero(found: Recurrence, departures: Departures, series: Series) -> Recurrence:
    """Add the rules on whose days the series is always zero, unless most of a list's days are."""
    zero = (departures.series.values == 0) & ~np.isnan(departures.scaled)
    if not are_rare(zero):
        return found
    if place := found.options.place:
        rows = departures.rows_of(holidays_over(place, series).days)
        if 2 * zero[rows[rows >= 0]].sum() > np.count_nonzero(rows >= 0):
            return found
    rules = closing_rules(departures, zero, MAX_RULES - len(found.options.recurring))
    return found.with_rules(
        shut=[x for x in rules if is_always_zero(days_under(x, series, series), series)]
    )


def _with_a_place(found: Recurrence, departures: Departures) -> tuple[Recurrence, Departures]:
    """Add the place that clearly wins or, where several tie, the days that matter as rules."""
    if not stand_out(departures):
        return found, departures
    ways = [departures]
    if has_weeks(departures.series) and departures.week_ends is None:
        ways.append(replace(departures, week_ends=not is_dated_by_its_end(departures.series, None)))
    codes = LIKELY if has_weeks(departures.series) else country_codes()
    tried = [(find_places(way, codes), way) for way in ways]
    places, way = max(tried, key=lambda one: one[0].best.score if one[0] else 0.0)
    if not places:
        return found, departures
    found = replace(found, places=places).with_options(week_ends=way.week_ends)
    if not places.tie:
        return found.with_options(holidays=places.best.holidays.code), way
    listed = holiday_list(places.best.holidays.code, _YEARS_OF_A_RULE)
    dates = (listed.days[np.array(listed.names) == name] for name in places.best.borne_out)
    rest = way
    for rule in filter(None, (rule_of(days, _YEARS_OF_A_RULE) for days in dates)):
        steps = way.steps_under(rule)
        if found.room and (steps & way.usable & ~np.isnan(rest.scaled)).any():
            found = found.with_rules([Found(rule, places.best.sign, 0.0)])
            rest = rest.without(steps)
    return found, way


def _with_bridges(
    found: Recurrence, departures: Departures, holidays: HolidayList
) -> tuple[Recurrence, Departures]:
    """Add the days between a holiday and a weekend, which many take off, if they stand out."""
    bridges = bridge_days(departures, holidays.days)
    if not found.room or bridges.chance > _FIRST_CHANCE:
        return found, departures
    steps = departures.steps_under(bridges.rule, holidays)
    return found.with_rules([bridges]), departures.without(steps)


def _with_dates(found: Recurrence, departures: Departures) -> Recurrence:
    """Add the rules that the remaining odd days follow, the clearest first."""
    candidates = Candidates(departures)
    while found.room:
        best = candidates.best(departures.scores)
        known = found.options.place or found.options.rules
        if best.chance > (_LATER_CHANCE if known else _FIRST_CHANCE):
            break
        best = widened(best, departures)
        found = found.with_rules([best])
        departures = departures.without(departures.steps_under(best.rule))
    return found
