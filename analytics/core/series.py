"""An evenly spaced series, and how its points are named."""

from dataclasses import dataclass, replace
from typing import Literal, Self

import numpy as np
import pandas as pd

from analytics.core.arrays import Floats

Frequency = Literal[
    "yearly",
    "quarterly",
    "monthly",
    "weekly",
    "daily",
    "business-daily",
    "hourly",
    "subhourly",
    "none",
]
_STEP_NAMES = {"7D": "weeks", "D": "days", "B": "trading days", "h": "hours"} | {
    f"{count}M{edge}": name
    for count, name in (("", "months"), (3, "quarters"), (12, "years"))
    for edge in "SE"
}


@dataclass(frozen=True, eq=False)
class Series:
    """Values at equal steps, oldest first, with NaN in the gaps.

    `times` has no time zone and holds the start of each step, or the ends of months.
    `step` is the pandas offset
    between two times, such as "MS" or "5min". Both are None for a series without dates, whose
    points are numbered from `first_position`.
    """

    name: str
    values: Floats
    times: pd.DatetimeIndex | None = None
    frequency: Frequency = "none"
    step: str | None = None
    first_position: int = 1

    def __len__(self) -> int:
        return len(self.values)

    @property
    def observed(self) -> int:
        """The number of points that are not gaps."""
        return int(np.count_nonzero(~np.isnan(self.values)))

    def label(self, index: int) -> str:
        """A point's time, as precisely as the frequency calls for, or else its position."""
        if self.times is None:
            return str(self.first_position + index)
        time = self.times[index]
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
    def extent(self) -> str:
        """Such as "144 months, 1949-01 to 1960-12, 2 missing"."""
        text = f"{len(self):,} {_STEP_NAMES.get(self.step or '', 'points')}"
        if self.times is not None:
            text += f", {self.label(0)} to {self.label(len(self) - 1)}"
        gaps = len(self) - self.observed
        return text + (f", {gaps:,} missing" if gaps else "")

    def with_values(self, values: Floats) -> Self:
        """Other values at the same times."""
        return replace(self, values=values)

    def between(self, start: int, stop: int) -> Self:
        """The points at indices start to stop - 1."""
        return replace(
            self,
            values=self.values[start:stop],
            times=None if self.times is None else self.times[start:stop],
            first_position=self.first_position + start,
        )

    def following(self, values: Floats) -> Self:
        """Values at the times that come next, as for a forecast."""
        times = None
        if self.times is not None:
            times = pd.date_range(self.times[-1], periods=len(values) + 1, freq=self.step)[1:]
        return replace(
            self, values=values, times=times, first_position=self.first_position + len(self)
        )


def in_coarsest_unit(times: pd.DatetimeIndex) -> np.ndarray:
    """The times in days, or else in seconds, if that loses nothing."""
    exact = times.to_numpy()
    coarser = (exact.astype(f"M8[{unit}]") for unit in ("D", "s", "us"))
    return next(rounded for rounded in coarser if (rounded == exact).all())
