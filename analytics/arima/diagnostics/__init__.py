"""Whether a fit's residuals look like Gaussian white noise."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analytics.arima.diagnostics.residual_tests import (
    LjungBoxRow,
    arch_test,
    centring_test,
    ljung_box_rows,
    normality_test,
    seasonal_test,
    whiteness_test,
)
from analytics.arima.diagnostics.verdict import SMALL, verdict
from analytics.arima.fitting import Fit
from analytics.core.arrays import Floats
from analytics.core.errors import InputError
from analytics.core.findings import Finding
from analytics.core.significance import TestResult
from analytics.correlation.acf import autocorrelations
from analytics.correlation.correlograms import Correlograms, correlograms
from analytics.settings.correlograms import CorrelogramOptions

__all__ = [
    "Diagnostics",
    "LjungBoxRow",
    "diagnose",
    "fails_slightly",
    "misses_a_constant",
    "residuals_pass",
    "whiteness_of",
]

# The level of the test that the residuals average zero. It is stricter than the other tests, so
# that a drift which BIC turns down does not fail a model.
_OFF_CENTRE = 0.01


@dataclass(frozen=True, eq=False)
class Diagnostics:
    """The residuals of a fit, with their correlograms, tests and verdict.

    `standardised` is as long as the series, with NaN for the start-up values and the gaps. A test
    is None where there are too few residuals for it. The verdict's headline comes first.
    """

    standardised: Floats
    correlograms: Correlograms
    estimated_arma: int
    whiteness: TestResult | None
    normality: TestResult | None
    arch: TestResult | None
    verdict: tuple[Finding, ...]

    @cached_property
    def ljung_box(self) -> tuple[LjungBoxRow, ...]:
        """The Ljung-Box test up to each of the correlograms' lags."""
        return ljung_box_rows(self.standardised, self.correlograms.lags, self.estimated_arma)

    @property
    def squared_acf(self) -> Floats:
        """The ACF of the squared residuals, which is positive where large errors come together."""
        return autocorrelations(self.standardised**2, self.correlograms.lags)

    @property
    def tests(self) -> list[TestResult]:
        return [test for test in (self.whiteness, self.normality, self.arch) if test]


def diagnose(
    fit: Fit, options: CorrelogramOptions, period: int | None, second_period: int | None = None
) -> Diagnostics:
    """Every check of the residuals. The verdict does not depend on the number of lags shown."""
    if not _has_spread(fit):
        raise InputError(
            "The model reproduces the series exactly, so there are no residuals to check. "
            "The series may be constant or made by a formula: choose another column or range."
        )
    standardised = fit.residuals / np.sqrt(fit.sigma2)
    sample = correlograms(standardised, options, period, second_period)
    whiteness = whiteness_of(fit, period)
    seasonal = _at_longer_seasons(fit, period, second_period)
    normality, arch = normality_test(standardised), arch_test(standardised)
    return Diagnostics(
        standardised,
        sample,
        fit.estimated_arma,
        whiteness,
        normality,
        arch,
        verdict(fit, sample, (whiteness, seasonal), _off_centre(fit), normality, arch),
    )


def residuals_pass(fit: Fit, period: int | None = None, second_period: int | None = None) -> bool:
    """Whether the residuals are white noise: uncorrelated, with no level or drift missed."""
    tests = (whiteness_of(fit, period), _at_longer_seasons(fit, period, second_period))
    return not any(test and test.rejects for test in tests) and not _off_centre(fit)


def fails_slightly(fit: Fit, period: int | None = None, second_period: int | None = None) -> bool:
    """Whether the residuals fail only by correlations too small to change a forecast much."""
    tests = (whiteness_of(fit, period), _at_longer_seasons(fit, period, second_period))
    if not any(test and test.rejects for test in tests) or _off_centre(fit):
        return False
    lags = max(test.lags or 0 for test in tests if test)
    return bool(np.abs(autocorrelations(fit.residuals, lags)).max() < SMALL)


def misses_a_constant(fit: Fit) -> bool:
    return _off_centre(fit) is not None


def whiteness_of(fit: Fit, period: int | None) -> TestResult | None:
    """The Ljung-Box test behind the verdict, if there are residuals enough."""
    if not _has_spread(fit):
        return None
    return whiteness_test(fit.residuals / np.sqrt(fit.sigma2), fit.estimated_arma, period)


def _at_longer_seasons(fit: Fit, period: int | None, second: int | None) -> TestResult | None:
    """Test the residuals at a second season, whether the settings or the model have it."""
    longer = [one for one in (second, *fit.model.periods) if one and one > (period or 1)]
    if not longer or not _has_spread(fit):
        return None
    return seasonal_test(fit.residuals / np.sqrt(fit.sigma2), max(longer))


def _off_centre(fit: Fit) -> TestResult | None:
    """The t test of the residuals' mean, if it shows that a constant is missing."""
    if fit.constant or len(fit.model.differences) > 1 or not _has_spread(fit):
        return None
    test = centring_test(fit.residuals / np.sqrt(fit.sigma2))
    return test if test.p < _OFF_CENTRE else None


def _has_spread(fit: Fit) -> bool:
    return bool(fit.sigma2 > 0 and np.nanmax(fit.residuals) > np.nanmin(fit.residuals))
