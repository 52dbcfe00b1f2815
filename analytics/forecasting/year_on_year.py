"""The forecast for the coming year, against the same steps a year before."""

from collections.abc import Iterator
from dataclasses import astuple, dataclass

import numpy as np

from analytics.core.arrays import Integers
from analytics.core.blocks import Block, Sentence, Table
from analytics.core.formatting import number
from analytics.core.series import Series
from analytics.forecasting.result import Forecast
from analytics.forecasting.timeline import Change, Estimate, Timeline


@dataclass(frozen=True)
class YearOnYear:
    """The `total` of some steps ahead, and what the steps that match them came to `before`.

    `spans` name the two, the earlier first. `title` says how far apart they are.
    """

    title: str
    spans: tuple[str, str]
    before: float
    steps: int
    total: Estimate
    change: Change
    level: float
    remark: str
    is_share: bool

    def blocks(self) -> Iterator[Block]:
        total, limits = self.total, (self.total.lower, self.total.upper)
        head = ["When", "Total", "Average", f"{self.level:g}% interval of the total"]
        rows = [
            [self.spans[0], number(self.before), number(self.before / self.steps), ""],
            [
                f"{self.spans[1]}, forecast",
                *map(number, (total.mean, total.mean / self.steps)),
                " to ".join(map(number, limits)),
            ],
        ]
        size, low, high = self.change.words
        change = f"{size} ({self.level:g}% interval {low} to {high})."
        yield Sentence(f"{change} {self.remark}".strip(), lead=f"{self.title}:")
        if self.is_share:  # It has an average, but no total.
            head, rows = head[::2], [row[::2] for row in rows]
        yield Table.of_text(self.title, head, rows)


def this_year(forecast: Forecast) -> Iterator[Block]:
    """Say what a year that has begun comes to, if the forecast reaches its end."""
    years = forecast.totals_by("year")
    if not (years and (year := years[0]).complete and year.observed and year.change):
        return
    is_share = forecast.timeline.is_share
    mean, lower, upper = map(number, astuple(year.average if is_share else year.with_observed))
    known = "" if is_share else f", of which {number(year.observed)} is known"
    yield Sentence(
        f"{mean}{' on average' * is_share} ({lower} to {upper}){known}. "
        f"On a year before, that is {year.change}.",
        lead=f"{year.label} as a whole:",
    )


def year_on_year(forecast: Forecast) -> YearOnYear | None:
    """Compare up to a year of the forecast with the year before. None if no step has its match.

    A series without dates, or without a year behind it, is compared with its latest steps.
    """
    history, timeline = forecast.history, forecast.timeline
    earlier, title = _a_year_before(timeline)
    kept = np.flatnonzero((earlier >= 0) & ~timeline.is_gap[earlier])
    now, then = timeline.weights_at(len(history) + kept), timeline.weights_at(earlier[kept])
    # If the total does not exist, the forecast's own notes say why.
    if not len(kept) or not np.isfinite((total := timeline.to_come(now)).mean):
        return None
    remarks = []
    if missing := len(earlier) - len(kept):
        remarks.append(f"Both leave out {history.length_of(missing)} with no earlier value.")
    if np.isnan(history.values[earlier[kept]]).any():
        remarks.append("The earlier total counts values that the model leaves out.")
    return YearOnYear(
        title,
        (_span(history, earlier[kept]), _span(forecast.ahead, kept)),
        timeline.known(then),
        len(kept),
        total,
        timeline.change(now, then),
        forecast.level,
        " ".join(remarks),
        timeline.is_share,
    )


def _a_year_before(timeline: Timeline) -> tuple[Integers, str]:
    """Each step's match in the history, or -1, with a title for the comparison."""
    history, ahead = timeline.history, timeline.ahead
    if history.times is not None and ahead.times is not None:
        future, beyond = ahead.times, ahead.following(np.zeros(1)).times
        wanted = future.append(beyond) - timeline.year
        in_a_year = wanted < future[0]
        earlier = timeline.a_year_before[len(history) :][in_a_year[:-1]]
        if wanted[0] >= history.times[0] and (earlier >= 0).any():
            is_short = in_a_year[-1]
            return (
                earlier,
                "The forecast against a year before" if is_short else "Next year against last",
            )
    steps = min(len(ahead), len(history))
    return np.arange(len(history) - steps, len(history)), "The forecast against the latest values"


def _span(series: Series, at: Integers) -> str:
    return " to ".join(dict.fromkeys(series.label(int(index)) for index in at[[0, -1]]))
