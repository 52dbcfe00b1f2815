import numpy as np
import pytest
from pytest import approx
from statsmodels.tsa.arima_process import arma_acf, arma_pacf
from statsmodels.tsa.stattools import acf

from analytics.analysis import Analysis
from analytics.core.series import Series
from analytics.reading import Reading
from analytics.settings import Settings
from tests.analytics.analyses import analyse, of_values
from tests.samples import arma, example, hourly


@pytest.fixture
def analysis():
    settings = Settings.from_params({"model": "(1,1,0)(0,0,1)[5]", "diff": 1, "period": 5})
    return Analysis(Reading(Series("caffeine", example("caffeine"))), settings)


def test_a_change_recomputes_only_what_depends_on_it(analysis):
    more_lags, other_model = analysis.changed({"lags": 30}), analysis.changed({"model": "(0,1,1)"})
    assert more_lags.fit is analysis.fit
    assert more_lags.correlograms is not analysis.correlograms
    assert other_model.pattern is analysis.pattern
    assert other_model.fit is not analysis.fit


def test_without_a_model_the_differences_alone_are_fitted(analysis):
    bare = analysis.changed({"model": None, "seasonal_diff": 1})
    assert str(bare.model) == "(0,1,0)(0,1,0)[5]"


def test_the_models_own_correlations_match_statsmodels(analysis):
    implied = analysis.implied
    ar, ma = analysis.fit.polynomials
    count = implied.sample.lags + 1
    assert implied.model.acf == approx(arma_acf(ar, ma, count)[1:], abs=1e-9)
    assert implied.model.pacf == approx(arma_pacf(ar, ma, count)[1:], abs=1e-9)
    assert implied.sample.acf == approx(analysis.correlograms.acf)


@pytest.mark.parametrize("method", ["ar", "periodogram"])
def test_the_models_iacf_is_what_its_estimator_gives_on_average(method):
    ma = np.convolve([1, -0.4], np.r_[1, np.zeros(11), -0.8])
    given = {"model": "(0,0,1)(0,0,1)[12]", "fix": ["ma1=-0.4", "sma1=-0.8"], "constant": False}
    given |= {"period": 12, "iacf_order": 26, "lags": 26, "iacf_method": method}
    analyses = [of_values(arma([1], ma, 144, seed), **given) for seed in range(100)]
    mean = np.mean([one.correlograms.iacf for one in analyses], axis=0)
    assert np.abs(arma_acf(ma, [1], 27)[1:] - mean).max() > 0.3  # The exact IACF is far off.
    assert analyses[0].implied.model.iacf == approx(mean, abs=0.1)


def test_the_model_is_set_beside_the_correlations_that_the_regression_leaves():
    errors, x = arma([1, -0.6], [1], 200).cumsum(), arma([1, 0.7], [1], 200, 1)
    table = {"y": errors + 3 * x, "x": x}
    sample = analyse(table, column="y", regressor="x", model="(1,1,0)", fix="x=3").implied.sample
    assert sample.acf == approx(acf(np.diff(errors), nlags=sample.lags)[1:])


def test_a_models_second_season_reaches_the_working_series_and_the_residuals():
    analysis = analyse(hourly(), model="(1,0,0)(1,0,0)[24](0,1,0)[168]").reconciled(overriding=True)
    assert analysis.differences == [168]
    for sample in (
        analysis.correlograms,
        analysis.diagnostics.correlograms,
        analysis.implied.sample,
    ):
        assert (sample.periods, sample.lags) == ((24, 168), 339)
