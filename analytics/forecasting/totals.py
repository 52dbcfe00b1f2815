"""A forecast's totals by month, quarter or year, with what is known of them already."""

from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from analytics.core.arrays import Floats
from analytics.core.blocks import Block, Sentence, Table, finite
from analytics.core.days import days_covered, days_in_a_step, days_of, has_months
from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.core.formatting import MISSING, number
from analytics.core.series import Series
from analytics.forecasting.timeline import Change, Estimate, Timeline, change_record
from analytics.settings.forecast import ForecastOptions, TotalBy

_CODES: dict[TotalBy, str] = {"month": "M", "quarter": "Q", "year": "Y"}
_IN_A_YEAR: dict[TotalBy, int] = {"month": 12, "quarter": 4, "year": 1}
_FINER: dict[str, tuple[TotalBy, ...]] = {
    "yearly": (),
    "quarterly": ("year",),
    "monthly": ("quarter", "year"),
}


@dataclass(frozen=True)
class Total:
    """The sum over a span of which some `steps` lie ahead, and its `change` on a year before.

    `mean` and its limits are for those steps, and `whole` says whether they are all of the span.
    The span's earlier steps came to `observed`, though some of them may be `missing`. With those,
    it may be `complete`, and the `average` is over them all.
    """

    name: str
    label: str
    steps: float
    whole: bool
    mean: float
    lower: float
    upper: float
    observed: float
    missing: int
    complete: bool
    change: Change | None
    average: Estimate

    @property
    def with_observed(self) -> Estimate:
        return Estimate(*(self.observed + x for x in (self.mean, self.lower, self.upper)))

    def record(self) -> dict[str, Any]:
        plain = finite({key: value for key, value in vars(self).items() if key != "label"})
        estimates = {"with_observed": self.with_observed.record(), "average": self.average.record()}
        return plain | estimates | change_record(self.change)


def groupings(series: Series) -> tuple[TotalBy, ...]:
    """The spans of the calendar that hold several of the series' steps."""
    return () if series.times is None else _FINER.get(series.frequency, tuple(_CODES))


def check_grouping(series: Series, options: ForecastOptions) -> None:
    """Refuse totals whose spans would cut through the series' steps."""
    if (by := options.total_by) is not None and by not in groupings(series):
        has = "no dates" if series.times is None else f"{series.frequency} steps"
        raise InputError(
            f"Totals by {by} need dates that are closer than that, and this series has {has}. "
            "Take the total over the horizon.",
            "total_by",
            [Action("Total over the horizon", {"total_by": None})],
        )
    if options.year_starts and series.frequency == "quarterly" and has_months(series):
        first = int(days_covered(series)[0][0].astype("M8[M]").astype(int)) % 3 + 1
        if options.year_starts not in (months := range(first, 13, 3)):
            raise InputError(
                f"A year cannot start in month {options.year_starts}, which is inside one of the "
                f"series' quarters. They start in months {', '.join(map(str, months))}: give one.",
                "year_starts",
                [Action("Use the series' own year", {"year_starts": None})],
            )


def over_the_horizon(timeline: Timeline) -> Total:
    steps = len(timeline.ahead)
    weights = np.r_[np.zeros(len(timeline.history)), np.ones(steps)]
    name = f"All {steps:,} steps" if steps > 1 else "One step"
    return _total(timeline, name, name, weights, True, timeline.like_for_like(weights))


def by_the_calendar(
    timeline: Timeline,
    by: TotalBy,
    year_starts: int | None,
    *,
    by_days: bool = False,
    week_ends: bool | None = None,
) -> Iterator[Total]:
    """Total each span that the forecast reaches.

    A step goes to the span of its date, unless it is shared out `by_days`. A complete span is
    compared with the same one a year before. Where that would not be fair, as with gaps or with
    whole weeks, its steps are compared like for like.
    """
    steps, n = timeline.steps, len(timeline.history)
    named = replace(steps, year_end=(year_starts - 2) % 12 + 1) if year_starts else steps
    code = named.period_code(_CODES[by])
    start = days_covered(steps.between(0, 1), week_ends)[0][0]
    if by_days:
        first, after = days_covered(steps, week_ends)
        end = after[-1]
    else:
        first, after = days_of(steps), days_of(steps) + 1
        end = days_of(timeline.ahead.following(np.zeros(1)))[0]

    def weights_in(span: pd.Period) -> tuple[Floats, bool]:
        since, until = (np.datetime64(x.start_time, "D") for x in (span, span + 1))
        days = np.minimum(after, until) - np.maximum(first, since)
        return np.maximum(days / (after - first), 0), bool(start <= since and until <= end)

    spans = pd.DatetimeIndex([first[n], after[-1] - 1]).to_period(code)
    for span in pd.period_range(*spans):
        weights, complete = weights_in(span)
        if not weights[n:].any():
            continue
        earlier, was_complete = weights_in(span - _IN_A_YEAR[by])
        is_fair = complete and was_complete and not (weights + earlier)[timeline.is_gap].any()
        if is_fair and (by_days or days_in_a_step(steps) == 1):
            change: Change | None = timeline.change(weights, earlier)
        else:
            change = timeline.like_for_like(weights)
        label = str(span)
        if by != "month" and named.year_end != steps.year_end:
            label = f"{span.asfreq('M', 'start')} to {span.asfreq('M', 'end')}"
        yield _total(timeline, str(span), label, weights, complete, change)


def _total(
    timeline: Timeline,
    name: str,
    label: str,
    weights: Floats,
    complete: bool,
    change: Change | None,
) -> Total:
    to_come, (past, ahead) = timeline.to_come(weights), np.split(weights, [len(timeline.history)])
    steps = round(float(ahead.sum()), 9)
    known, count = timeline.known(weights), float(weights[~timeline.is_gap].sum())
    return Total(
        name,
        label if complete else f"{label}, in part",
        int(steps) if steps.is_integer() else steps,
        complete and not past.any(),
        to_come.mean,
        to_come.lower,
        to_come.upper,
        known,
        int(np.count_nonzero(weights[timeline.is_gap])),
        complete,
        change,
        Estimate(*((known + x) / count for x in astuple(to_come))),
    )


def totals_table(totals: Sequence[Total], timeline: Timeline) -> Iterator[Block]:
    """Lay totals out, with any known parts and changes. Shares do not add, and are averaged."""
    columns = {"Span": [one.label for one in totals]}
    if any(one.observed for one in totals) and not timeline.is_share:
        columns["Known"] = [number(one.observed) if one.observed else MISSING for one in totals]
        columns["To come"] = [number(one.mean) for one in totals]
    shown = [one.average if timeline.is_share else one.with_observed for one in totals]
    columns["Average" if timeline.is_share else "Total"] = [number(one.mean) for one in shown]
    limits = [f"{number(one.lower)} to {number(one.upper)}" for one in shown]
    columns[f"{timeline.level:g}% interval"] = limits
    if any(one.change for one in totals):
        columns["On a year before"] = [str(one.change or MISSING) for one in totals]
    rows = zip(*columns.values(), strict=True)
    yield Table.of_text("Totals", list(columns), rows, tall=True)
    if missing := totals[0].missing:
        gaps = timeline.history.length_of(missing)
        yield Sentence(f"The known part has no value for {gaps}.", quiet=True)
    if any(one.change and one.change.partial for one in totals):
        yield Sentence("A change counts only the steps with a value in both years.", quiet=True)
