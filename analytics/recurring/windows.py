"""The moving feasts and the working days that show in weeks, months and quarters.

The series is filtered as in the search for disruptions, and each candidate is judged by a
likelihood with long tails, so that no lockdown passes for a feast.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Self

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.days import count_in, days_covered, has_months, years_about
from analytics.core.feasts import FEASTS, is_known
from analytics.core.gaps import latest_stretch
from analytics.core.rules import Rule, shares_in
from analytics.core.series import Series
from analytics.recurring.dates import Found
from analytics.recurring.departures import in_logs_if_positive
from analytics.recurring.places import LIKELY
from analytics.regressors.calendars import calendar_inputs
from analytics.regressors.disruptions import CALENDAR, whitened
from analytics.regressors.holiday_lists import holiday_list
from analytics.regressors.matrix import regressors_of
from analytics.regressors.signatures import Signatures

# These are judgements, checked on the simulations in docs/benchmarks.md. Gains are in units of BIC.

# The latest years that are looked at, and the fewest.
_MOST_YEARS, _FEWEST_YEARS = 25, 4
# The windows that are tried first: each of these first days with each later last day.
_FIRST, _LAST = (-21, -14, -7, 0), (-1, 2, 6, 14)
# The best one's edges are then moved by so many days, while that gains over so much.
_MOVES, _WORTH_A_MOVE = (-3, -1, 1, 3), 2.0
# The farthest that an edge is moved from its feast.
_FARTHEST = 35
# What a feast must gain, as the best of about a hundred windows.
_LEAST_GAIN = 23.0
_MOST_FEASTS = 3
# The errors are taken to follow Student's t on so many degrees of freedom.
_TAILS = 5
_REWEIGHTINGS = 8
# Holidays can matter as days off only where weekdays do, so those must first gain this much.
_WEEKDAYS_MATTER = 30.0
# What a country's days off must gain, and by how much they must beat any other's.
_LEAST_OF_A_COUNTRY, _CLEAR = 25.0, 7.0


@dataclass(frozen=True, eq=False)
class Filtered:
    """The latest part of a `series`, and the `signatures` of its errors."""

    series: Series
    signatures: Signatures
    week_ends: bool | None

    @classmethod
    def of(
        cls, series: Series, period: int | None, known: Mapping[str, Floats], week_ends: bool | None
    ) -> Self | None:
        """Filter a series, less the `known` regressors. None if it is too short or exact."""
        first, after = days_covered(series)
        a_year = round(365.25 / (after[0] - first[0]).astype(int))
        table = np.column_stack([in_logs_if_positive(series.values), *known.values()])
        table[np.isnan(table).any(axis=1), 0] = np.nan
        if np.count_nonzero(~np.isnan(table[:, 0])) < _FEWEST_YEARS * max(a_year, 12):
            return None
        stretch = latest_stretch(table[:, 0], _MOST_YEARS * a_year)
        start, stop = stretch.start, stretch.start + len(stretch.values)
        periods = [period] if period and 3 * period <= stop - start else []
        signatures = whitened(table[start:stop], periods)
        return (
            None if signatures.is_exact else cls(series.between(start, stop), signatures, week_ends)
        )

    def without(self, regressors: Sequence[Floats]) -> Self:
        columns = self.signatures.of_columns(np.column_stack(regressors))
        return replace(self, signatures=self.signatures.without(columns))

    def gains(self, regressors: Sequence[Floats]) -> tuple[Floats, Floats]:
        """Twice the rise in the log-likelihood from each regressor alone, and its coefficient."""
        signatures, seen = self.signatures, ~np.isnan(self.signatures.studentised)
        columns = signatures.unexplained(signatures.of_columns(np.column_stack(regressors)))
        columns, errors = columns[seen], signatures.errors[seen, None] / signatures.spread
        columns = np.column_stack([np.zeros(len(errors)), columns])
        weights = np.ones(columns.shape)
        for _ in range(_REWEIGHTINGS):
            sizes = (weights * columns * errors).sum(0) / ((weights * columns**2).sum(0) + 1e-6)
            squares = (errors - sizes * columns) ** 2
            variance = np.maximum((weights * squares).mean(axis=0), 1e-12)
            weights = (_TAILS + 1) / (_TAILS + squares / variance)
        deviance = (np.log(variance) + (_TAILS + 1) * np.log1p(squares / variance / _TAILS)).sum(0)
        kept = signatures.df / len(errors)
        return (deviance[0] - deviance[1:]) * min(kept, 1), sizes[1:]


def _calendar_effects(series: Series, kinds: Sequence[str]) -> list[Floats]:
    return list(regressors_of(calendar_inputs(kinds, series)).values())


def find_feasts(filtered: Filtered, given: Sequence[str]) -> list[Found]:
    """Find the windows about moving feasts that pay, but for the feasts that are `given`.

    In months and quarters, Easter is left to the calendar effects.
    """
    series, years = filtered.series, years_about(filtered.series)
    if has_months(series):
        filtered = filtered.without(_calendar_effects(series, CALENDAR))
    covered = days_covered(series, filtered.week_ends)
    barred = ("easter", *given) if has_months(series) else given
    feasts = [x for x in FEASTS if x not in barred and is_known(x, years.start)]

    def values(rule: Rule) -> Floats:
        return shares_in(*rule.occurrences(years), *covered)

    rules = [Rule("feast", feast, *FEASTS[feast][1:]) for feast in feasts]
    rules += [
        Rule("feast", feast, first, last)
        for feast, first, last in product(feasts, _FIRST, _LAST)
        if first <= last and feast != "ramadan"
    ]
    found: list[Found] = []
    while rules and len(found) < _MOST_FEASTS:
        gains, _ = filtered.gains(list(map(values, rules)))
        if gains.max() < _LEAST_GAIN:
            break
        # The usual window stands unless another is better by more than a move must be.
        best = rules[int((gains + _WORTH_A_MOVE * (np.arange(len(rules)) < len(feasts))).argmax())]
        while True:
            near = [best, *_moved(best)]
            gains, sizes = filtered.gains(list(map(values, near)))
            if gains.max() <= gains[0] + _WORTH_A_MOVE:
                break
            best = near[int(gains.argmax())]
        found.append(Found(best, 1 if sizes[0] > 0 else -1, 0.0))
        filtered = filtered.without([values(best)])
    return found


def _moved(rule: Rule) -> list[Rule]:
    edges = [(rule.first + x, rule.last) for x in _MOVES] + [
        (rule.first, rule.last + x) for x in _MOVES
    ]
    return [
        replace(rule, first=first, last=last)
        for first, last in edges
        if -_FARTHEST <= first <= last <= _FARTHEST
    ]


def find_days_off(filtered: Filtered) -> str | None:
    """The country whose holidays take working days from the months, if one clearly wins."""
    series = filtered.series
    gains, sizes = filtered.gains(_calendar_effects(series, ["weekday"]))
    if gains[0] < _WEEKDAYS_MATTER or sizes[0] < 0:
        return None
    filtered = filtered.without(_calendar_effects(series, CALENDAR))
    covered, years = days_covered(series), years_about(series)
    lists = [holiday_list(code, years) for code in LIKELY]
    lists = [one for one in lists if not one.lacking(years[1:-1])]
    if len(lists) < 2:
        return None
    gains, sizes = filtered.gains(
        [count_in(one.days[~one.at_a_weekend], *covered).astype(float) for one in lists]
    )
    best, second = np.argsort(np.where(sizes < 0, -gains, 0))[:2]
    wins = sizes[best] < 0 and gains[best] > max(_LEAST_OF_A_COUNTRY, gains[second] + _CLEAR)
    return lists[best].code if wins else None
