"""An evenly spaced series, and how its points are named."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd

from analytics.core.arrays import Floats, Integers
from analytics.core.calendars import Frequency, calendar_of

_STEP_NAMES = {"7D": "weeks", "D": "days", "B": "trading days", "h": "hours"} | {
    f"{count}M{edge}": name
    for count, name in (("", "months"), (3, "quarters"), (12, "years"))
    for edge in "SE"
}
_MONTH_CODES = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")
_CALENDAR_STEPS = {"business-daily": "working days", "twice-monthly": "half-months"}


@dataclass(frozen=True, order=True)
class Span:
    """The points of a series at indices `start` to `stop` - 1."""

    start: int
    stop: int

    def __len__(self) -> int:
        return self.stop - self.start


@dataclass(frozen=True, eq=False)
class Series:
    """Values at equal steps, oldest first, with NaN in the gaps.

    `times` holds the start of each step, or the ends of months, on the clock of `timezone` if
    that is known. `step` is a pandas offset, such as "MS" or "5min", or else a calendar's. Both
    are None for a series without dates, whose points are numbered from `first_position`.

    The spans that are `left_out` are gaps like any other. So that they can still be drawn,
    `with_left_out` has the values as they would be with those in.

    Quarters and years are named as those of a fiscal year that ends in the month `year_end`.
    """

    name: str
    values: Floats
    times: pd.DatetimeIndex | None = None
    frequency: Frequency = "none"
    step: str | None = None
    first_position: int = 1
    timezone: str | None = None
    left_out: tuple[Span, ...] = ()
    with_left_out: Floats | None = None
    year_end: int = 12

    def __len__(self) -> int:
        return len(self.values)

    def period_code(self, unit: str) -> str:
        """The code in pandas for its quarters ("Q") or years ("Y"). Any other unit is its own."""
        return f"{unit}-{_MONTH_CODES[self.year_end - 1]}" if unit in ("Q", "Y") else unit

    @property
    def whole(self) -> Floats:
        """The values, including those of spans that are left out."""
        return self.values if self.with_left_out is None else self.with_left_out

    @property
    def observed(self) -> int:
        """The number of points that are not gaps."""
        return int(np.count_nonzero(~np.isnan(self.values)))

    def label(self, index: int) -> str:
        """A point's time, as precisely as the frequency calls for, or else its position."""
        if self.times is None:
            return str(self.first_position + index)
        time = self.times[index]
        if self.year_end != 12 and self.frequency in ("quarterly", "yearly"):
            return str(time.to_period(self.period_code(self.frequency[0].upper())))
        if self.frequency == "quarterly" and time.month % 3 == (0 if time.is_month_end else 1):
            return f"{time.year}Q{time.quarter}"
        text = time.isoformat(sep=" ")
        if time.second or time.microsecond:
            return text
        if self.frequency in ("hourly", "subhourly") or time.hour or time.minute:
            return text[:16]
        return text[: {"yearly": 4, "quarterly": 7, "monthly": 7}.get(self.frequency, 10)]

    def iso_times(self) -> list[str] | None:
        """Every time in ISO 8601, all to the same precision."""
        return None if self.times is None else in_coarsest_unit(self.times).astype(str).tolist()

    @property
    def clock(self) -> str | None:
        """The time zone, where the steps are short enough for it to matter."""
        return self.timezone if self.frequency in ("hourly", "subhourly") else None

    @property
    def span(self) -> str:
        """The first and last times in words, with the zone if it matters."""
        text = f"{self.label(0)} to {self.label(len(self) - 1)}"
        return f"{text} {self.clock}" if self.clock else text

    @property
    def extent(self) -> str:
        """The length, range and gaps in words: "144 months, 1949-01 to 1960-12, 2 missing"."""
        text = self.length_of(len(self))
        if self.times is not None:
            text += f", {self.span}"
        gaps = int(np.count_nonzero(np.isnan(self.whole)))
        counts = {"missing": gaps, "left out": len(self) - self.observed - gaps}
        return text + "".join(f", {count:,} {what}" for what, count in counts.items() if count)

    def length_of(self, count: float) -> str:
        """So many steps in the series' own words, such as "12 months"."""
        steps = _STEP_NAMES.get(self.step or "") or _CALENDAR_STEPS.get(self.frequency, "points")
        return f"{count:,.10g} {steps.removesuffix('s') if count == 1 else steps}"

    def with_values(self, values: Floats, with_left_out: Floats | None = None) -> Self:
        """A copy of the series with other values at the same times."""
        kept_aside = with_left_out if self.left_out else None
        return replace(self, values=values, with_left_out=kept_aside)

    def between(self, start: int, stop: int) -> Self:
        """The points at indices start to stop - 1."""
        return replace(
            self,
            values=self.values[start:stop],
            times=None if self.times is None else self.times[start:stop],
            first_position=self.first_position + start,
            left_out=tuple(
                Span(max(span.start, start) - start, min(span.stop, stop) - start)
                for span in self.left_out
                if span.start < stop and span.stop > start
            ),
            with_left_out=None if self.with_left_out is None else self.with_left_out[start:stop],
        )

    def at(self, indices: Integers) -> Self:
        """A series of the points at these indices, which need not be evenly spaced."""
        times = None if self.times is None else self.times[indices]
        values = self.values[indices]
        return replace(self, values=values, times=times, left_out=(), with_left_out=None)

    def following(self, values: Floats) -> Self:
        """A series of these values at the times that follow this one's, as for a forecast."""
        times = None
        if self.times is not None and (calendar := calendar_of(self.step)):
            last = calendar.slots(self.times[-1:].as_unit("us").asi8)
            stamps = calendar.stamps(last + np.arange(1, len(values) + 1))
            times = pd.DatetimeIndex(stamps.view("M8[us]"))
        elif self.times is not None:
            times = pd.date_range(self.times[-1], periods=len(values) + 1, freq=self.step)[1:]
        ahead = replace(self, values=values, times=times, left_out=(), with_left_out=None)
        return replace(ahead, first_position=self.first_position + len(self))


def in_coarsest_unit(times: pd.DatetimeIndex) -> np.ndarray:
    """The times in days, or else in seconds, if that loses nothing."""
    exact = times.to_numpy()
    coarser = (exact.astype(f"M8[{unit}]") for unit in ("D", "s", "us"))
    return next(rounded for rounded in coarser if (rounded == exact).all())
