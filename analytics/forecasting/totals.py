"""Sums of a forecast's steps, with intervals from sample paths."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.core.series import Series
from analytics.forecasting.distribution import Distribution
from analytics.settings.forecast import TotalBy

# The values that are simulated, paths times steps, which bounds the time. Set by judgement.
_MOST_CELLS = 2_000_000
# The bounds on the number of paths that this gives.
_FEWEST_PATHS, _MOST_PATHS = 2_000, 40_000
_CODES: dict[TotalBy, str] = {"month": "M", "quarter": "Q", "year": "Y"}
_FINER: dict[str, tuple[TotalBy, ...]] = {
    "yearly": (),
    "quarterly": ("year",),
    "monthly": ("quarter", "year"),
}


@dataclass(frozen=True)
class Total:
    """The sum over some `steps` ahead. `mean` adds their means, since medians do not add.

    `whole` is False for a month, quarter or year of which the horizon holds only a part.
    """

    name: str
    steps: int
    whole: bool
    mean: float
    lower: float
    upper: float

    @property
    def label(self) -> str:
        return self.name if self.whole else f"{self.name}, in part"


def groupings(series: Series) -> tuple[TotalBy, ...]:
    """The spans of the calendar that hold several of the series' steps."""
    return () if series.times is None else _FINER.get(series.frequency, tuple(_CODES))


def check_grouping(series: Series, by: TotalBy | None) -> None:
    if by is not None and by not in groupings(series):
        has = "no dates" if series.times is None else f"{series.frequency} steps"
        raise InputError(
            f"Totals by {by} need dates that are closer than that, and this series has {has}. "
            "Take the total over the horizon.",
            "total_by",
            [Action("Total over the horizon", {"total_by": None})],
        )


def totals(
    history: Series, ahead: Series, distribution: Distribution, level: float, by: TotalBy | None
) -> tuple[Total, ...]:
    """Total the forecast by month, quarter or year, if asked, and last over the whole horizon."""
    means, horizon = distribution.mean, len(distribution.centre)
    paths = distribution.paths(int(np.clip(_MOST_CELLS // horizon, _FEWEST_PATHS, _MOST_PATHS)))

    def total(name: str, start: int, stop: int, whole: bool) -> Total:
        sums = _sums(paths[:, start:stop], distribution.floor)
        tail = 0.5 - level / 200
        # Interpolating between two infinite sums would give no number.
        lower, upper = np.quantile(sums, [tail, 1 - tail], method="nearest").tolist()
        if stop - start == 1:
            lower, upper = (float(limit[start]) for limit in distribution.interval(level))
        return Total(name, stop - start, whole, float(means[start:stop].sum()), lower, upper)

    found = []
    if by is not None and history.times is not None:
        # The steps on either side show whether the first and the last span are whole.
        times = history.times[-1:].append([ahead.times, ahead.following(np.zeros(1)).times])
        spans = times.to_period(history.period_code(_CODES[by]))
        starts = np.flatnonzero(spans[1:] != spans[:-1]).tolist()
        for start, stop in pairwise(sorted({0, *starts, horizon})):
            found.append(total(str(spans[start + 1]), start, stop, {start, stop} <= {*starts}))
    return (
        *found,
        total(f"All {horizon:,} steps" if horizon > 1 else "One step", 0, horizon, True),
    )


def _sums(paths: Floats, floor: float) -> Floats:
    """Sum each path, taking what a step falls short of the floor from its later steps.

    Raising every such step would lift the sums of low counts far above the sum of their means.
    """
    if not np.isfinite(floor):
        return paths.sum(axis=1)
    above = np.cumsum(paths - floor, axis=1).max(axis=1)
    return np.maximum(above, 0) + floor * paths.shape[1]
