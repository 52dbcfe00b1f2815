"""Dates as indices, and the spans of a series that are left out."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd

from analytics.core.arrays import Integers
from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.core.formatting import counted
from analytics.core.series import Series, Span

BETWEEN = ".."
FEWEST_LEFT = 10
"""The fewest values that spans may leave, unless they take under half of a short series.

It is as many as the tests for a unit root need.
"""


class SpanOutside(InputError):
    """A span that is well formed, but of which the series has no point."""


def indices_of(series: Series, text: str, setting: str) -> tuple[int, int]:
    """The indices that a position or a date covers; '1950' covers the whole year."""
    text = text.strip()
    if re.fullmatch(r"[0-9]{1,9}", text) and (series.times is None or len(text) != 4):
        index = int(text) - series.first_position
        return max(index, 0), max(index + 1, 0)
    # Only year-first dates: 03/04/2020 would have to be guessed.
    if series.times is not None and re.match(r"[0-9]{4}", text):
        try:
            period = pd.Period(text)
            if (unit := period.freqstr[0]) in ("Q", "Y"):
                period = pd.Period(text, series.period_code(unit))
            first, last = period.start_time, period.end_time
        except (ValueError, OverflowError):
            pass
        else:
            return int((series.times < first).sum()), int((series.times <= last).sum())
    form = "a position from 1" if series.times is None else f"a date such as {series.label(0)}"
    raise InputError(
        f"'{text[:40]}' is not a point in this series. Give {form}.",
        setting,
        [Action("Clear it", {setting: None})],
    )


def span_text(series: Series, span: Span) -> str:
    """A span as the `leave_out` setting takes it: FROM..TO, or one date."""
    return BETWEEN.join(dict.fromkeys((series.label(span.start), series.label(span.stop - 1))))


def name_span(series: Series, span: Span) -> str:
    """A span in words: "2020-03 to 2021-06", or "point 71"."""
    noun = "" if series.times is not None else "points " if len(span) > 1 else "point "
    return noun + span_text(series, span).replace(BETWEEN, " to ")


def runs_of(indices: Integers) -> list[Span]:
    """Group ascending indices into spans of consecutive ones."""
    runs = np.split(indices, np.flatnonzero(np.diff(indices) > 1) + 1)
    return [Span(int(run[0]), int(run[-1]) + 1) for run in runs if len(run)]


def parse_spans(texts: Sequence[str], series: Series) -> dict[str, Span]:
    """The span that each FROM..TO stands for. One that runs past the series stops at its end."""
    spans = {text: _parse_span(text, series) for text in texts}
    in_order = sorted(spans, key=spans.__getitem__)
    for first, second in pairwise(in_order):
        one, other = spans[first], spans[second]
        if other.start < one.stop and one != other:
            both = span_text(series, Span(one.start, max(one.stop, other.stop)))
            rest = [text for text in texts if text not in (first, second)]
            raise InputError(
                f"The spans '{first[:60]}' and '{second[:60]}' overlap. Join them as '{both}', or "
                "remove one.",
                "leave_out",
                [Action("Join them", {"leave_out": [*rest, both]})],
            )
    return spans


def leave_out(series: Series, spans: Iterable[Span]) -> Series:
    """The series with these spans as gaps too, and their values kept aside for drawing."""
    left_out = tuple(sorted({*series.left_out, *spans}))
    if left_out == series.left_out:
        return series
    values = series.values.copy()
    for span in left_out:
        values[span.start : span.stop] = np.nan
    return replace(series, values=values, left_out=left_out, with_left_out=series.whole)


def check_what_is_left(series: Series, period: int | None) -> None:
    """Refuse spans that leave too few values, or none at some place in the season."""
    if not series.left_out:
        return
    before, after = (np.flatnonzero(~np.isnan(values)) for values in (series.whole, series.values))
    put_back = Action(
        "Put them back" if series.left_out[1:] else "Put it back", {"leave_out": None}
    )
    if len(after) < min(FEWEST_LEFT, len(before) / 2):
        raise InputError(
            f"What is left out leaves {counted(len(after), 'value')} of {len(before):,}, which is "
            "too little to model. Leave out less, or use a longer range.",
            "leave_out",
            [put_back],
        )
    # Under two cycles, a series has no season to lose.
    if period is None or len(before) < 2 * period:
        return
    if len(unseen := before[~np.isin(before % period, after % period)]):
        raise InputError(
            f"What is left out takes every value at one place in the season of {period}, such as "
            f"{name_span(series, Span(int(unseen[0]), int(unseen[0]) + 1))}, so that season is "
            "never seen. Put one of them back, or model the series without a season.",
            "leave_out",
            [put_back, Action("Use no season", {"period": 1, "seasonal_diff": None})],
        )


def _parse_span(text: str, series: Series) -> Span:
    remedies = [Action("Remove this span", {"-leave_out": text})]

    def refusal(cause: str, kind: type[InputError] = InputError) -> InputError:
        return kind(f"The span '{text[:60]}' cannot be left out. {cause}", "leave_out", remedies)

    ends = text.split(BETWEEN)
    if len(ends) > 2 or not all(map(str.strip, ends)):
        example = span_text(series, Span(max(len(series) - 3, 0), len(series)))
        raise refusal(f"Write its first and last points, as in {example}, or one point.")
    try:
        (start, after_first), (last, stop) = (
            indices_of(series, end, "leave_out") for end in (ends[0], ends[-1])
        )
    except InputError as error:
        raise refusal(str(error)) from None
    if start < stop and start < len(series):
        return Span(start, min(stop, len(series)))
    if last < after_first and ends[1:]:
        swapped = BETWEEN.join(end.strip() for end in reversed(ends))
        remedies.insert(0, Action("Swap its ends", {"-leave_out": text, "+leave_out": swapped}))
        raise refusal(f"It ends before it starts: put the earlier end first, as in {swapped[:60]}.")
    if stop > 0 and start < len(series):
        nearest = f"{series.label(start - 1)} and {series.label(start)}"
        raise refusal(f"It falls between two points, {nearest}. Give one of those.")
    raise refusal(
        f"It lies outside the range in use, {series.span}. Remove it, or widen the range.",
        SpanOutside,
    )
