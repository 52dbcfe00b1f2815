"""Evidence on how many differences a series needs: seasonal strength, then ADF and KPSS."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from analytics.core.arrays import Floats, is_wild, standardised
from analytics.core.gaps import latest_stretch
from analytics.core.polynomials import difference
from analytics.core.significance import TestResult
from analytics.preparation.stl import decompose, has_seasons
from analytics.preparation.unit_roots import FEWEST_POINTS, adf, kpss

# Only this many of the latest points are tested, which bounds the time taken.
MOST_POINTS = 5_000
# The most regular differences considered, as in R's forecast::ndiffs.
MOST_DIFFERENCES = 2
# The seasonal strength that calls for a seasonal difference, as in R's forecast::nsdiffs.
STRONG_SEASON = 0.64
# A KPSS statistic that ADF cannot overrule. A judgement: well past the 1% point, 0.739.
OVERWHELMING_KPSS = 1.0


@dataclass(frozen=True)
class UnitRootTests:
    """The ADF and KPSS tests of the series after `diff` regular differences."""

    diff: int
    adf: TestResult
    kpss: TestResult

    @property
    def wanders(self) -> bool:
        """Whether the series needs a difference: KPSS rejects, and ADF does not overrule it.

        KPSS rejects too often when a stationary series is persistent, and ADF when a wandering
        one is noisy. Where both reject, ADF prevails only at 1%, and only over a mild KPSS.
        """
        overruled = self.adf.p < 0.01 and self.kpss.statistic < OVERWHELMING_KPSS
        return self.kpss.rejects and not overruled


def less_inputs(values: Floats, regressors: Mapping[str, Floats]) -> Floats:
    """The residuals of a least-squares regression on a constant and the regressors, if any."""
    if not regressors:
        return values
    design = np.column_stack(
        [np.ones(len(values)), *(x[: len(values)] for x in regressors.values())]
    )
    seen = ~np.isnan(values + design.sum(axis=1))
    design /= np.abs(design[seen]).max(axis=0, initial=np.finfo(float).tiny)
    return values - design @ np.linalg.lstsq(design[seen], values[seen])[0]


def seasonal_strength(values: Floats, period: int) -> float | None:
    """STL's seasonal strength (0 to 1) of the latest points, or None with too few seasons.

    One mistyped value can outweigh a whole season, so the largest outlier is left out.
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
    """Run ADF and KPSS at each d that the data allow, after the `seasonal` differences."""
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
