"""How a series' spread changes with its level, and the transform that would steady it.

If the spread is proportional to level^b, the power 1 - b steadies it: b = 0 needs no transform,
b = 1/2 the square root, b = 1 the log and b = 2 the reciprocal.
"""

from dataclasses import dataclass

import numpy as np
from scipy import stats

from analytics.core.arrays import Floats
from analytics.core.errors import InputError
from analytics.core.significance import TestResult
from analytics.settings.preparation import TransformName

FEWEST_BLOCKS, MOST_BLOCKS = 4, 200
SHORTEST_BLOCK = 8
# Unless the spread changes by this factor over the series, no transform matters.
SMALLEST_CHANGE = 1.3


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
    transform: TransformName = "none"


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
            f"Advice on the transform takes {FEWEST_BLOCKS} blocks of {block} points whose steps "
            f"vary, and there are {len(levels)}. Judge it from the plot, or use a longer range."
        )
    lowest = np.nanmin(values)
    if lowest < 0:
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
        alternative="the spread changes with the level",
        df=len(levels) - 2,
    )
    matters = test.rejects and slope > 0.25 and slope * log_range > np.log(SMALLEST_CHANGE)
    transform = _nearest_transform(slope, error, bool(lowest > 0)) if matters else "none"
    return SpreadByLevel(block, levels, spreads, float(slope), float(intercept), test, transform)


def _nearest_transform(slope: float, error: float, positive: bool) -> TransformName:
    """The log, being the easiest to interpret, unless the slope clearly asks for another."""
    if not positive or slope < min(0.75, 1 - 2 * error):
        return "sqrt"
    return "reciprocal" if slope > max(1.6, 1 + 2 * error) else "log"
