"""The rule that odd days follow: a date, a weekday of a month, a day near a feast, a month's edge.

A rule must show on most of its days, so one wild value makes none. Its chance is that of so many
days being as odd, given how many other days are.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import product

import numpy as np
import pandas as pd
from scipy import special

from analytics.core.arrays import Floats, Integers
from analytics.core.days import Days, has_weeks, is_weekend
from analytics.core.feasts import FEASTS
from analytics.core.rules import (
    BRIDGE_DAYS,
    EVERY_DAY,
    MONTH_EDGES,
    MONTHS,
    ORDINALS,
    WEEKDAYS,
    Rule,
)
from analytics.preparation.shut_days import trading_weekdays
from analytics.recurring.departures import Departures

# These are judgements, checked on the simulations in docs/benchmarks.md.

# The share of a rule's days on which it must show, and the least score of the middle one.
_MOST = 0.75
_LEAST_SCORE = 1.5
# With few days that score must be higher: this over their number, so 4 with two days.
_LEAST_TOTAL = 8.0
# With no other day as odd, it is taken that there might have been so many.
_UNSEEN = 0.3
# These rules often matter. Together they have this share of the chance of a false find.
_FAMILIAR = (
    *("12-25", "01-01", "12-24", "12-26", "12-31", "easter", "easter-1", "easter-2", "easter+1"),
    *("4th-thu-nov", "4th-thu-nov+1", "4th-thu-nov+4", "02-14", "10-31", "05-01", "11-11"),
    *MONTH_EDGES,
)
_FAMILIAR_SHARE = 0.5
# The days from each feast that are tried: from carnival to Corpus Christi, and a week about others.
_FROM_EASTER, _FROM_A_FEAST = range(-49, 65), range(-3, 7)
# A rule takes in up to so many days on each side, if their scores pass this, and their sizes are
# within this factor of its own.
_WIDEST, _PLAINLY_ODD, _AS_MUCH = 10, 3.0, 1.6


@dataclass(frozen=True)
class Found:
    """A rule, the `sign` of its effect, and how many finds as good would come by `chance`."""

    rule: Rule
    sign: int
    chance: float


class Candidates:
    """Every rule that is tried, with the steps of a series that each falls in."""

    def __init__(self, departures: Departures) -> None:
        weekly = has_weeks(departures.series)
        week = EVERY_DAY if weekly else trading_weekdays(departures.series)
        self.rules, days = _tried(departures.years, tuple(week.tolist()))
        self._rows = [departures.rows_of(table) for table in days]
        # A date may do nothing when it falls on a day that is off anyway.
        self._working = [~is_weekend(table) | weekly for table in days]
        familiar = np.isin(list(map(str, self.rules)), _FAMILIAR)
        shares = np.where(
            familiar, _FAMILIAR_SHARE / familiar.sum(), (1 - _FAMILIAR_SHARE) / len(familiar)
        )
        self._tries = 2 / shares

    def best(self, scores: Floats, *, always: bool = False) -> Found:
        """The rule least likely to be chance. With `always`, it must show on all its days."""
        found = []
        for sign in (-1, 1):
            parts = []
            for rows, working in zip(self._rows, self._working, strict=True):
                tables = [rows] if always else [rows, np.where(working, rows, -1)]
                parts.append(np.min([_chances(sign * scores, x, always) for x in tables], axis=0))
            chances = np.concatenate(parts) * self._tries
            at = int(chances.argmin())
            found.append(Found(self.rules[at], sign, float(chances[at])))
        return min(found, key=lambda one: one.chance)


def bridge_days(departures: Departures, holidays: Days) -> Found:
    """How well the days between these holidays and a weekend bear out a rule."""
    rule = Rule.parse(BRIDGE_DAYS)
    rows = departures.rows_of(rule.occurrences(departures.years, closed=holidays)[0])
    table = np.r_[rows, -1][None]
    chances = {sign: float(_chances(sign * departures.scores, table, False)[0]) for sign in (-1, 1)}
    sign = min(chances, key=chances.__getitem__)
    return Found(rule, sign, chances[sign] * 2 * len(_FAMILIAR) / _FAMILIAR_SHARE)


def widened(found: Found, departures: Departures) -> Found:
    """Take in the days beside a rule's, while each is plainly odd too, and by about as much."""
    rule, years = found.rule, departures.years

    def at(offset: int, values: Floats) -> Floats:
        day = replace(rule, first=offset, last=offset)
        rows = departures.rows_of(day.occurrences(years)[0])
        own = found.sign * values[rows[rows >= 0]]
        return own[~np.isnan(own)]

    if rule.kind == "month" or has_weeks(departures.series):
        return found
    size, edges = np.mean(at(rule.first, departures.sizes)), []
    for step in (-1, 1):
        edge = rule.first
        while abs(edge - rule.first) < _WIDEST:
            scores, sizes = (at(edge + step, x) for x in (departures.scores, departures.sizes))
            is_odd = len(scores) > 1 and np.quantile(scores, 1 - _MOST) > _PLAINLY_ODD
            if not is_odd or not 1 / _AS_MUCH < np.mean(sizes) / size < _AS_MUCH:
                break
            edge += step
        edges.append(edge)
    first, last = edges
    if rule.kind == "date" and first:
        start = np.datetime64(f"2001-{rule.anchor}") + np.timedelta64(first, "D")
        rule, first, last = replace(rule, anchor=str(start)[-5:]), 0, last - first
    return replace(found, rule=replace(rule, first=first, last=last))


