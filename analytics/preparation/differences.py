"""Choosing the differences: D by seasonal strength, then d by ADF and KPSS together."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from analytics.core.arrays import Floats, standardised
from analytics.core.gaps import latest_stretch
from analytics.core.polynomials import difference
from analytics.core.significance import TestResult
from analytics.preparation.stl import decompose, has_seasons
from analytics.preparation.unit_roots import FEWEST_POINTS, adf, kpss

MOST_POINTS = 5_000
MOST_DIFFERENCES = 2
# The threshold of R's forecast::nsdiffs.
STRONG_SEASON = 0.64
# Well past the 1% point of KPSS, 0.739.
OVERWHELMING_KPSS = 1.0


@dataclass(frozen=True)
class UnitRootTests:
    """Both tests on the series after `diff` regular differences."""

    diff: int
    adf: TestResult
    kpss: TestResult

    @property
    def wanders(self) -> bool:
        """KPSS rejects stationarity, and is not overruled by ADF.

        KPSS rejects too often when a stationary series is persistent, and ADF when a wandering
        one is noisy. Where both reject, ADF prevails only at 1%, and only over a mild KPSS.
        """
        overruled = self.adf.p < 0.01 and self.kpss.statistic < OVERWHELMING_KPSS
        return self.kpss.rejects and not overruled


@dataclass(frozen=True)
class DifferenceChoice:
    """The differences chosen, and the evidence: a pair of tests for each d that allows them."""

    diff: int
    seasonal_diff: int
    seasonal_strength: float | None
    tests: tuple[UnitRootTests, ...]
    note: str


def choose_beside_regressors(
    values: Floats, regressors: Mapping[str, Floats], period: int | None, seasonal_diff: int | None
) -> DifferenceChoice:
    """The choice for what a regression leaves. A regressor that repeats stands in for D."""
    if regressors:
        design = np.column_stack(
            [np.ones(len(values)), *(x[: len(values)] for x in regressors.values())]
        )
        seen = ~np.isnan(values + design.sum(axis=1))
        design /= np.abs(design[seen]).max(axis=0, initial=np.finfo(float).tiny)
        values = values - design @ np.linalg.lstsq(design[seen], values[seen])[0]
        if period and seasonal_diff is None and period < len(values):
            changes = np.abs(np.nan_to_num(difference(design[:, 1:], [period])))
            seasonal_diff = 0 if changes.max(axis=0).min() < 1e-9 else None
    return choose_differences(values, period, seasonal_diff)


def choose_differences(
    values: Floats, period: int | None, seasonal_diff: int | None = None
) -> DifferenceChoice:
    """Choose D, unless it is given, and then difference until the tests are content."""
    stretch = latest_stretch(values, MOST_POINTS, period)
    strength = None
    if period and has_seasons(values[stretch.start :], period):
        strength = decompose(values[stretch.start :], period).seasonal_strength
    if seasonal_diff is None:
        seasonal_diff = int(strength is not None and strength > STRONG_SEASON)
    working = standardised(stretch.values)
    if period and period > 1:
        working = difference(working, [period] * seasonal_diff)

    tests: list[UnitRootTests] = []
    diff = 0
    # What varies by less than this, in a series of unit variance, is rounding error.
    while len(working) >= FEWEST_POINTS and np.std(working) > 1e-10:
        tests.append(UnitRootTests(diff, adf(working), kpss(working)))
        if diff == MOST_DIFFERENCES or not tests[-1].wanders:
            break
        working, diff = difference(working, [1]), diff + 1
    return DifferenceChoice(diff, seasonal_diff, strength, tuple(tests), stretch.note)
