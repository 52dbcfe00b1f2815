"""Filling gaps by straight lines, for the methods that cannot work around them."""

from dataclasses import dataclass

import numpy as np

from analytics.core.arrays import Booleans, Floats


@dataclass(frozen=True, eq=False)
class Stretch:
    """The latest part of a series, from index `start`, with `filled` gaps interpolated."""

    values: Floats
    start: int
    filled: int
    shortened: bool

    @property
    def note(self) -> str:
        """What was done to the series, as sentences; empty if it was used as it is."""
        notes = []
        if self.shortened:
            notes.append(f"Only the last {len(self.values):,} points are used.")
        if self.filled:
            gaps = "gap was" if self.filled == 1 else "gaps were"
            notes.append(f"{self.filled:,} {gaps} filled by interpolation.")
        return " ".join(notes)


def interpolate(values: Floats) -> Floats:
    """Fill each gap by linear interpolation between its neighbours."""
    missing = np.isnan(values)
    if not missing.any():
        return values
    filled = values.copy()
    filled[missing] = np.interp(np.flatnonzero(missing), np.flatnonzero(~missing), values[~missing])
    return filled


def latest_stretch(values: Floats, limit: int, period: int | None = None) -> Stretch:
    """Take at most `limit` of the latest points, beginning and ending with an observed one.

    Gaps are bridged by straight lines. With a period, a gap keeps its season's usual distance
    from the trend, so that filling it does not flatten the seasonal pattern.
    """
    seen = np.flatnonzero(np.isfinite(values))
    if not len(seen):
        return Stretch(np.empty(0), 0, 0, False)
    start = int(seen[np.searchsorted(seen, seen[-1] + 1 - limit)])
    part = np.asarray(values[start : seen[-1] + 1], dtype=float)
    gaps = ~np.isfinite(part)
    if gaps.any():
        part = np.where(gaps, np.nan, part)
        season = seasonal_offsets(part, period)[np.arange(len(part)) % period] if period else 0.0
        part = np.where(gaps, interpolate(part - season) + season, part)
    return Stretch(part, start, int(gaps.sum()), bool(start > seen[0]))


def seasonal_offsets(values: Floats, period: int) -> Floats:
    """The mean at each place in the season, about a moving average of one season."""
    padded = np.pad(interpolate(values), (period // 2, (period - 1) // 2), mode="reflect")
    about_trend = values - np.convolve(padded, np.full(period, 1 / period), "valid")
    season = np.arange(len(values)) % period
    seen = ~np.isnan(values)
    counts = np.maximum(np.bincount(season[seen], minlength=period), 1)
    return np.bincount(season[seen], about_trend[seen], period) / counts


def as_ordinary(values: Floats, odd: Booleans, period: int | None) -> Floats:
    """Replace the values at the `odd` points by what the season and their neighbours point to."""
    ordinary = np.where(odd, np.nan, values)
    if not odd.any() or np.isnan(ordinary).all():
        return values
    stretch = latest_stretch(ordinary, len(values), period)
    ordinary[stretch.start :][: len(stretch.values)] = stretch.values
    return np.where(np.isnan(values), np.nan, ordinary)