def rule_of(days: Days, years: range) -> Rule | None:
    """The rule that gives these days in these years, if one of those that are tried does."""
    rules, (yearly, _) = _tried(years, tuple(EVERY_DAY.tolist()))
    fits = (np.isin(yearly, days) | np.isnat(yearly)).all(axis=1) & ~np.isnat(yearly).all(axis=1)
    return rules[int(fits.argmax())] if fits.any() else None


def _chances(scores: Floats, rows: Integers, always: bool) -> Floats:
    """For each rule, the chance that so many of its steps would score as high. -1 pads the rows."""
    ranked = np.sort(scores[~np.isnan(scores)])
    own = -np.sort(-np.where(rows >= 0, scores[rows], np.nan), axis=1)
    counts, place = (
        np.count_nonzero(~np.isnan(own), axis=1)[:, None],
        np.arange(1, rows.shape[1] + 1),
    )
    # Ties count in full, so the rule's own steps at that score are taken off too.
    as_high = (
        len(ranked) - np.searchsorted(ranked, own) - (own[:, None, :] >= own[..., None]).sum(axis=2)
    )
    share = np.maximum((as_high + _UNSEEN) / max(len(ranked), 1), special.ndtr(-own))
    enough = (place >= np.maximum(counts * (1 if always else _MOST), 2)) & (place <= counts)
    middle = np.take_along_axis(own, counts // 2, axis=1)
    enough &= (middle >= np.maximum(_LEAST_SCORE, _LEAST_TOTAL / np.maximum(counts, 1))) & (own > 0)
    chances = np.ones(own.shape)
    trials = np.broadcast_to(counts, own.shape)[enough]
    chances[enough] = special.bdtrc(
        np.broadcast_to(place, own.shape)[enough] - 1, trials, np.minimum(share[enough], 1)
    )
    return chances.min(axis=1)


@lru_cache(maxsize=16)
def _tried(years: range, week: tuple[bool, ...]) -> tuple[list[Rule], list[Days]]:
    """The rules, and two tables of their days, padded with NaT: the yearly rules', and the rest."""
    yearly = list(dict.fromkeys(_yearly_rules()))
    monthly = [Rule("month", edge) for edge in MONTH_EDGES]
    tables = []
    for rules in (yearly, monthly):
        days = [rule.occurrences(years, np.array(week))[0] for rule in rules]
        table = np.full((len(days), max(map(len, days))), "NaT", "M8[D]")
        for row, own in zip(table, days, strict=True):
            row[: len(own)] = own
        tables.append(table)
    return [*yearly, *monthly], tables


def _yearly_rules() -> Iterator[Rule]:
    """The rules for a day of each year. Of those that fit alike, the earliest here is taken."""
    yield from (Rule.parse(text) for text in _FAMILIAR if text not in MONTH_EDGES)
    for day in pd.date_range("2001-01-01", "2001-12-31"):
        yield Rule("date", f"{day.month:02}-{day.day:02}")
    for offset in sorted(_FROM_EASTER, key=abs):
        yield Rule("feast", "easter", offset, offset)
    for nth, day, month in product(ORDINALS, WEEKDAYS, MONTHS):
        yield Rule("weekday", f"{nth}-{day[:3]}-{month[:3]}".lower())
    for offset, feast in product(sorted(_FROM_A_FEAST, key=abs), FEASTS):
        yield Rule("feast", feast, offset, offset)
