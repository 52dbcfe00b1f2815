from dataclasses import replace

import numpy as np
import pytest
from statsmodels.datasets import nile

from analytics.advice.decisions.differences import (
    DifferenceDecision,
    describe_split,
    name_differences,
)
from analytics.advice.interpretation.stationarity import read_differences, read_unit_root_tests
from analytics.advice.preparation import differences_for, disruptions_for
from tests.analytics.analyses import analyse, from_book, of_values
from tests.samples import arma, example, with_gaps

LOG_AIRLINE = np.log(example("airline"))


def lags_for(values, period=1, **given):
    return differences_for(of_values(values, period=period, transform="none", **given)).lags


@pytest.mark.parametrize(
    ("values", "period", "lags"),
    [
        (LOG_AIRLINE, 12, (1, 12)),
        (example("caffeine"), 5, (1,)),
        (example("recruitment"), 12, ()),
        (example("co2"), 12, (1, 12)),
        (np.sqrt(example("sunspots")), 1, ()),
    ],
)
@pytest.mark.parametrize("unit", [1e-9, 1e9])
def test_the_published_differences(values, period, lags, unit):
    assert lags_for(values * unit, period) == lags


@pytest.mark.parametrize(("name", "lags"), [("bj_C", (1,)), ("bj_D", ()), ("wei_W2", ())])
def test_the_books_differences_where_the_tests_mislead(name, lags):
    decision = differences_for(from_book(name, "transform"))
    assert decision.lags == lags
    assert decision.tests[0].wanders != bool(lags)


@pytest.mark.parametrize(("ar", "d"), [([1], 0), ([1, -0.7], 0), ([1, -1], 1), ([1, -2, 1], 2)])
@pytest.mark.parametrize("share", [0, 0.05])
def test_simulated_orders_of_integration(ar, d, share):
    series = (with_gaps(arma(ar, [1], 300, seed), share) for seed in range(20))
    assert [lags_for(values, 12) for values in series].count((1,) * d) >= 18


@pytest.mark.parametrize(
    ("values", "lags"),
    [([1, 2, 4], ()), ([3] * 30, ()), (np.arange(40) / 10, (1,)), ([1, 2, 3, 5] * 10, (4,))],
)
def test_degenerate_series(values, lags):
    assert lags_for(values, 4) == lags


def test_a_long_series_is_judged_by_its_end():
    values = np.r_[arma([1], [1], 995_000), arma([1, -1], [1], 5000)]
    assert lags_for(values, 24) == (1,)


def test_differences_that_are_given_are_kept():
    analysis = of_values(LOG_AIRLINE, period=12)
    assert differences_for(analysis, {12: 0}).lags == (1,)
    assert differences_for(analysis, {1: 2}).lags == (1, 1, 12)


def test_a_level_shift_is_not_taken_for_wandering_unless_outliers_are_to_be_kept():
    volume = nile.load_pandas().data["volume"]
    (shift,) = disruptions_for(of_values(volume)).shifts
    assert (lags_for(volume), shift.index) == ((), 1899 - 1871)
    assert lags_for(volume, keep_outliers=True) == (1,)


def test_a_random_walk_is_seldom_taken_for_a_level_shift():
    walks = (of_values(arma([1, -1], [1, -0.3], 100, seed)) for seed in range(60))
    assert sum(bool(disruptions_for(walk)) for walk in walks) <= 1


def test_split_evidence_names_a_model_each_way():
    decisions = [differences_for(of_values(arma([1, -0.85], [1], 100, s))) for s in range(20)]
    split = [one for one in decisions if one.rival is not None]
    assert 0 < len(split) < 20
    for one in split:
        fewer, more = one.trials[:2]
        assert abs(fewer.score - more.score) <= 6
        assert f"{more} has it, {fewer} does not" in describe_split(one)


@pytest.mark.parametrize(("diff", "rival", "words"), [(0, 1, "a"), (1, 0, "a"), (1, 2, "a second")])
def test_split_evidence_says_which_difference_is_in_doubt(diff, rival, words, monkeypatch):
    decision = differences_for(of_values(arma([1, -2, 1], [1], 100)))
    monkeypatch.setattr(DifferenceDecision, "rival", rival)
    said = describe_split(replace(decision, lags=(1,) * diff))
    assert said.startswith(f"The evidence on {words} regular difference")


def test_the_differences_are_offered_until_they_are_taken():
    decision, (said, *_) = read_differences(analyse("airline"))
    assert said.text.startswith("After the transform, the evidence points to one regular")
    assert read_differences(analyse("airline", **said.action.changes))[1][0].action is None
    assert list(map(read_unit_root_tests, decision.tests)) == ["Wandering", "Stationary"]


@pytest.mark.parametrize(
    ("lags", "words"),
    [
        ((), "no differences"),
        ((1, 1), "two regular differences"),
        ((24, 168), "one difference at lag 24 and one at lag 168"),
    ],
)
def test_differences_in_words(lags, words):
    assert name_differences(lags) == words


@pytest.mark.parametrize("seed", [18, 19])
def test_the_unit_root_tests_settle_a_tie_between_the_models(seed):
    assert lags_for(arma([1, -0.7], [1], 40, seed)) == ()


@pytest.mark.parametrize("seed", [22, 32])
def test_a_difference_that_the_model_undoes_is_not_taken_for_a_small_gain(seed):
    assert lags_for(arma([1], [1], 200, seed) + np.linspace(0, 0.5, 200)) == ()


@pytest.mark.parametrize("seed", [9])
def test_a_near_unit_root_after_a_seasonal_difference_is_taken_for_one(seed):
    ar = np.convolve([1, -0.92], [1, 0, 0, 0, -1])
    values = arma(ar, [1], 150, seed)
    assert lags_for(values, 4) == (1, 4)


@pytest.mark.parametrize("seed", [6])
def test_a_second_difference_is_not_taken_unless_the_tests_ask_for_it(seed):
    assert lags_for(arma([1, -0.8], [1], 50, seed).cumsum()) == (1,)


@pytest.mark.parametrize("seed", [0, 1])
def test_a_mild_change_in_the_last_few_points_is_not_yet_a_level_shift(seed):
    values = arma([1], [1], 60, seed) + 4 * (np.arange(60) >= 55)
    assert not disruptions_for(of_values(values)).shifts


@pytest.mark.parametrize("seed", [0])
def test_a_random_walks_largest_step_is_no_level_shift(seed):
    assert not disruptions_for(of_values(arma([1, -1], [1, -0.6], 50, seed)))
