import warnings

import numpy as np
import pytest
from statsmodels.tsa import stattools

from analytics.core.errors import InputError
from analytics.preparation.unit_roots import adf, kpss
from tests.samples import arma, example

SERIES = [
    example("caffeine"),
    example("airline"),
    example("recruitment"),
    arma([1, -1], [1, -0.6], 800),
    arma([1], [1], 10),
    arma([1, -0.5], [1], 25),
]


@pytest.mark.parametrize("values", SERIES)
def test_adf_agrees_with_statsmodels(values):
    ours, theirs = adf(values * 1e-9), stattools.adfuller(values, result_object=True)
    assert (ours.statistic, ours.p) == pytest.approx((theirs.statistic, theirs.pvalue))
    assert ours.lags == theirs.lags


@pytest.mark.parametrize("values", SERIES)
def test_kpss_agrees_with_statsmodels(values):
    ours = kpss(values * 1e9)
    with warnings.catch_warnings(record=True) as beyond_table:
        warnings.simplefilter("always")
        theirs = stattools.kpss(values, nlags=ours.lags, result_object=True)
    assert (ours.statistic, ours.p) == pytest.approx((theirs.statistic, theirs.pvalue))
    assert bool(ours.p_bound) == bool(beyond_table)


def test_kpss_has_the_window_of_r():
    result = kpss(example("caffeine"))  # urca::ur.kpss, as forecast::ndiffs calls it
    assert (result.statistic, result.p_text) == (pytest.approx(1.576627), "< 0.01")


@pytest.mark.parametrize("test", [adf, kpss])
def test_refusals(test):
    with pytest.raises(InputError, match="needs 10 points"):
        test(np.arange(9.0))
    with pytest.raises(InputError, match="constant"):
        test(np.ones(50))
