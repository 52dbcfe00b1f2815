"""The ADF and KPSS tests, whose null hypotheses are each other's alternatives.

A search runs these on every series, and statsmodels' `adfuller` fits one regression for each
number of lags. So both are written out here, and the tests hold them to statsmodels' results.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from statsmodels.tsa.adfvalues import mackinnonp

from analytics.core.arrays import Floats, standardised
from analytics.core.errors import InputError
from analytics.core.significance import TestResult

# A judgement: on fewer points the ADF regression has hardly any degrees of freedom.
FEWEST_POINTS = 10
STATIONARY = "the series is stationary about a fixed level"
UNIT_ROOT = "the series has a unit root and wanders"

# Kwiatkowski, Phillips, Schmidt and Shin (1992), Table 1, level stationarity.
KPSS_CRITICAL = (0.347, 0.463, 0.574, 0.739)
KPSS_LEVELS = (0.10, 0.05, 0.025, 0.01)


def adf(values: Floats) -> TestResult:
    """The augmented Dickey-Fuller test with a constant, its lags chosen by AIC. No gaps."""
    levels = _checked(values)
    most = min(int(np.ceil(12 * (len(levels) / 100) ** 0.25)), len(levels) // 2 - 2)
    design, change = _dickey_fuller_regression(levels, most)
    # One QR factorisation gives the sum of squares of every nested regression.
    gains = np.asarray(np.linalg.qr(np.column_stack([design, change]), mode="r"))[:, -1] ** 2
    left = np.append(np.cumsum(gains[::-1])[::-1], 0.0)[2 : most + 3]
    aic = len(change) * np.log(np.maximum(left, 1e-20)) + 2 * np.arange(most + 1)
    lags = int(np.argmin(aic))

    design, change = _dickey_fuller_regression(levels, lags)
    inverse = np.linalg.pinv(design)
    coefficients = inverse @ change
    variance = np.sum((change - design @ coefficients) ** 2) / max(len(change) - lags - 2, 1)
    error = np.sqrt(max(variance, 1e-20) * (inverse[1] @ inverse[1]))
    statistic = float(coefficients[1] / error) if error else 0.0
    p = float(mackinnonp(statistic))
    return TestResult("ADF", UNIT_ROOT, statistic, p, lags=lags)


def kpss(values: Floats) -> TestResult:
    """The KPSS test of level stationarity, with the short window of R's `ndiffs`. No gaps."""
    centred = _checked(values)
    n = len(centred)
    lags = int(3 * np.sqrt(n) / 13)
    long_run = centred @ centred + 2 * sum(
        (1 - k / (lags + 1)) * (centred[k:] @ centred[:-k]) for k in range(1, lags + 1)
    )
    statistic = float(np.sum(np.cumsum(centred) ** 2) / (n * long_run))
    return TestResult(
        "KPSS",
        STATIONARY,
        statistic,
        float(np.interp(statistic, KPSS_CRITICAL, KPSS_LEVELS)),
        ">" if statistic < KPSS_CRITICAL[0] else "<" if statistic > KPSS_CRITICAL[-1] else None,
        lags=lags,
    )


def _checked(values: Floats) -> Floats:
    if len(values) < FEWEST_POINTS:
        raise InputError(
            f"A test for a unit root needs {FEWEST_POINTS} points, and the series has "
            f"{len(values)}. Use a longer range."
        )
    scaled = standardised(values)
    if not scaled.any():
        raise InputError("A constant series cannot be tested. Choose another column or range.")
    return scaled


def _dickey_fuller_regression(levels: Floats, lags: int) -> tuple[Floats, Floats]:
    """A constant, the last level and `lags` earlier changes, with the change that they predict."""
    changes = sliding_window_view(np.diff(levels), lags + 1)[:, ::-1]
    return np.column_stack([np.ones(len(changes)), levels[lags:-1], changes[:, 1:]]), changes[:, 0]
