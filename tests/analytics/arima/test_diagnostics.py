import numpy as np
import pytest
from pytest import approx
from scipy import stats
from statsmodels.stats.diagnostic import acorr_ljungbox, het_arch
from statsmodels.tsa.stattools import acf

from analytics.arima.diagnostics import diagnose, residuals_pass
from analytics.arima.diagnostics.residual_tests import arch_test, centring_test, normality_test
from analytics.arima.fitting import fit
from analytics.arima.notation import parse_model
from analytics.settings.correlograms import CorrelogramOptions
from tests.samples import arma, example, with_gaps


def checked(values, model, period=None):
    return diagnose(fit(values, parse_model(model)), CorrelogramOptions(), period)


def verdict(*arguments):
    return " ".join(finding.text for finding in checked(*arguments).verdict)


def test_the_tests_match_statsmodels_and_scipy():
    found = checked(example("recruitment"), "(2,0,0)", 12)
    lags = [row.lag for row in found.ljung_box]
    expected = acorr_ljungbox(found.standardised, lags, model_df=2)
    assert lags[0] == 3
    assert [row.statistic for row in found.ljung_box] == approx(expected.lb_stat.tolist())
    assert [row.p for row in found.ljung_box] == approx(expected.lb_pvalue.tolist())
    assert found.normality.p == approx(stats.jarque_bera(found.standardised).pvalue)


@pytest.mark.parametrize(
    "residuals",
    [
        arma([1], [1], 12),
        with_gaps(arma([1], [1], 200), 0.1) + 0.5,
        arma([1], [1], 500) * np.exp(arma([1, -0.9], [1], 500, 1) / 3),
        np.tile([1.0, -2.0, 0.5], 40),
    ],
    ids=["short", "gaps", "changing spread", "collinear squares"],
)
@pytest.mark.filterwarnings("ignore:The design matrix is rank-deficient")
def test_normality_and_arch_match_scipy_and_statsmodels(residuals):
    observed = residuals[~np.isnan(residuals)]
    normality, arch = normality_test(residuals), arch_test(residuals)
    expected = het_arch(observed, nlags=arch.lags, result_object=True)
    assert (normality.statistic, normality.p) == approx(tuple(stats.jarque_bera(observed)), 1e-9)
    assert (arch.statistic, arch.p) == approx((expected.lm, expected.lmpval), 1e-9)


def test_the_verdict_loses_a_degree_of_freedom_for_each_estimated_arma_coefficient():
    fitted = fit(arma([1, -0.6], [1], 200), parse_model("(3,0,1)"), fixed={"ar2": 0})
    found = diagnose(fitted, CorrelogramOptions(), None).whiteness
    expected = acorr_ljungbox(fitted.residuals, [10], model_df=3).iloc[0]
    assert (found.lags, found.df) == (10, 7)
    assert (found.statistic, found.p) == approx((expected.lb_stat, expected.lb_pvalue))


def test_residuals_fail_that_would_pass_if_the_coefficients_had_been_known():
    values, model = arma([1], [1, 0.9], 200, 1), parse_model("(3,0,0)")
    fitted = fit(values, model)
    estimated, known = (
        acorr_ljungbox(fitted.residuals, [10], model_df=count).lb_pvalue.item() for count in (3, 0)
    )
    assert estimated < 0.05 < known
    assert not residuals_pass(fitted, None)
    assert residuals_pass(fit(values, model, fixed=fitted.coefficients), None)


def test_the_true_model_is_rejected_about_one_time_in_twenty_even_with_gaps():
    model = parse_model("(1,0,0)")
    for share in (0, 0.15):
        series = (with_gaps(arma([1, -0.6], [1], 200, seed), share, seed) for seed in range(200))
        rejected = sum(not residuals_pass(fit(values, model), None) for values in series)
        assert 3 <= rejected <= 19  # 99% of binomial(200, 0.05)


def test_a_missing_seasonal_term_is_named():
    text = verdict(np.log(example("airline")), "(0,1,1)(0,1,0)[12]", 12)
    assert "missed something" in text
    assert "12" in text.partition("It shows most at")[2]


def test_a_missing_difference_is_named():
    assert "a difference is missing" in verdict(arma([1, -1], [1], 300), "(0,0,1)")


def test_an_outlier_and_a_changing_spread_are_noticed():
    noise = arma([1], [1], 400)
    assert "One residual is larger" in verdict(noise + 8 * (np.arange(400) == 90), "(0,0,0)")
    assert "changes over time" in verdict(noise * np.repeat([1, 4], 200), "(0,0,0)")


def test_residuals_that_are_white_but_off_centre_fail():
    values = (0.6 + arma([1], [1], 100)).cumsum()
    changes, plain = np.diff(values), fit(values, parse_model("(0,1,0)"))
    assert not diagnose(plain, CorrelogramOptions(), None).whiteness.rejects
    assert not residuals_pass(plain, None)
    assert residuals_pass(fit(values, plain.model, constant=True), None)
    assert centring_test(changes).p == approx(stats.ttest_1samp(changes, 0).pvalue)
    text = verdict(values, "(0,1,0)")
    assert "missed a drift: on average the series comes in above" in text
    assert f"{np.mean(changes > 0):.0%} of the time" in text
    assert "white noise" not in text


def test_the_squared_residuals_acf_matches_statsmodels():
    found = checked(arma([1], [1], 400) * np.repeat([1, 4], 200), "(0,0,0)")
    assert found.squared_acf[:10] == approx(acf(found.standardised**2, nlags=10)[1:])
