import numpy as np
import pytest
from scipy import signal, stats

from analytics.forecasting.backtest import backtest
from analytics.forecasting.equal_accuracy import (
    diebold_mariano,
    losses_by_stretch,
    p_of_a_difference,
)
from analytics.forecasting.plan import plan_of
from tests.analytics.analyses import analyse, dated, reference
from tests.samples import example

CASES = reference("dm_test")["cases"]


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['name']}-{case['h']}")
def test_it_matches_dm_test_in_r(case):
    first, second = (np.abs(case[name]) ** case["power"] for name in ("e1", "e2"))
    found = diebold_mariano(first, second, case["h"])
    assert (found.statistic, found.p) == pytest.approx((case["statistic"], case["p"]), rel=1e-7)


@pytest.mark.parametrize("horizon", [1, 2])
def test_a_backtests_p_is_the_largest_of_rs_within_two_horizons(horizon):
    cases = [case for case in CASES if case["name"] == "few" and case["h"] < 2 * horizon]
    found = p_of_a_difference(np.abs(cases[0]["e1"]), np.abs(cases[0]["e2"]), horizon)
    assert found == pytest.approx(max(case["p"] for case in cases))


def test_one_step_ahead_it_is_the_paired_t_test_of_the_absolute_errors():
    y = example("airline")
    best, *others = backtest(
        analyse("airline", model="(0,1,0)", horizon=1, origins=12, origins_from="1959-12")
    ).contenders
    (seasonal,) = (one for one in others if one.name == "Seasonal naive")
    assert seasonal.p == pytest.approx(stats.ttest_rel(y[-12:] - y[-24:-12], best.losses).pvalue)


def test_on_the_airline_series_the_naive_forecast_is_told_apart_and_a_near_model_is_not():
    asked = {"model": "(0,1,1)(0,1,1)[12]", "compare": "(1,1,0)(0,1,1)[12];transform=log"}
    worse = {
        one.name: one.is_worse
        for one in backtest(analyse("airline", transform="log", **asked)).contenders
    }
    assert worse["Naive"] and not any(is_so for name, is_so in worse.items() if "[12]" in name)


def test_losses_that_are_equal_constantly_apart_or_too_few():
    losses = np.arange(1.0, 7)
    assert p_of_a_difference(losses, losses * (1 + 1e-13), 1) == 1
    assert p_of_a_difference(losses, losses + 1, 1) == 0
    assert np.isnan(p_of_a_difference(np.array([1, np.nan]), np.array([2.0, 3]), 1))


def told_apart(step, length, persistence, ratio):
    """The share of 1,000 pairs of forecasts, at a backtest's default origins, with p under 0.05."""
    targets = plan_of(dated(np.arange(float(length)), step)).targets
    shocks = np.random.default_rng(0).normal(size=(1000, 3, length))
    errors = signal.lfilter([1], [1, -persistence], shocks[:, :, targets])
    dates = np.unique(targets)
    losses = [
        [losses_by_stretch(x, targets, dates) for x in (shared + one, ratio * (shared + other))]
        for shared, one, other in errors
    ]
    return np.mean([p_of_a_difference(*pair, targets.shape[1]) < 0.05 for pair in losses])


@pytest.mark.parametrize("persistence", [0, 1])
@pytest.mark.parametrize(("step", "length"), [("MS", 144), ("MS", 40), ("QS", 80), ("D", 400)])
def test_equally_good_models_are_told_apart_at_most_8_percent_of_the_time(
    step, length, persistence
):
    assert told_apart(step, length, persistence, 1) <= 0.08


@pytest.mark.parametrize(("step", "length", "ratio"), [("MS", 144, 3), ("D", 400, 1.5)])
def test_a_much_worse_model_is_usually_told_apart(step, length, ratio):
    assert told_apart(step, length, 0.7, ratio) > 0.7
