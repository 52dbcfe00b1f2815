"""Signs of a season that repeats steadily, which a regular component can mimic and so hide."""

import numpy as np

from analytics.core.arrays import Floats
from analytics.correlation.correlograms import Correlograms

# The seasons of the ACF and cepstrum that are examined: as many as are studied by default.
MOST_SEASONS = 4
# The least seasonal peak of the ACF that counts. A judgement: a season with no correlation above
# this changes forecasts very little.
FAINT = 0.2
# The least share of its height that a steady season's peak keeps from one season to the next. A
# judgement: the peaks of a moderate seasonal AR fade faster.
STEADY = 0.85


def seasonal_swings(correlograms: Correlograms) -> Floats:
    """How far the ACF at each of the first seasonal lags rises above the season around it.

    The divisor n shrinks lag k by the share k/n, which is undone here.
    """
    period, depth = correlograms.period, correlograms.depth
    if period is None:
        return np.zeros(0)
    acf = correlograms.long_acf[:depth] / (1 - np.arange(1, depth + 1) / correlograms.n)
    lags = period * np.arange(1, min(depth // period, MOST_SEASONS) + 1)
    ends = np.minimum(lags + period // 2, depth)
    return acf[lags - 1] - np.array([acf[end - period : end].mean() for end in ends])


def swings_steadily(correlograms: Correlograms) -> bool:
    """Whether the ACF peaks at two seasons or more, clearly and with little loss of height."""
    swings = seasonal_swings(correlograms)
    return bool(
        len(swings) > 1
        and swings.min() > max(FAINT, correlograms.band)
        and swings[-1] > swings[0] * STEADY ** (len(swings) - 1)
    )


def wave_height(rest: Floats, period: int, n: float) -> float:
    """The t statistic of a cosine of this period in the cepstrum that a model leaves."""
    lags = np.arange(period // 2 + 1, min(len(rest), MOST_SEASONS * period + 24) + 1)
    cosine = np.cos(lags * (2 * np.pi / period))
    cosine /= np.linalg.norm(cosine)
    height = rest[lags - 1] @ cosine
    return float(height / np.sqrt(max(1 / n, np.mean((rest[lags - 1] - height * cosine) ** 2))))
