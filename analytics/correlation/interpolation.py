"""Filling gaps, for series whose complete pairs alone give unreliable partials."""

import numpy as np
import scipy

from analytics.core.arrays import Floats, Integers
from analytics.core.gaps import interpolate
from analytics.correlation.acf import (
    ar_polynomial,
    autocorrelations,
    centred,
    lagged_products,
    partial_autocorrelations,
    variance_profile,
)

# How often the autoregression and the gaps are estimated in turn. It is fixed to bound the time.
ROUNDS = 3
# The most entries in the banded system, which has a row for each gap: 32 MB.
MAX_ENTRIES = 4_000_000
# Above this correlation at lag 1, a straight line is a better first guess for a gap than the mean.
# The value is a judgement.
SMOOTH = 0.8


def pairs_suffice(values: Floats, partials: Floats) -> bool:
    """Whether gaps disturb the partials less than sampling does.

    Each lag misses different pairs, which adds an error to the ACF. Durbin-Levinson divides that
    error by the residual variance, so it swamps the partials of a very predictable series.
    """
    missing = np.isnan(values).mean()
    profile = variance_profile(partials, len(values) * (1 - missing) ** 2)
    unexplained = profile.variances[profile.best_order(np.log(len(values)))]
    return bool(np.sqrt(2 * missing) * (1 - unexplained) <= unexplained)


def with_expected_values(values: Floats, max_order: int) -> Floats:
    """The centred series, with each gap filled by its expected value given both sides.

    The filling and the autoregression behind it are estimated in turn.
    """
    filled = centred(values)
    gaps = np.flatnonzero(np.isnan(filled))
    known = len(filled) - len(gaps)
    if not len(gaps):
        return filled
    smooth = autocorrelations(values, 1)[0] > SMOOTH
    filled = interpolate(filled) if smooth else np.nan_to_num(filled)
    max_order = min(max_order, max(MAX_ENTRIES // len(gaps), 1))
    for _ in range(ROUNDS):
        partials = partial_autocorrelations(autocorrelations(filled, max_order))
        order = variance_profile(partials, known).best_order(np.log(known))
        # A gap near either end lacks neighbours on one side, and keeps its first guess.
        inner = gaps[(gaps >= order) & (gaps < len(filled) - order)]
        if len(inner):
            filled[inner] -= _interpolation_errors(filled, inner, ar_polynomial(partials[:order]))
    return filled


def _interpolation_errors(filled: Floats, gaps: Integers, ar: Floats) -> Floats:
    """How far each filled gap lies from its best two-sided interpolation.

    The inverse autocovariances are that interpolation's weights.
    """
    order = len(ar) - 1
    weights = np.append(lagged_products(ar, order), 0)
    band = np.zeros((min(order + 1, len(gaps)), len(gaps)))
    for row, entries in enumerate(band):
        distances = gaps[row:] - gaps[: len(gaps) - row]
        entries[: len(distances)] = weights[np.minimum(distances, order + 1)]
    band[0] *= 1 + 1e-10  # keeps a long gap solvable beside a root on the unit circle
    two_sided = np.concatenate([weights[order:0:-1], weights[:-1]])
    weighted = scipy.signal.oaconvolve(filled, two_sided, "same")
    return scipy.linalg.solveh_banded(band, weighted[gaps], lower=True)
