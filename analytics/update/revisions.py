"""How two versions of a series differ."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from analytics.core.arrays import Floats, Integers
from analytics.core.calendars import calendar_of
from analytics.core.series import Series
from analytics.reading.cells.words import fold

# A relative change under this is no revision. A spreadsheet keeps 15 digits, so saving a file again
# can change the rest.
_ROUNDING = 1e-12
# The fewest shared values that can show two series to be one. A judgement: fewer agree by chance.
_FEWEST_SHARED = 5
# Two versions are one series if their steps correlate above this. A judgement: rebasing or a new
# seasonal adjustment revises every value, and leaves the steps much alike.
_ALIKE = 0.8


@dataclass(frozen=True, eq=False)
class Revisions:
    """An old and a new version of a series, lined up in time.

    `was` holds the old values at the new times. The first `known` of those are not new. `old` is on
    its own clock, which need not be the new series'.
    """

    old: Series
    new: Series
    was: Floats
    known: int

    @property
    def added(self) -> Integers:
        """The indices of the values after the old series' end."""
        return self.known + np.flatnonzero(~np.isnan(self.new.values[self.known :]))

    @property
    def shared(self) -> Integers:
        return np.flatnonzero(~np.isnan(self.was) & ~np.isnan(self.new.values))

    @property
    def revised(self) -> Integers:
        """The indices of the values that changed, the largest change first."""
        at = self.shared
        change = np.abs(self.new.values[at] - self.was[at])
        differs = change > _ROUNDING * np.abs(self.was[at])
        return at[differs][np.argsort(-change[differs], kind="stable")]

    @property
    def filled(self) -> int:
        """How many values stand in the old series' gaps, or before its start."""
        return self.new.observed - len(self.added) - len(self.shared)

    @property
    def lost(self) -> int:
        """How many of the old values have no counterpart."""
        return self.old.observed - len(self.shared)

    @property
    def is_unchanged(self) -> bool:
        return not (len(self.added) or len(self.revised) or self.filled or self.lost)

    @property
    def is_the_same_series(self) -> bool:
        """Whether the shared values are mostly equal, or else move together."""
        at = self.shared
        if len(at) < _FEWEST_SHARED:
            return False
        if 2 * len(self.revised) < len(at):
            return True
        steps = [np.diff(values[at]) for values in (self.was, self.new.values)]
        if not all(np.ptp(one) for one in steps):
            return False
        return bool(np.corrcoef([one / np.abs(one).max() for one in steps])[0, 1] > _ALIKE)


def revisions(old: Series, new: Series) -> Revisions:
    """Line up two versions of a series: both by date or, if neither has dates, by position."""
    known = int((_stamps(new) <= _stamps(on_the_clock_of(old, new))[-1]).sum())
    return Revisions(old, new, values_at(old, new), known)


def values_at(series: Series, other: Series) -> Floats:
    """A series' values at another's times, with NaN where it has none."""
    at = _stamps(on_the_clock_of(series, other)).get_indexer(_stamps(other))
    return np.where(at < 0, np.nan, series.values[at])


def on_the_clock_of(series: Series, other: Series) -> Series:
    """Shift a series' times to another's clock.

    A file of summer hours is read on standard time, once it grows past a change of clocks.
    """
    if series.times is None or not (series.clock and other.clock) or series.clock == other.clock:
        return series
    if calendar_of(series.step):  # Opening hours keep to the local clock.
        return series
    moment = series.times[0].tz_localize(series.clock, True, "shift_forward")
    shift = moment.tz_convert(other.clock).tz_localize(None) - series.times[0]
    return replace(series, times=series.times + shift, timezone=other.timezone)


def time_in_words(series: Series, at: int) -> str:
    """A point's date, or else "point 12", since a bare position would read as a value."""
    return f"point {series.label(at)}" if series.times is None else series.label(at)


def are_comparable(old: Series, new: Series) -> bool:
    """Whether two series have the same name, in any case, and like steps."""
    return fold(old.name) == fold(new.name) and have_like_steps(old, new)


def have_like_steps(old: Series, new: Series) -> bool:
    """Whether two series have steps of the same kind, so that they can be lined up."""
    alike = old.frequency == new.frequency
    return alike and (old.frequency != "subhourly" or _spacing(old) == _spacing(new))


def _spacing(series: Series) -> object:
    return np.diff(_stamps(series)).min() if len(series) > 1 else None


def _stamps(series: Series) -> pd.Index:
    """The index on which points are matched. A month is one whichever of its days dates it."""
    if series.times is None:
        return pd.RangeIndex(series.first_position, series.first_position + len(series))
    if series.frequency in ("monthly", "quarterly", "yearly"):
        return series.times.to_period("M")
    return series.times
