"""The checks of a fitted model, and its grade."""

import numpy as np
import pytest
from statsmodels.tsa.statespace.sarimax import SARIMAX

from analytics.advice.path import advise
from analytics.arima.diagnostics import residuals_pass
from analytics.verdict import verdict_of
from tests.analytics.analyses import analyse, dated, of_values
from tests.samples import arma, hourly
from tests.shared_data import shared_file

AR = [1, -0.6]


def failed(analysis):
    return {check.kind: check for check in verdict_of(analysis).failed}


def mended(analysis, kind):
    return analysis.changed(failed(analysis)[kind].remedy.changes)


def test_the_airline_model_is_good_and_alone_in_green():
    verdict = verdict_of(analyse("airline", transform="log", model="(0,1,1)(0,1,1)[12]"))
    kinds = ["correlation", "outliers", "coefficients", "forecasts", "intervals", "stability"]
    assert (verdict.grade, [check.kind for check in verdict.checks]) == ("good", kinds)
    assert [finding.tone for finding in verdict.findings] == ["good", "info"]
    poor = verdict_of(analyse("airline", transform="log", model="(0,1,1)"))
    assert poor.grade == "poor"
    assert "good" not in [finding.tone for finding in (*poor.findings, *poor.passed)]


def test_true_models_are_mostly_good():
    models = (of_values(arma(AR, [1], 300, seed), model="(1,0,0)") for seed in range(60))
    assert [verdict_of(one).grade for one in models].count("good") >= 51


@pytest.mark.parametrize("seed", range(12))
def test_a_missed_season_a_missed_lag_or_an_outlier_is_never_good(seed):
    season, lag = (
        np.convolve(AR, np.r_[1, np.zeros(k - 1), a]) for k, a in ((12, -0.5), (7, -0.3))
    )
    wild = arma(AR, [1], 400, seed) + 8 * (np.arange(400) == 5 + 35 * seed)
    for values, kind in (
        (arma(season, [1], 400, seed), "correlation"),
        (arma(lag, [1], 400, seed), "correlation"),
        (wild, "outliers"),
    ):
        assert kind in failed(of_values(values, model="(1,0,0)", period=12))
    assert "outliers" not in failed(mended(of_values(wild, model="(1,0,0)"), "outliers"))


def test_correlation_at_the_second_season_fails_although_the_first_lags_pass():
    analysis = analyse(hourly(), model="(1,0,0)(1,0,0)[24](0,1,0)[168]")
    assert not residuals_pass(analysis.fit, 24)
    assert "168" in failed(analysis)["correlation"].text
    assert "too little" not in failed(analysis)["correlation"].text
    assert verdict_of(analysis).grade == "poor"


def test_a_missed_year_in_daily_data_is_mended_by_fourier_terms():
    values = 5 * np.sin(np.arange(1500) * 2 * np.pi / 365.25) + 2 * arma([1], [1], 1500)
    analysis = dated(values, "D", model="(0,1,1)")
    assert "missed a yearly season" in failed(analysis)["correlation"].text
    assert "correlation" not in failed(mended(analysis, "correlation"))


@pytest.mark.parametrize(
    ("values", "model", "better"),
    [
        (arma([1], [1], 200), "(0,1,1)", "(0,0,0)"),
        ((0.3 + arma([1], [1], 400)).cumsum(), "(1,0,0)", "(0,1,0)"),
        (np.resize([5.0, 1, -2, 8], 200) + arma([1], [1], 200, 1), "(0,0,0)(0,1,1)[4]", "(0,0,0)"),
    ],
)
def test_a_coefficient_at_the_edge_has_its_remedy(values, model, better):
    analysis = mended(of_values(values, model=model, period=4), "coefficients")
    assert str(analysis.model) == better
    assert "coefficients" not in failed(analysis)


@pytest.mark.filterwarnings("ignore")
def test_past_forecasts_are_those_of_statsmodels():
    values = arma(AR, [1], 200, 3)
    analysis = of_values(values, model="(1,0,0)", constant=False)
    fit, own, naive = analysis.fit, [], []
    for origin in range(189, 195):
        before = SARIMAX(values[:origin], order=(1, 0, 0)).filter([fit.coefficients["ar1"], 1])
        own.append(values[origin : origin + 6] - before.forecast(6))
        naive.append(values[origin : origin + 6] - values[origin - 1])
    gain = 1 - np.abs(own).mean() / np.abs(naive).mean()
    assert f"were {gain:.0%} below the naive" in verdict_of(analysis).checks[3].text


def test_a_model_that_the_seasonal_naive_forecast_beats_fails():
    assert failed(analyse("airline", transform="log", model="(1,0,0)"))["forecasts"].serious


def test_intervals_that_did_not_hold_fail():
    values = arma([1], [1], 200) * np.r_[np.ones(180), np.full(20, 3.0)]
    check = failed(of_values(values, model="(0,0,0)", period=12))["intervals"]
    assert "too narrow" in check.text
    drugs = advise(analyse(shared_file("data/a10.csv").read_bytes()))
    assert drugs.passes
    assert [check.kind for check in drugs.verdict.failed] == ["intervals"]
    assert drugs.remaining[0].text.endswith("There is no remedy here.")


def test_a_series_that_has_changed_is_offered_a_shorter_range():
    values = arma([1], [1], 300) * np.r_[np.full(150, 3.0), np.ones(150)]
    shorter = mended(of_values(values, model="(0,0,0)", leave_out="20..25"), "stability")
    assert int(shorter.settings.preparation.start) == pytest.approx(151, abs=10)
    assert "stability" not in failed(shorter)
    gas = advise(analyse(shared_file("data/disruptions/canadian_gas.csv").read_bytes()))
    assert "The season has changed" in failed(gas.end)["stability"].text
