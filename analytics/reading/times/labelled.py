"""Years and days whose rows run on past the calendar's, under one label.

A financial year goes from April to March, and a meter's day from 01:00 to 00:00. Only the order of
the rows shows it: under each label, they go round the calendar's end.
"""

from calendar import month_name
from dataclasses import replace

import numpy as np
import pandas as pd

from analytics.core.arrays import Booleans, Integers
from analytics.core.calendars import DAY, MINUTE, month_numbers, month_starts
from analytics.core.findings import Action, Confirmation, confirming
from analytics.core.origin import origin
from analytics.reading.account import Account
from analytics.reading.cells.words import name_words
from analytics.reading.times.moments import ABSENT, Grain, Moments, Parts, in_order
from analytics.settings.reading import ReadingOptions

# The share of the steps back that one start must explain. A judgement: a few rows may be misplaced.
_AGREEING = 0.75
# The most starts that are tried, which bounds the time taken on shuffled rows.
_MOST_STARTS = 12
_IN_A_YEAR = {"month": 12, "quarter": 4, "week": 53, "yday": 366}
_AS_WRITTEN = Action("Take the times as written", {"dated_by": "calendar"})


def settle_financial_years(
    parts: Parts, name: str, fewest: int, options: ReadingOptions, account: Account
) -> None:
    """Turn the labels of financial years into calendar years, in place.

    At least `fewest` years must go round. A label such as 2014/15 has a `last_year`, and leaves no
    doubt. Otherwise it is taken as its column's `name` says, or for the calendar year that holds
    most of the financial one.
    """
    unit = next((name for name in _IN_A_YEAR if name in parts), None)
    given = options.dated_by == "calendar" or (unit == "quarter" and options.fiscal_year_end)
    if unit is None or given:
        return
    years, places = parts["year"], parts[unit] * 32 + np.maximum(parts.get("day", 0), 0)
    known = (years != ABSENT) & (parts[unit] > 0) & (parts[unit] <= _IN_A_YEAR[unit])
    start = _start_of(years[known], places[known], 32 * (_IN_A_YEAR[unit] + 1), fewest)
    spanned = "last_year" in parts
    if start is None:
        if spanned and (parts[unit][known] == 1).any() and options.fiscal_year_end is None:
            _question_counts(unit, account)
        return
    count, label = start // 32, int(years[known][0])
    usual = "start" if count <= _IN_A_YEAR[unit] / 2 else "end"
    words = [word.removesuffix("ing") for word in name_words(name)]
    usual = next((edge for edge in ("start", "end") if edge in words), usual)
    dated_by = "start" if spanned else options.dated_by or usual
    parts["year"] = np.where(known, years + (places < start) - (dated_by == "end"), years)
    begins = month_name[count] if unit == "month" else f"{unit.removeprefix('y')} {count}"
    text = f"The {origin()}'s years start in {begins}, and its order was kept."
    if spanned:
        account.tell(text, setting="dated_by", actions=[_AS_WRITTEN])
    else:
        _ask(f"{text} Does {label} name the year's start or its end?", dated_by, options, account)


def in_fiscal_years(moments: Moments, spanned: bool, options: ReadingOptions) -> Moments:
    """Date times such as 2015Q2 and 2015 as those of the fiscal year, if the options give one.

    Years that are `spanned`, as 2014/15 is, were dated by their start.
    """
    if (last := options.fiscal_year_end or 12) == 12:
        return moments
    by_its_start = spanned or options.dated_by == "start"
    months = month_numbers(moments.stamps) + last - (0 if by_its_start else 12)
    coarse = moments.valid & (moments.grains <= Grain.QUARTER)
    return replace(moments, stamps=np.where(coarse, month_starts(months), moments.stamps))


