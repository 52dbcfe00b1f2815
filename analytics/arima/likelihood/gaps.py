"""Where a series has gaps, and how they enter its differences."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import scipy

from analytics.core.arrays import Booleans, Floats, Integers


def estimable_gaps(missing: Booleans, differences: Sequence[int]) -> Integers:
    """The gaps that the observations say something about.

    Seasonal differences leave the level of a season that is never observed open. Its first gap
    keeps its stand-in, which settles that level without changing the likelihood.
    """
    if not missing.any():
        return np.flatnonzero(missing)
    free = missing.copy()
    for period in sorted(set(differences), reverse=True):
        # A difference at a multiple of the period uses up values of each season too.
        count = sum(lag // period for lag in differences if lag % period == 0)
        observed = np.bincount(np.flatnonzero(~free) % period, minlength=period)
        for season in np.flatnonzero(observed < count):
            gaps = np.flatnonzero(free[season::period])[: count - observed[season]]
            free[season + period * gaps] = False
    return np.flatnonzero(free)


def gap_effects(gaps: Integers, differences: Floats, length: int) -> scipy.sparse.csc_array:
    """The change in each of `length` differenced values for a unit change in each gap."""
    lags = np.flatnonzero(differences)
    rows = gaps[:, None] + lags - (len(differences) - 1)
    gap, term = np.nonzero((rows >= 0) & (rows < length))
    return scipy.sparse.csc_array(
        (differences[lags[term]], (rows[gap, term], gap)), shape=(length, len(gaps))
    )
