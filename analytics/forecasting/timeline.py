"""The latest past and the forecast as one run of steps, over which to add up and to compare."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from analytics.core.arrays import Booleans, Floats, Integers
from analytics.core.blocks import finite
from analytics.core.formatting import MISSING, number
from analytics.core.series import Series
from analytics.forecasting.distribution import Distribution
from analytics.preparation.shares import is_plainly_a_share
from analytics.regressors.timeline import joined
from analytics.settings.forecast import Point

# The values that are simulated, paths times steps, which bounds the time. Set by judgement.
_MOST_CELLS = 2_000_000
# The bounds on the number of paths that this gives.
_FEWEST_PATHS, _MOST_PATHS = 2_000, 40_000
# A change is not given in percent if its base may well come to only this part of its mean.
_VANISHING = 0.1
# Days and hours are held against the same day of the week.
_WEEKS = pd.Timedelta(weeks=52)
_BY_THE_CALENDAR = ("yearly", "quarterly", "monthly", "twice-monthly", "thrice-monthly")


@dataclass(frozen=True)
class Estimate:
    """A figure and the limits of its interval."""

    mean: float
    lower: float
    upper: float

    def record(self) -> dict[str, Any]:
        return finite(vars(self))


@dataclass(frozen=True)
class Change:
    """A change in the series' units and, where that means something, in percent.

    It is `partial` if it passes over steps that lack a value in either year.
    """

    amount: Estimate
    percent: Estimate | None
    partial: bool = False

    @property
    def words(self) -> tuple[str, str, str]:
        """The change and its limits, each with its sign."""

        def signed(size: float) -> str:
            if not np.isfinite(size):
                return "no limit" if np.isinf(size) else MISSING
            text = f"{abs(size):,.1f}%" if self.percent else number(abs(size), 3)
            return f"{'−' if size < 0 else '+'}{text}" if text.strip("0.%") else text

        shown = self.percent or self.amount
        return signed(shown.mean), signed(shown.lower), signed(shown.upper)

    def __str__(self) -> str:
        return "{} ({} to {})".format(*self.words) if np.isfinite(self.amount.mean) else MISSING


def change_record(change: Change | None) -> dict[str, Any]:
    percent = change.percent.record() if change and change.percent else None
    return {"change": change and change.amount.record(), "change_percent": percent}


def change_columns(changes: Sequence[Change | None]) -> dict[str, dict[str, Floats]]:
    """Lay changes out as arrays, in units and in percent, with NaN where there is none."""

    def columns(estimates: Iterable[Estimate | None]) -> dict[str, Floats]:
        rows = [(x.mean, x.lower, x.upper) if x else (np.nan,) * 3 for x in estimates]
        return dict(zip(("mean", "lower", "upper"), np.array(rows).T, strict=True))

    return {
        "change": columns(one.amount if one else None for one in changes),
        "change_percent": columns(one.percent if one else None for one in changes),
    }


@dataclass(frozen=True, eq=False)
class Timeline:
    """The steps of `history` and then those `ahead`, with intervals of `level` percent.

    Some of them are picked by `weights`, which have a share from 0 to 1 for every step. Values that
    the model leaves out did happen, and so count here.
    """

    history: Series
    ahead: Series
    distribution: Distribution
    level: float

    @cached_property
    def steps(self) -> Series:
        """Every step, with the known value or else the forecast's mean."""
        past = self.history.with_values(self.history.whole)
        return joined(past, self.ahead.with_values(self.distribution.mean))

    def weights_at(self, indices: Integers) -> Floats:
        return np.bincount(indices, minlength=len(self.steps)).astype(float)

    @cached_property
    def is_gap(self) -> Booleans:
        return np.r_[np.isnan(self.history.whole), np.zeros(len(self.ahead), bool)]

    def known(self, weights: Floats) -> float:
        """Sum the values that are known already."""
        return float(np.nansum(weights[: len(self.history)] * self.history.whole))

    def to_come(self, weights: Floats) -> Estimate:
        """Sum the steps ahead. That adds their means, since medians do not add."""
        shares = weights[len(self.history) :]
        at = np.flatnonzero(shares)
        mean = self._mean(weights)
        if len(at) == 1:
            return Estimate(mean, *(float(shares[at[0]] * x[at[0]]) for x in self._limits))
        return Estimate(mean, *self._central(self._sums(weights)))

    def change(self, weights: Floats, earlier: Floats) -> Change:
        """Compare two sums, or a share's averages. Each may be known, forecast or both."""
        both = [one / one.sum() if self.is_share else one for one in (weights, earlier)]
        now, before = (self.known(one) + self._sums(one) for one in both)
        return self._change(now, before, *(self.known(x) + self._mean(x) for x in both))

    def changes_by_step(self, point: Point) -> list[Change | None]:
        """Each forecast's change on a year before, or None where that has no value."""
        n, line = len(self.history), self.distribution.line(point)
        values, paths = np.r_[self.history.whole, line], self.distribution.bounded(self._paths)
        changes: list[Change | None] = []
        for step, earlier in enumerate(self.a_year_before[n:].tolist()):
            if earlier < 0:
                changes.append(None)
                continue
            # Against a known value, the step's own limits are exact, and serve as two paths.
            now = paths[:, step] if earlier >= n else np.array([x[step] for x in self._limits])
            before = paths[:, earlier - n] if earlier >= n else np.full(2, values[earlier])
            changes.append(self._change(now, before, line[step], values[earlier]))
        return changes

    @cached_property
    def a_year_before(self) -> Integers:
        """For each step with a value, the index of its match a year before that has one, or -1."""
        if (times := self.steps.times) is None:
            return np.full(len(self.steps), -1)
        earlier = times.get_indexer(times - self.year)
        return np.where(self.is_gap | self.is_gap[earlier], -1, earlier)

    @cached_property
    def year(self) -> pd.DateOffset | pd.Timedelta:
        """The time from a step back to its match."""
        times = self.history.times
        if times is None or self.history.frequency not in _BY_THE_CALENDAR:
            return _WEEKS
        return pd.offsets.MonthEnd(12) if times.is_month_end.all() else pd.DateOffset(years=1)

    def like_for_like(self, weights: Floats) -> Change | None:
        """Compare the steps that have a match a year before with those matches, if most have."""
        at = np.flatnonzero((self.a_year_before >= 0) & (weights > 0))
        if 2 * weights[at].sum() < weights.sum() or at[-1] < len(self.history):
            return None
        matched, earlier = np.zeros((2, len(weights)))
        matched[at] = earlier[self.a_year_before[at]] = weights[at]
        return replace(self.change(matched, earlier), partial=bool((matched < weights).any()))

    def _mean(self, weights: Floats) -> float:
        at = len(self.history) + np.flatnonzero(weights[len(self.history) :])
        return float((weights[at] * self.steps.values[at]).sum())

    def _change(self, now: Floats, before: Floats, mean: float, mean_before: float) -> Change:
        with np.errstate(all="ignore"):
            amount = Estimate(float(mean - mean_before), *self._central(now - before))
            may_vanish = np.mean(before <= _VANISHING * mean_before) >= 0.5 - self.level / 200
            if may_vanish or not (self._has_ratios and mean_before > 0):
                return Change(amount, None)
            ratios = np.where(before > 0, now / before, np.inf)
            percent = (100 * float(x - 1) for x in (mean / mean_before, *self._central(ratios)))
            return Change(amount, Estimate(*percent))

    @cached_property
    def is_share(self) -> bool:
        return bool(self.distribution.transform.whole or is_plainly_a_share(self.history))

    @cached_property
    def _has_ratios(self) -> bool:
        """Whether changes can be in percent. Those of a share are clearer in its own points."""
        return bool(np.nanmin(self.history.values) >= 0 and not self.is_share)

    def _central(self, outcomes: Floats) -> tuple[float, float]:
        # The nearest are taken, since interpolating between infinite ones would give no number.
        tail = 0.5 - self.level / 200
        ranks = [round(share * (len(outcomes) - 1)) for share in (tail, 1 - tail)]
        lower, upper = np.partition(outcomes, ranks)[ranks].tolist()
        return lower, upper

    @cached_property
    def _limits(self) -> tuple[Floats, Floats]:
        return self.distribution.interval(self.level)

    @cached_property
    def _paths(self) -> Floats:
        count = int(np.clip(_MOST_CELLS // len(self.ahead), _FEWEST_PATHS, _MOST_PATHS))
        return np.asfortranarray(self.distribution.paths(count))  # They are read step by step.

    def _sums(self, weights: Floats) -> Floats:
        """Sum each path over the steps ahead, within the floor and the ceiling.

        The model was fitted to values that kept to them, so its means allow for them already, and
        cutting each step off would lift the sums of low counts far above the sum of their means.
        So what a step falls short of the floor is taken from later steps, and what the ceiling
        takes from a step on average is given back.
        """
        at = np.flatnonzero(weights[len(self.history) :])
        paths, shares = self._paths[:, at], weights[len(self.history) :][at]
        floor, ceiling = self.distribution.floor, self.distribution.ceiling
        if np.isfinite(ceiling):
            cut = np.minimum(paths, ceiling)
            paths = cut + np.minimum(paths.mean(axis=0), ceiling) - cut.mean(axis=0)
        if np.isfinite(floor):
            above = np.cumsum((paths - floor) * shares, axis=1).max(axis=1, initial=0)
            sums = above + floor * shares.sum()
        else:
            sums = (paths * shares).sum(axis=1)
        return np.minimum(sums, ceiling * shares.sum()) if len(at) else np.zeros(len(paths))
