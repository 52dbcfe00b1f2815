"""Proposing the seasonal period from the values alone.

Each value is regressed on a line and its two predecessors, and three kinds of season are tried
beside those: a mean for each season, one smooth wave, and a lone autocorrelation at the seasonal
lag, which is all that a seasonal ARMA factor leaves. They are weighed on one scale, minus the log
of a bound on the p-value, and an unusual period must bring more evidence than a calendar one.
"""

import math
from collections.abc import Container, Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from analytics.core.arrays import Floats, Integers, standardised
from analytics.core.calendars import Timetable, calendar_of
from analytics.core.series import Series
from analytics.settings.preparation import MAX_PERIOD

CALENDAR_PERIODS = frozenset({4, 5, 6, 7, 12, 24, 48, 52, 60, 96, 144, 168, 288, 336, 365})
# A judgement: fewer points leave too few residuals beside the baseline's four coefficients.
FEWEST_POINTS = 12
# Only this many of the latest points are used, since every period is tried on them.
MOST_POINTS = 6_000
# The cycles that a series must span for a period to be tried. A judgement: two may match by chance.
FEWEST_SEASONS = 2.5
# The cycles needed for a wave's evidence to count in full, since a slow swing can mimic fewer.
_FEWEST_WAVES = 3.5
# In a long series any small misfit of the short autoregression is significant, so two floors are
# set by judgement. A lag's squared correlation must top all earlier ones by the square of this.
SMALLEST_CORRELATION = 0.2
# Seasonal terms must explain this share of the variance more than chance would.
SMALLEST_SHARE = 0.01
_DAYS = {"daily": 1.0, "weekly": 7.0, "yearly": 365.25}
# What a period most likely stands for in a series without dates.
_UNDATED = {7: {"yearly": 365.25}, 24: {"weekly": 168.0}, 48: {"weekly": 336.0}}

REPEATS = "The values repeat every {0} points, so period {0}."
ECHOES = "The correlation at lag {0} stands out, so period {0}."

Evidence = tuple[float, int, str]
"""How much evidence there is, for which period, and the wording of the reason."""


@dataclass(frozen=True, eq=False)
class _Baseline:
    """The regression without a season: an orthonormal basis of its regressors, and residuals."""

    times: Integers
    basis: Floats
    residuals: Floats


def propose_period(
    values: Floats, among: Container[int] = range(MAX_PERIOD + 1)
) -> tuple[int | None, str]:
    """The period that the values support, or None, with the reason as a sentence.

    Seasonal means and waves, which take most of the time, are tried only `among` some periods.
    """
    seen = np.flatnonzero(np.isfinite(values))
    if len(seen) < FEWEST_POINTS:
        return None, "The series is too short to show a season."
    latest = values[seen[0] : seen[-1] + 1][-MOST_POINTS:]
    if baseline := _baseline(latest):
        longest = min(MAX_PERIOD, int(len(latest) / FEWEST_SEASONS))
        periods = [period for period in range(2, longest + 1) if period in among]
        evidence = [
            *_regression_evidence(baseline, periods),
            *_correlation_evidence(baseline, longest),
        ]
        net = [
            (amount - _required_evidence(period), period, why) for amount, period, why in evidence
        ]
        if supported := sorted((found for found in net if found[0] > 0), reverse=True):
            _, period, why = _fundamental(supported)
            return period, why.format(period)
    return None, "No season shows in the values."


def bears_out(values: Floats, period: int) -> bool:
    """Whether the values favour a period over its likely rivals: quicker than trying them all.

    The rivals are the calendar periods, and its own neighbours, divisors and multiples.
    """
    divisors = (part for part in range(2, period) if period % part == 0)
    multiples = range(period, MAX_PERIOD + 1, period)
    rivals = {*CALENDAR_PERIODS, period - 1, period + 1, *divisors, *multiples}
    return propose_period(values, rivals)[0] == period


def _required_evidence(period: int) -> float:
    """The -log p that a period needs: p of about 1%, or 0.1% / period if not a calendar one."""
    return 4.5 if period in CALENDAR_PERIODS else 7.0 + math.log(period)


def _fundamental(ranked: list[Evidence]) -> Evidence:
    """The best period, or the calendar one of which it is a multiple, as 36 months is of 12."""
    most, best, _ = ranked[0]
    if best not in CALENDAR_PERIODS:
        for found in ranked:
            margin, period, _ = found
            seasons = round(best / period)
            whole = seasons > 1 and abs(best / seasons - period) < 0.25
            if period in CALENDAR_PERIODS and whole and margin > most / 4:
                return found
    return ranked[0]


def _baseline(values: Floats) -> _Baseline | None:
    rows = sliding_window_view(standardised(np.where(np.isfinite(values), values, np.nan)), 3)
    times = np.flatnonzero(~np.isnan(rows).any(axis=1))
    if len(times) < FEWEST_POINTS - 2:
        return None
    target = rows[times, 2]
    line = np.column_stack([np.ones(len(times)), times / len(rows)])
    # A noiseless wave obeys a two-lag recursion exactly, and is then judged without the lags.
    for design in (np.column_stack([line, rows[times, :2]]), line):
        vectors, sizes, _ = np.linalg.svd(design, full_matrices=False)
        basis = vectors[:, sizes > 1e-9 * sizes[0]]
        left = target - basis @ (basis.T @ target)
        if left.std() > 1e-7:
            # Two outliers would otherwise make a season of the distance between them.
            reach = 5 * np.abs(left).mean()
            left = np.clip(left, -reach, reach)
            left -= basis @ (basis.T @ left)
            return _Baseline(times, basis, left / np.linalg.norm(left))
    return None


