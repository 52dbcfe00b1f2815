"""How the model would have forecast from a few past origins.

A forecast's error is the sum of the later one-step errors, weighted by the psi weights. So no
refit is needed: the coefficients are those of the whole range, and only the variance is from
before each origin. So few forecasts often miss together by chance. A check therefore fails only if
its outcome is rare among simulations of the model itself.
"""

import numpy as np
from scipy.linalg import toeplitz

from analytics.analysis import Analysis
from analytics.core.arrays import Floats, Integers
from analytics.core.formatting import counted
from analytics.core.series import Series
from analytics.correlation.acf import Z95
from analytics.verdict.check import Check

# These are judgements. docs/benchmarks.md gives how often true and faulty models fail with them.

# How many past dates are forecast from.
_ORIGINS = 6
# The errors that must come before the earliest of them, to estimate the variance.
_FEWEST_BEFORE = 12
# The horizon of a series without a season. With one, it is the period.
_STEPS_WITHOUT_A_SEASON = 6
# The shortest and the longest horizon that a period gives.
_FEWEST_STEPS, _MOST_STEPS = 4, 52
# How many futures are simulated from the model.
_SIMULATIONS = 500
# An outcome is rare if no more than this share of them do as badly.
_RARE = 0.02
# The 95% intervals fail if they held less than this share of the values, and that is rare.
_LOW_COVERAGE = 0.85
# Under this share they fail seriously.
_VERY_LOW_COVERAGE = 0.7
# The forecasts fail if their error is so many times the naive forecast's, and that is rare.
_WORSE = 1.05
# Over so many times they fail seriously.
_MUCH_WORSE = 1.5


def check_past_forecasts(analysis: Analysis) -> tuple[Check, ...]:
    """Check the model's past errors against the naive forecast's, and its 95% intervals."""
    fit, series, period = analysis.fit, analysis.prepared.series, analysis.prepared.period
    shocks = fit.residuals / np.sqrt(fit.sigma2)
    usual = max(period, _FEWEST_STEPS) if period else _STEPS_WITHOUT_A_SEASON
    horizon = max(min(usual, _MOST_STEPS, fit.n // 4), 1)
    origins = _origins(series, shocks, horizon)
    if len(origins) < 2:
        return (Check("forecasts", False, "The series is too short to test past forecasts on."),)
    steps, ahead = origins[:, None] + np.arange(horizon), np.arange(horizon)
    # The latest value that was known at the origin, at the same place in the season.
    lag = period if period and period <= origins.min() else 1
    known = steps - lag * (ahead // lag + 1)
    values = analysis.prepared.with_trend(series.values) / np.sqrt(fit.sigma2)
    naive = values[steps] - values[known]

    weights = toeplitz(fit.response(horizon), np.zeros(horizon))
    limits, seen = Z95 * np.linalg.norm(weights, axis=1), ~np.isnan(shocks[steps])
    spreads = np.array([np.sqrt(np.nanmean(shocks[:origin] ** 2)) for origin in origins])
    # The first row is what happened. Simulations follow it only if that needs explaining.
    errors = np.nan_to_num(shocks[steps])[None] @ weights.T
    inside = np.abs(errors) <= np.outer(spreads, limits)
    worse = np.abs(errors[0][~np.isnan(naive)]).sum() > np.nansum(np.abs(naive))
    if worse or inside[0][seen].mean() < _LOW_COVERAGE:
        times, places = np.unique(steps, return_inverse=True)
        draws = np.random.default_rng(0).standard_normal((_SIMULATIONS, len(times)))
        simulated = draws[:, places.reshape(steps.shape)] @ weights.T
        errors = np.vstack((errors, simulated))
        inside = np.vstack((inside, np.abs(simulated) <= limits))
    how = f"from {len(origins)} past dates, up to {counted(horizon, 'step')} ahead"
    return (
        *_against_naive(errors, naive, f"Forecasting {how}", lag > 1),
        _intervals(inside[:, seen].mean(axis=1), how),
    )


def _origins(series: Series, shocks: Floats, horizon: int) -> Integers:
    """The latest origins with values ahead and nothing left out, a quarter of a horizon apart."""
    seen = np.flatnonzero(~np.isnan(shocks))
    if len(seen) <= _FEWEST_BEFORE:
        return seen[:0]
    earliest = seen[max(_FEWEST_BEFORE, len(seen) // 3)]
    origins: list[int] = []
    for at in range(seen[-1] + 1 - horizon, earliest - 1, -max(horizon // 4, 1)):
        clear = all(span.stop < at or span.start >= at + horizon for span in series.left_out)
        if clear and np.isnan(shocks[at : at + horizon]).mean() < 0.5:
            origins.append(at)
        if len(origins) == _ORIGINS:
            break
    return np.array(origins, int)


def _against_naive(errors: Floats, naive: Floats, opening: str, seasonal: bool) -> list[Check]:
    """Compare the model's errors, in the first row, with the naive forecast's.

    The other rows are simulations, in which both forecasts stay and only the outcomes differ.
    """
    known = ~np.isnan(naive)
    if not np.abs(naive[known]).any():
        return []
    own, rival = errors[:, known], (errors - errors[0] + naive)[:, known]
    ratios = np.abs(own).mean(axis=1) / np.abs(rival).mean(axis=1)
    ratio = float(ratios[0])
    name = "the seasonal naive forecast's" if seasonal else "the naive forecast's"
    if abs(ratio - 1) < _WORSE - 1:
        return [Check("forecasts", True, f"{opening}, its errors were about the same as {name}.")]
    side = "below" if ratio < 1 else "above"
    text = f"{opening}, its errors were {abs(ratio - 1):.0%} {side} {name}"
    if ratio < 1 or np.mean(ratios >= ratio) > _RARE:
        hedge = ", which can be chance" if ratio > 1 else ""
        return [Check("forecasts", True, f"{text}{hedge}.")]
    return [Check("forecasts", False, f"{text}.", ratio > _MUCH_WORSE)]


def _intervals(coverages: Floats, how: str) -> Check:
    held = float(coverages[0])
    if held >= _LOW_COVERAGE or np.mean(coverages <= held) > _RARE:
        hedge = ", which can be chance in so few" if held < _LOW_COVERAGE else ""
        text = f"Its 95% intervals held {held:.0%} of the values that it forecast{hedge}."
        return Check("intervals", True, text)
    text = f"Its 95% intervals held only {held:.0%} of the values, {how}: they are too narrow."
    return Check("intervals", False, text, held < _VERY_LOW_COVERAGE)
