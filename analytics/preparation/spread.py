"""How a series' spread changes with its level."""

from dataclasses import dataclass

import numpy as np
from scipy import stats

from analytics.core.arrays import Floats
from analytics.core.errors import InputError
from analytics.core.significance import TestResult

# A line through fewer blocks leaves its test under two degrees of freedom.
FEWEST_BLOCKS = 4
# In a long series the blocks are lengthened, so that there are about this many at most.
MOST_BLOCKS = 200
# The fewest points in a block. A judgement: a standard deviation from fewer is too rough.
SHORTEST_BLOCK = 8


@dataclass(frozen=True, eq=False)
class SpreadByLevel:
    """The mean and spread of successive blocks, and the line spread = exp(intercept) level^slope.

    `test` is None, and the line is flat, if a negative value rules out every power.
    """

    block: int
    levels: Floats
    spreads: Floats
    slope: float = 0.0
    intercept: float = 0.0
    test: TestResult | None = None

    @property
    def grows(self) -> bool:
        """Whether the spread rises with the level by more than chance would give."""
        return self.test is not None and self.test.rejects and self.slope > 0


def spread_by_level(values: Floats, period: int | None) -> SpreadByLevel:
    """Cut the untransformed series into blocks of whole seasons, and relate spread to level."""
    season = period if period and len(values) >= FEWEST_BLOCKS * period else 1
    block = season * -(-max(SHORTEST_BLOCK, len(values) // MOST_BLOCKS) // season)
    size = np.nanmax(np.abs(values), initial=0.0) or 1.0
    blocks = values[len(values) % block :].reshape(-1, block) / size
    blocks = blocks[np.isfinite(np.diff(blocks)).sum(axis=1) >= 3]
    # The spread of the changes, since a trend within a block is no part of its noise.
    levels, spreads = np.nanmean(blocks, axis=1), np.nanstd(np.diff(blocks), axis=1, ddof=1)
    levels, spreads = levels[spreads > 1e-13] * size, spreads[spreads > 1e-13] * size
    if len(levels) < FEWEST_BLOCKS:
        raise InputError(
            f"A plot of spread against level takes {FEWEST_BLOCKS} blocks of {block} points whose "
            f"steps vary, and the series has {len(levels)}."
        )
    if np.nanmin(values) < 0:
        return SpreadByLevel(block, levels, spreads)

    log_range = np.ptp(np.log(levels))
    slope, intercept, error, p = 0.0, float(np.log(spreads).mean()), np.inf, 1.0
    if log_range > 1e-12:
        slope, intercept, _, p, error = stats.linregress(np.log(levels), np.log(spreads))
    test = TestResult(
        "Spread against level",
        "the spread does not depend on the level",
        float(slope / max(error, 1e-12)),
        float(p),
        df=len(levels) - 2,
    )
    return SpreadByLevel(block, levels, spreads, float(slope), float(intercept), test)
