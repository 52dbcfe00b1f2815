"""Proposing the seasonal period from the values alone.

Each value is regressed on a line and its two predecessors, and three kinds of season are tried
beside those: a mean for each season, one smooth wave, and a lone autocorrelation at the seasonal
lag, which is all that a seasonal ARMA factor leaves. They are weighed on one scale, minus the log
of a bound on the p-value, and an unusual period must bring more evidence than a calendar one.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from analytics.core.arrays import Floats, Integers, standardised
from analytics.settings.preparation import MAX_PERIOD

CALENDAR_PERIODS = frozenset({4, 5, 6, 7, 12, 24, 48, 52, 60, 96, 144, 168, 288, 336, 365})
FEWEST_POINTS = 12
MOST_POINTS = 6_000
FEWEST_SEASONS = 2.5
# In a long series any small misfit of the short autoregression is significant.
SMALLEST_CORRELATION = 0.2
SMALLEST_SHARE = 0.01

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


def propose_period(values: Floats) -> tuple[int | None, str]:
    """The period that the values support, or None, with the reason as a sentence."""
    seen = np.flatnonzero(np.isfinite(values))
    if len(seen) < FEWEST_POINTS:
        return None, "The series is too short to show a season."
    latest = values[seen[0] : seen[-1] + 1][-MOST_POINTS:]
    if baseline := _baseline(latest):
        longest = min(MAX_PERIOD, int(len(latest) / FEWEST_SEASONS))
        evidence = [*_repetitions(baseline, longest), *_echoes(baseline, longest)]
        net = [(amount - _required(period), period, why) for amount, period, why in evidence]
        if supported := sorted((found for found in net if found[0] > 0), reverse=True):
            _, period, why = _fundamental(supported)
            return period, why.format(period)
    return None, "No season shows in the values."


def _required(period: int) -> float:
    return 4.5 if period in CALENDAR_PERIODS else 7.0 + float(np.log(period))


def _fundamental(ranked: list[Evidence]) -> Evidence:
    """The best period, unless it is merely several calendar ones: 36 months, or 313 weeks."""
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


def _repetitions(baseline: _Baseline, longest: int) -> Iterator[Evidence]:
    """Evidence from adding seasonal means, or one wave, to the baseline regression."""
    columns = np.vstack([baseline.basis.T, baseline.residuals])
    free = len(baseline.times) - baseline.basis.shape[1]
    for period in range(2, longest + 1):
        season = baseline.times % period
        counts = np.bincount(season, minlength=period)
        sums = np.column_stack([np.bincount(season, column, period) for column in columns])
        means = sums[counts > 0] / np.sqrt(counts[counts > 0])[:, None]
        yield _surprise(_share_explained(means), len(means) - 1, free), period, REPEATS
        if period > 4:
            angle = 2 * np.pi * np.arange(period) / period
            wave = np.column_stack([np.cos(angle), np.sin(angle)])
            wave = np.linalg.qr((wave * np.sqrt(counts)[:, None])[counts > 0])[0]
            amount = _surprise(_share_explained(wave.T @ means), 2, free)
            # A cycle of drifting length, like the sunspots', is a wave too, but no season.
            yield amount if period in CALENDAR_PERIODS else amount / 2, period, REPEATS


def _share_explained(projections: Floats) -> float:
    """The share of the residuals that new orthonormal regressors explain (Frisch-Waugh).

    Each row holds one regressor's products with the baseline's basis and, last, its residuals.
    """
    overlap, alone = projections[:, :-1], projections[:, -1]
    cross = overlap.T @ alone
    apart = np.eye(len(cross)) * (1 + 1e-10) - overlap.T @ overlap
    return float(alone @ alone + cross @ np.linalg.solve(apart, cross))


def _echoes(baseline: _Baseline, longest: int) -> Iterator[Evidence]:
    """Evidence from how far a lag's residual autocorrelation exceeds all earlier ones."""
    filled = np.zeros(baseline.times[-1] + 1)
    filled[baseline.times] = baseline.residuals
    squares = np.array([filled[k:] @ filled[:-k] for k in range(1, longest + 1)]) ** 2
    excess = squares[1:] - np.maximum.accumulate(squares)[:-1]
    for period, share in enumerate(excess, start=2):
        # Lags 2 and 3 belong to the regular part of a model.
        if period > 3 and share >= SMALLEST_CORRELATION**2:
            yield _surprise(float(share), 1, len(baseline.times)), period, ECHOES


def _surprise(share: float, terms: int, free: int) -> float:
    """Chernoff's bound on -log p, where `terms` regressors explain `share` of white noise.

    Unlike the F distribution's tail it never underflows, so overwhelming cases can be ranked.
    """
    expected, share = terms / free, min(share, 1 - 1e-9)
    if not 0 < expected < share - SMALLEST_SHARE:
        return 0.0
    divergence = expected * np.log(expected / share)
    divergence += (1 - expected) * np.log((1 - expected) / (1 - share))
    return float(free / 2 * divergence)
