"""Whether two ways of forecasting differ in accuracy by more than chance."""

import math

import numpy as np
from scipy import special

from analytics.core.arrays import Floats, Integers
from analytics.core.significance import TestResult
from analytics.forecasting.accuracy import mean_of_known

# Losses that differ by less than this share of their size differ by rounding alone.
_ROUNDING = 1e-9
_STRETCHES_IN_A_HORIZON = 4


def diebold_mariano(losses: Floats, others: Floats, h: int = 1) -> TestResult:
    """The test of Diebold and Mariano (1995), as corrected by Harvey, Leybourne and Newbold (1997).

    Losses that are `h` or more apart are taken to be independent. As in R's `dm.test`, a variance
    that comes out negative gives way to that for h = 1.
    """
    n, differences = len(losses), losses - others
    differences = differences / np.abs(differences).max()  # Lest their squares overflow or vanish.
    centred = differences - differences.mean()
    variance = (centred @ centred + 2 * sum(centred[k:] @ centred[:-k] for k in range(1, h))) / n**2
    if variance <= 0 and h > 1:
        return diebold_mariano(losses, others)
    correction = math.sqrt((n + 1 - 2 * h + h * (h - 1) / n) / n)
    statistic = correction * differences.mean() / math.sqrt(variance) if variance else math.inf
    p = float(2 * special.stdtr(n - 1, -abs(statistic)))
    return TestResult("Diebold-Mariano", "both are equally accurate", statistic, p, df=n - 1)


def losses_by_stretch(errors: Floats, targets: Integers, scored: Integers) -> Floats:
    """The MAE in each stretch of the scored dates. A stretch is a quarter of the horizon, or one.

    Forecasts from nearby origins miss together. With one loss for each origin, the test tells equal
    models apart a quarter of the time at a monthly backtest's defaults.
    """
    count = round(_STRETCHES_IN_A_HORIZON * len(scored) / targets.shape[1])
    stretches = np.array_split(scored, min(max(count, 2), len(scored)))
    return np.array([mean_of_known(np.abs(errors[np.isin(targets, x)])) for x in stretches])


def p_of_a_difference(losses: Floats, others: Floats, horizon: int) -> float:
    """The p-value for two contenders' losses by stretch. NaN if they have under two in common.

    Few losses often understate what they share. So the test is made for each h that is under two
    horizons' stretches, and the largest p-value is taken.
    """
    both = np.isfinite(losses) & np.isfinite(others)
    losses, others = losses[both], others[both]
    if len(losses) < 2:
        return math.nan
    if np.allclose(losses, others, rtol=_ROUNDING, atol=0):
        return 1.0
    reach = min(2 * min(horizon, _STRETCHES_IN_A_HORIZON), len(losses))
    return max(diebold_mariano(losses, others, h).p for h in range(1, reach))
