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
    kinds.append("recurring")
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
    assert check.serious


def test_drug_sales_fail_on_their_intervals_alone():
    drugs = advise(analyse(shared_file("data/a10.csv").read_bytes()))
    assert drugs.passes
    assert [check.kind for check in drugs.verdict.failed] == ["intervals"]
    assert drugs.remaining[0].text.endswith("There is no remedy here.")


def test_a_series_that_has_changed_is_offered_a_shorter_range():
    values = arma([1], [1], 300) * np.r_[np.full(150, 3.0), np.ones(150)]
    shorter = mended(of_values(values, model="(0,0,0)", leave_out="20..25"), "stability")
    assert int(shorter.settings.preparation.start) == pytest.approx(151, abs=10)
    assert "stability" not in failed(shorter)


def test_canadian_gas_has_changed_its_season():
    gas = advise(analyse(shared_file("data/disruptions/canadian_gas.csv").read_bytes()))
    assert "The season has changed" in failed(gas.end)["stability"].text


@pytest.mark.parametrize("seed", [6])
def test_a_true_model_that_fails_by_chance_is_not_poor(seed):
    analysis = of_values(arma(AR, [1], 200, seed), model="(1,0,0)")
    assert not failed(analysis)["correlation"].serious


@pytest.mark.parametrize("seed", [9])
def test_one_large_correlation_is_serious(seed):
    analysis = of_values(arma([1], [1, 0, 0, 0.35], 100, seed), model="(0,0,0)")
    assert failed(analysis)["correlation"].serious


@pytest.mark.parametrize("seed", [0, 1])
def test_many_modest_correlations_are_serious(seed):
    analysis = of_values(
        arma([1], [1, 0.15, 0, 0.15, 0, -0.15, 0, 0.15], 200, seed), model="(0,0,0)"
    )
    assert failed(analysis)["correlation"].serious


@pytest.mark.parametrize(("size", "n", "step"), [(0, 150, "7D"), (0.1, 10_000, "D")])
def test_a_yearly_wave_that_is_chance_or_tiny_is_not_said_to_be_missed(size, n, step):
    values = size * np.sin(np.arange(n) * 2 * np.pi / 365.25) + arma([1], [1], n)
    assert "yearly" not in verdict_of(dated(values, step, model="(0,0,0)")).checks[0].text


@pytest.mark.parametrize("seed", [6])
def test_a_true_models_intervals_may_miss_by_chance(seed):
    check = verdict_of(of_values(arma([1, -1], [1], 100, seed), model="(0,1,0)")).checks[4]
    assert check.passes
    assert "can be chance" in check.text


@pytest.mark.parametrize("seed", [5, 7])
def test_a_true_model_may_lose_to_the_naive_forecast_by_chance(seed):
    check = verdict_of(of_values(arma([1, -0.9], [1], 100, seed), model="(1,0,0)")).checks[3]
    assert check.passes
    assert "can be chance" in check.text


def test_forecasts_that_are_nearly_the_naive_ones_are_said_to_do_as_well():
    verdict = verdict_of(of_values(arma([1, -1], [1], 300), model="(0,1,1)"))
    assert "about the same as the naive" in verdict.checks[3].text


def test_a_dozen_points_are_too_few_to_test_forecasts_on():
    assert "too short" in failed(of_values(arma([1], [1], 12), model="(0,0,0)"))["forecasts"].text


def with_a_new_spread(n, at, ratio, seed=0, **params):
    values = arma([1], [1], n, seed) * np.where(np.arange(n) < at, 1, ratio)
    return of_values(values, model="(0,0,0)", **params)


def test_a_change_of_spread_too_small_to_matter_passes():
    assert "stability" not in failed(with_a_new_spread(4000, 2000, 1.3))


@pytest.mark.parametrize("seed", [0, 1])
def test_a_change_of_spread_that_can_be_chance_passes(seed):
    assert "stability" not in failed(with_a_new_spread(80, 30, 1.5, seed))


def test_a_few_outliers_are_no_change_of_spread():
    values = arma([1], [1], 200)
    values[[150, 180]] = 20
    assert "stability" not in failed(of_values(values, model="(0,0,0)"))


@pytest.mark.parametrize(("n", "period", "kept"), [(120, 1, 48), (120, 12, 60), (400, 1, 100)])
def test_the_shorter_range_keeps_enough_to_fit(n, period, kept):
    analysis = with_a_new_spread(n, n - 0.8 * kept, 4, period=period)
    assert len(mended(analysis, "stability").prepared.series) >= kept


@pytest.mark.parametrize(("later", "changed"), [([-5, 1, 4, 0], True), ([6, 1, -5, -2], False)])
def test_a_season_has_changed_only_if_its_pattern_is_much_altered(later, changed):
    values = np.r_[np.resize([5, 1, -4, -2], 160), np.resize(later, 80)] + arma([1], [1], 240)
    check = verdict_of(of_values(values, model="(0,0,0)", period=4)).checks[-1]
    assert ("The season has changed" in check.text) == changed