def _regression_evidence(baseline: _Baseline, periods: list[int]) -> Iterator[Evidence]:
    """Evidence from adding seasonal means, or one wave, to the baseline regression."""
    grams, seasons = _projected_on_seasons(baseline, periods)
    by_means = _shares_explained(grams[:, 2:, 2:])
    inverses = np.linalg.pinv(grams[:, :2, :2], 1e-12, hermitian=True)
    by_wave = _shares_explained(grams[:, 2:, :2] @ inverses @ grams[:, :2, 2:])
    free = len(baseline.times) - baseline.basis.shape[1]
    for period, seen, means, wave in zip(periods, seasons, by_means, by_wave, strict=True):
        yield _minus_log_p(means, seen - 1, free), period, REPEATS
        if period > 4:
            amount = _minus_log_p(wave, 2, free)
            # A cycle of drifting length, like the sunspots', is a wave too, but no season.
            # So is any slow swing that is seen only a few times.
            usual = period in CALENDAR_PERIODS and len(baseline.times) >= _FEWEST_WAVES * period
            yield amount if usual else amount / 2, period, REPEATS


def _projected_on_seasons(baseline: _Baseline, periods: list[int]) -> tuple[Floats, list[int]]:
    """For each period, the Gram matrix of the columns' seasonal means, and the seasons observed.

    The columns are the period's cosine and sine, the baseline's basis, and its residuals.
    """
    times, length = baseline.times, int(baseline.times[-1]) + 1
    columns = np.column_stack([np.ones((len(times), 2)), baseline.basis, baseline.residuals])
    width = columns.shape[1]
    table = np.zeros((length + periods[-1], width))
    table[times] = columns
    turns, ones = 2j * np.pi * np.arange(periods[-1]), np.ones(length)
    grams, seasons = [], []
    for period in periods:
        cycles = -(-length // period)
        sums = (ones[:cycles] @ table[: cycles * period].reshape(cycles, -1)).reshape(period, width)
        seasons.append(int(np.count_nonzero(sums[:, 0])))
        counts = np.maximum(sums[:, 0], 1)
        wave = np.exp(turns[:period] / period)
        sums[:, 0] *= wave.real
        sums[:, 1] *= wave.imag
        grams.append((sums.T / counts) @ sums)
    return np.array(grams), seasons


def _shares_explained(grams: Floats) -> list[float]:
    """The share of the residuals that each set of new regressors explains (Frisch-Waugh).

    Each matrix holds the products of the baseline's basis and, last, its residuals, once they are
    projected on a set.
    """
    overlap, cross, alone = grams[:, :-1, :-1], grams[:, :-1, -1:], grams[:, -1, -1]
    apart = np.eye(overlap.shape[1]) * (1 + 1e-10) - overlap
    return (alone + np.sum(cross * np.linalg.solve(apart, cross), axis=(1, 2))).tolist()


def _correlation_evidence(baseline: _Baseline, longest: int) -> Iterator[Evidence]:
    """Evidence from how far a lag's residual autocorrelation exceeds all earlier ones."""
    filled = np.zeros(baseline.times[-1] + 1)
    filled[baseline.times] = baseline.residuals
    squares = np.array([filled[k:] @ filled[:-k] for k in range(1, longest + 1)]) ** 2
    excess = squares[1:] - np.maximum.accumulate(squares)[:-1]
    for period, share in enumerate(excess.tolist(), start=2):
        # Lags 2 and 3 belong to the regular part of a model.
        if period > 3 and share >= SMALLEST_CORRELATION**2:
            yield _minus_log_p(share, 1, len(baseline.times)), period, ECHOES


def _minus_log_p(share: float, terms: int, free: int) -> float:
    """Chernoff's bound on -log p, where `terms` regressors explain `share` of white noise.

    Unlike the F distribution's tail it never underflows, so overwhelming cases can be ranked.
    """
    expected, share = terms / free, min(share, 1 - 1e-9)
    if not 0 < expected < share - SMALLEST_SHARE:
        return 0.0
    divergence = expected * math.log(expected / share)
    divergence += (1 - expected) * math.log((1 - expected) / (1 - share))
    return free / 2 * divergence


def calendar_cycles(series: Series, period: int | None) -> dict[str, float]:
    """The length in steps of each of the calendar's cycles."""
    if series.times is None:
        return _UNDATED.get(period or 1, {})
    if series.frequency.endswith(("yearly", "quarterly", "monthly")) or len(series) < 2:
        return {}
    if isinstance(timetable := calendar_of(series.step), Timetable):
        week = len(timetable.open)
        days_too = {"daily": float(timetable.daily)} if timetable.daily else {}
        return days_too | {"weekly": float(week), "yearly": round(week * _DAYS["yearly"] / 7, 1)}
    days = np.asarray(np.diff(series.times[-MOST_POINTS:]) / pd.Timedelta(days=1), float)
    if series.frequency == "business-daily":
        return {"yearly": round(_DAYS["yearly"] / days.mean(), 1)}
    return {name: round(length / float(np.median(days)), 2) for name, length in _DAYS.items()}
