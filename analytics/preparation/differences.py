"""What the tests say of the differences: seasonal strength, then ADF and KPSS together."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from analytics.core.arrays import Floats, is_wild, standardised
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


def less_inputs(values: Floats, regressors: Mapping[str, Floats]) -> Floats:
    """What a least-squares regression leaves."""
    if not regressors:
        return values
    design = np.column_stack(
        [np.ones(len(values)), *(x[: len(values)] for x in regressors.values())]
    )
    seen = ~np.isnan(values + design.sum(axis=1))
    design /= np.abs(design[seen]).max(axis=0, initial=np.finfo(float).tiny)
    return values - design @ np.linalg.lstsq(design[seen], values[seen])[0]


def seasonal_strength(values: Floats, period: int) -> float | None:
    """STL's measure from 0 to 1, over the latest points; None if they hold too few seasons.

    One mistyped value can outweigh a whole season, so the wildest is left out.
    """
    latest = values[latest_stretch(values, MOST_POINTS).start :].copy()
    if not has_seasons(latest, period):
        return None
    parts = decompose(latest, period)
    latest[parts.stretch.start + np.abs(parts.remainder).argmax()] = np.nan
    if is_wild(parts.remainder).any() and has_seasons(latest, period):
        parts = decompose(latest, period)
    return parts.seasonal_strength


def unit_root_tests(values: Floats, seasonal: Sequence[int]) -> tuple[UnitRootTests, ...]:
    """After the seasonal differences at these lags, a pair of tests for each d that allows them."""
    stretch = latest_stretch(values, MOST_POINTS, max(seasonal, default=None))
    if len(stretch.values) < sum(seasonal) + FEWEST_POINTS:
        return ()
    working = difference(standardised(stretch.values), seasonal)
    tests: list[UnitRootTests] = []
    # What varies by less than this, in a series of unit variance, is rounding error.
    while (
        len(working) >= FEWEST_POINTS and np.std(working) > 1e-10 and len(tests) < MOST_DIFFERENCES
    ):
        tests.append(UnitRootTests(len(tests), adf(working), kpss(working)))
        working = difference(working, [1])
    return tuple(tests)
