"""The array types used throughout, and scaling that no choice of units can overflow."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Booleans = NDArray[np.bool_]


def standardised(values: Floats) -> Floats:
    """Scale to mean 0 and variance 1, or to all zeros if only rounding error varies."""
    size = np.nanmax(np.abs(values), initial=0.0)
    if size == 0:
        return values * 0.0
    centred = values / size - np.nanmean(values / size)
    spread = np.nanstd(centred)
    return centred / spread if spread > 1e-14 else values * 0.0


def is_wild(errors: Floats) -> Booleans:
    """Mark errors over nine times the median size: six standard deviations of normal errors."""
    sizes = np.abs(errors)
    return sizes > 9 * np.nanmedian(sizes)


def robust_spread(errors: Floats) -> float:
    """The errors' standard deviation about zero, with the largest clipped to limit their pull."""
    sizes = np.abs(errors[~np.isnan(errors)])
    if not len(sizes) or not (median := np.median(sizes)):
        return 0.0
    # Clipped at three deviations, or 4.45 medians, normal errors keep 99.5% of their variance.
    return float(median * np.sqrt(np.mean(np.minimum(sizes / median, 4.45) ** 2) / 0.995))
