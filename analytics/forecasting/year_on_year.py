"""The forecast for the coming year, against the same steps a year before."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.core.arrays import Integers
from analytics.core.blocks import Block, Sentence, Table
from analytics.core.formatting import number
from analytics.core.series import Series
from analytics.forecasting.result import Forecast
from analytics.forecasting.totals import Total, totals

# Days and hours are held against the same day of the week.
_WEEKS = pd.Timedelta(weeks=52)
_BY_THE_CALENDAR = ("yearly", "quarterly", "monthly", "twice-monthly")


@dataclass(frozen=True)
class YearOnYear:
    """The `total` of some steps ahead, and what the steps that match them came to `before`.

    `spans` name the two, the earlier first. `title` says how far apart they are.
    """

    title: str
    spans: tuple[str, str]
    before: float
    total: Total
    level: float
    remark: str

    def blocks(self) -> Iterator[Block]:
        total, limits = self.total, (self.total.lower, self.total.upper)
        head = ["When", "Total", "Average", f"{self.level:g}% interval of the total"]
        rows = [
            [self.spans[0], number(self.before), number(self.before / total.steps), ""],
            [
                f"{self.spans[1]}, forecast",
                *map(number, (total.mean, total.mean / total.steps)),
                " to ".join(map(number, limits)),
            ],
        ]
        low, high = map(self._change, limits)
        change = f"{self._change(total.mean)} ({self.level:g}% interval {low} to {high})."
        yield Sentence(f"{change} {self.remark}".strip(), lead=f"{self.title}:")
        yield Table.of_text(self.title, head, rows)

    def _change(self, total: float) -> str:
        """The change in percent or, where a total may be negative, in the series' own units."""
        size, in_percent = total - self.before, self.before > 0 and self.total.lower >= 0
        amount = f"{abs(size) / self.before:.1%}" if in_percent else number(abs(size), 3)
        return f"{'−' if size < 0 else '+'}{amount}" if np.isfinite(size) else "no limit"


def year_on_year(forecast: Forecast) -> YearOnYear | None:
    """Compare up to a year of the forecast with the year before. None if no step has its match.

    A series without dates, or without a year behind it, is compared with its latest steps.
    """
    history, ahead = forecast.history, forecast.ahead
    earlier, title = _a_year_before(history, ahead)
    due = len(earlier)
    kept = np.flatnonzero((earlier >= 0) & ~np.isnan(history.whole[earlier]))
    if not len(kept):
        return None
    earlier, level = earlier[kept], forecast.level
    (total,) = totals(history, ahead.at(kept), forecast.distribution.at(kept), level, None)
    if not np.isfinite(total.mean):  # The forecast's own notes say why.
        return None
    remarks = []
    if missing := due - len(kept):
        remarks.append(f"Both leave out {history.length_of(missing)} with no earlier value.")
    if np.isnan(history.values[earlier]).any():
        remarks.append("The earlier total counts values that the model leaves out.")
    spans = _span(history, earlier), _span(ahead, kept)
    return YearOnYear(title, spans, history.whole[earlier].sum(), total, level, " ".join(remarks))


def steps_in_a_year(ahead: Series) -> int:
    """How many of the steps ahead lie within a year of the first. Without dates, all do."""
    if ahead.times is None:
        return len(ahead)
    return int((ahead.times < ahead.times[0] + pd.DateOffset(years=1)).sum())


def _a_year_before(history: Series, ahead: Series) -> tuple[Integers, str]:
    """Each step's match in the history, or -1, with a title for the comparison."""
    if history.times is not None and ahead.times is not None:
        past, future, year = history.times, ahead.times, _WEEKS
        if history.frequency in _BY_THE_CALENDAR:
            year = pd.offsets.MonthEnd(12) if past.is_month_end.all() else pd.DateOffset(years=1)
        wanted = future - year
        if wanted[0] >= past[0] and (wanted := wanted[wanted < future[0]]).isin(past).any():
            beyond = ahead.following(np.zeros(1)).times
            is_a_year = len(wanted) < len(future) or (
                beyond is not None and beyond[0] - year >= future[0]
            )
            title = "Next year against last" if is_a_year else "The forecast against a year before"
            return past.get_indexer(wanted), title
    steps = min(len(ahead), len(history))
    return np.arange(len(history) - steps, len(history)), "The forecast against the latest values"


def _span(series: Series, at: Integers) -> str:
    return " to ".join(dict.fromkeys(series.label(int(index)) for index in at[[0, -1]]))
