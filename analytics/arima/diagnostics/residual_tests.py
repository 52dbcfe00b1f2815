"""Tests of the residuals. Each takes them standardised, with NaN where there is none.

statsmodels has most of them, but takes far longer to import than a fit takes. So they are
written out here, and the tests hold them to statsmodels' results.
"""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import special

from analytics.core.arrays import Floats
from analytics.core.significance import TestResult
from analytics.correlation.acf import autocorrelations, pair_counts
from analytics.correlation.correlograms import without_empty_ends

# The fewest residuals for Jarque-Bera and ARCH. A judgement: both are large-sample tests.
_FEWEST_FOR_SHAPE = 12
# The most lags in the ARCH regression: a year of monthly data.
_MOST_ARCH_LAGS = 12


@dataclass(frozen=True)
class LjungBoxRow:
    lag: int
    statistic: float
    df: int
    p: float


def ljung_box_rows(residuals: Floats, lags: int, estimated: int) -> tuple[LjungBoxRow, ...]:
    """Ljung-Box up to each lag that leaves a degree of freedom after the ARMA coefficients.

    Ljung and Box (1978). With gaps, each lag is weighted by its number of complete pairs
    (Stoffer and Toloi 1992); the plain formula would reject a true model too often.
    """
    residuals = without_empty_ends(residuals)
    n = np.count_nonzero(~np.isnan(residuals))
    lag = np.arange(1, lags + 1)
    pairs = pair_counts(residuals, lags)[1:]
    weights = (n + 2) / n * (pairs + lag) ** 2 / np.maximum(pairs, 1)
    statistics = np.cumsum(weights * autocorrelations(residuals, lags) ** 2)
    p = special.chdtrc(np.maximum(lag - estimated, 1), statistics)
    columns = (column[estimated:].tolist() for column in (lag, statistics, lag - estimated, p))
    return tuple(map(LjungBoxRow, *columns))


def whiteness_test(residuals: Floats, estimated: int, period: int | None) -> TestResult | None:
    """Ljung-Box over two seasons or ten lags, within a fifth of the data as Hyndman advises."""
    n = int(np.count_nonzero(~np.isnan(residuals)))
    lags = min(max(2 * (period or 0), 10), n // 5)
    # A short series is still tested at its seasonal lag, where a wrong model most often shows.
    lags = max(lags, estimated + 3, period if period and 2 * period <= n else 0)
    if lags >= n - 1:
        return None
    last = ljung_box_rows(residuals, lags, estimated)[-1]
    return TestResult(
        "Ljung-Box",
        f"the residuals are uncorrelated up to lag {lags}",
        last.statistic,
        last.p,
        df=last.df,
        lags=lags,
    )


def seasonal_test(residuals: Floats, period: int) -> TestResult | None:
    """Ljung-Box at a season's first two multiples alone, as far as half of the data.

    Among the hundreds of lags up to there, one large correlation would be lost.
    """
    n = int(np.count_nonzero(~np.isnan(residuals)))
    if not (lags := [lag for lag in (period, 2 * period) if lag <= n // 2]):
        return None
    sums = [0.0, *(row.statistic for row in ljung_box_rows(residuals, lags[-1], 0))]
    statistic = sum(sums[lag] - sums[lag - 1] for lag in lags)
    p = float(special.chdtrc(len(lags), statistic))
    null = f"the residuals are uncorrelated at multiples of {period}"
    return TestResult("Ljung-Box", null, statistic, p, df=len(lags), lags=lags[-1])


def centring_test(residuals: Floats) -> TestResult:
    """Student's test of the mean, which Ljung-Box removes and so cannot see."""
    observed = residuals[~np.isnan(residuals)]
    n = len(observed)
    t = float(observed.mean() / observed.std(ddof=1) * np.sqrt(n))
    p = float(2 * special.stdtr(n - 1, -abs(t)))
    return TestResult("Mean", "the residuals average zero", t, p, df=n - 1)


def normality_test(residuals: Floats) -> TestResult | None:
    """Jarque and Bera's (1980) test of the skewness and the kurtosis."""
    observed = residuals[~np.isnan(residuals)]
    if len(observed) < _FEWEST_FOR_SHAPE:
        return None
    scores = (observed - observed.mean()) / observed.std()
    squares = scores * scores
    skewness, excess = np.mean(squares * scores), np.mean(squares * squares) - 3
    statistic = float(len(observed) / 6 * (skewness**2 + excess**2 / 4))
    p = float(special.chdtrc(2, statistic))
    return TestResult("Jarque-Bera", "the residuals are normal", statistic, p, df=2)


def arch_test(residuals: Floats) -> TestResult | None:
    """Engle's Lagrange multiplier test, on the residuals with any gaps closed.

    It is n R² from the regression of each square on a constant and the squares before it.
    """
    squares = residuals[~np.isnan(residuals)] ** 2
    lags = min(_MOST_ARCH_LAGS, len(squares) // 10)
    if len(squares) < _FEWEST_FOR_SHAPE or np.ptp(squares[lags:]) < 1e-12:
        return None
    rows = sliding_window_view(squares, lags + 1)
    rows = rows - rows.mean(axis=0)
    earlier, latest = rows[:, :-1], rows[:, -1]
    explained = earlier @ np.linalg.lstsq(earlier, latest)[0]
    statistic = float(len(rows) * (explained @ explained) / (latest @ latest))
    p = float(special.chdtrc(lags, statistic))
    null = "the size of an error is unrelated to the last ones"
    return TestResult("ARCH", null, statistic, p, df=lags, lags=lags)