def with_whole_days(
    moments: Moments, fewest: int, options: ReadingOptions, account: Account
) -> Moments:
    """Move to the next date the times that follow midnight under one date, as 24:00 does."""
    if options.dated_by == "calendar":
        return moments
    days, clocks = np.divmod(moments.stamps, DAY)
    valid = moments.valid
    if (start := _start_of(days[valid], clocks[valid], DAY, fewest)) is None:
        return moments
    late = valid & (clocks < start)
    if not clocks[late].any():
        text = "A midnight that closes a date's rows was read as 24:00."
        account.tell(text, setting="dated_by", actions=[_AS_WRITTEN])
        return replace(moments, stamps=moments.stamps + DAY * late)
    dated_by = options.dated_by or ("start" if start <= DAY / 2 else "end")
    hours, minutes = divmod(start // MINUTE, 60)
    text = f"The {origin()}'s days start at {hours:02}:{minutes:02}, and its order was kept."
    _ask(f"{text} Does a date name the day's start or its end?", dated_by, options, account)
    return replace(moments, stamps=moments.stamps + DAY * late - DAY * (dated_by == "end"))


def _ask(question: str, taken: str, options: ReadingOptions, account: Account) -> None:
    other = "end" if taken == "start" else "start"
    account.settle("dated_by", taken)
    account.tell(
        f"{question} It was taken for the {taken}.",
        setting="dated_by",
        actions=[
            Confirmation(f"It names the {taken}", {"dated_by": taken}),
            Action(f"It names the {other}", {"dated_by": other}),
            _AS_WRITTEN,
        ],
        prominent=options.dated_by is None,
    )


def _question_counts(unit: str, account: Account) -> None:
    """Warn where years such as 2014/15 count their parts from 1, and so show no first month."""
    ends = [Action(f"They end in {month_name[at]}", {"fiscal_year_end": at}) for at in (3, 6, 9)]
    account.tell(
        "The years each span two of the calendar's, and nothing says when they start. So their "
        f"first {unit.removeprefix('y')} was dated in January.",
        setting="fiscal_year_end" if unit == "quarter" else "time",
        actions=[
            *(ends if unit == "quarter" else [Action("Number the rows", {"time": "none"})]),
            confirming({"fiscal_year_end": 12}),
        ],
        prominent=True,
    )


def _start_of(labels: Integers, places: Integers, cycle: int, fewest: int) -> int | None:
    """The place in a cycle at which each label's rows start, unless that is the cycle's own start.

    The rows may run forwards or backwards, and those of several series may be mixed.
    """
    keys = labels.astype(np.int64) * cycle + places
    if in_order(keys):
        return None
    distinct = _ByLabel(pd.unique(keys), cycle)
    turns = distinct.steps_back(0)
    if 2 * turns.sum() > len(turns):
        keys, distinct = keys[::-1], _ByLabel(pd.unique(keys[::-1]), cycle)
        turns = distinct.steps_back(0)
    if turns.sum() < fewest or 3 * turns.sum() > len(turns):
        return None
    start = min(distinct.firsts[:_MOST_STARTS], key=lambda at: distinct.steps_back(at).sum())
    if distinct.steps_back(start).sum() > (1 - _AGREEING) * turns.sum():
        return None
    # A series that starts late, above one that starts early, only seems to go round.
    every = _ByLabel(keys, cycle)
    if every.steps_back(start).sum() >= every.steps_back(0).sum():
        return None
    # So do spans that stand newest first, in which the label moves on with the calendar.
    late = keys % cycle < start
    moves = np.diff(keys // cycle)[~late[:-1] & late[1:]]
    return start if np.sum(moves == 0) >= np.sum(moves == 1) else None


class _ByLabel:
    """Each label's places, in the order of their rows."""

    def __init__(self, keys: Integers, cycle: int) -> None:
        labels, self._places = np.divmod(keys[np.argsort(keys // cycle, kind="stable")], cycle)
        self._within, self._cycle = np.diff(labels) == 0, cycle

    @property
    def firsts(self) -> list[int]:
        """The places at which some label's rows start, the commonest first."""
        return pd.Series(self._places[np.r_[True, ~self._within]]).value_counts().index.tolist()

    def steps_back(self, start: int) -> Booleans:
        """Which steps from one row of a label to its next go back, if the cycle starts here."""
        return np.diff((self._places - start) % self._cycle)[self._within] < 0
