import numpy as np
import pytest
from statsmodels.tsa.arima.model import ARIMA

from analytics.arima.notation import parse_model
from analytics.core.effort import Meter, metered
from analytics.search import bic_grid, suggest
from tests.samples import arma, example


def models(found):
    return [str(candidate.fit.model) for candidate in found.candidates]


def test_caffeine_has_the_papers_model_in_the_first_three():
    assert "(1,1,0)(0,0,1)[5]" in models(suggest(example("caffeine"), [5], [1]))[:3]


def test_log_airline_has_the_airline_model_first():
    found = suggest(np.log(example("airline")), [12], [1, 12])
    assert models(found)[0] == "(0,1,1)(0,1,1)[12]"
    assert found.candidates[0].passes
    assert all(candidate.reason for candidate in found.candidates)


@pytest.mark.parametrize("seed", range(3))
def test_clevelands_process_yields_its_subset(seed):
    values = arma([1, 0.7, 0, 0, 0, 0, 0.4], [1], 3000, seed)
    assert models(suggest(values, [], []))[0] == "ar[1,6]"


@pytest.mark.parametrize(
    ("text", "coefficients"),
    [
        ("(3,0,0)", [0.4, -0.4, 0.5]),
        ("(0,0,3)", [0.5, 0.4, 0.5]),
        ("(3,0,3)", [-0.3, 0.3, 0.6, 0.9, 0.6, -0.25]),
        ("(1,0,0)(0,0,2)[4]", [0.5, 0.5, 0.6]),
        ("(0,0,0)(2,0,2)[4]", [0.9, -0.7, 0.5, 0.6]),
    ],
)
def test_the_search_reaches_high_orders(text, coefficients):
    model = parse_model(text)
    values = arma(*model.polynomials(dict(zip(model.names, coefficients, strict=True))), 3000)
    assert text in models(suggest(values, [4], []))[:2]


@pytest.mark.parametrize(
    ("text", "true"),
    [
        ("(1,0,0)(1,0,0)[6](0,0,1)[42]", {"ar1": 0.6, "sar1": 0.5, "sma1_42": -0.6}),
        ("(0,0,1)(0,0,1)[6](1,1,0)[42]", {"ma1": 0.5, "sma1": -0.5, "sar1_42": -0.5}),
    ],
)
def test_both_seasons_are_searched(text, true):
    model = parse_model(text)
    ar, ma = model.polynomials(true)
    values = arma(np.convolve(ar, model.difference_polynomial), ma, 1500)
    assert models(suggest(values, [6, 42], model.differences))[0] == text


def test_a_lone_far_lag_is_not_picked():
    values = arma([1], np.r_[1, np.zeros(56), 0.25], 600)
    assert all(one.fit.model.degree("ma") <= 24 for one in suggest(values, [], []).candidates)


def test_no_model_is_chosen_because_it_passes():
    passed_over = 0
    for seed in range(40):
        found = suggest(arma([1, -0.5], [1, 0, 0, 0.35, 0, -0.3], 70, seed), [], [])
        assert found.chosen is found.candidates[0]
        assert "pass" not in found.chosen.reason
        passed_over += not found.chosen.passes and any(one.passes for one in found.candidates)
    assert passed_over


def test_a_picked_lag_must_hold_outside_the_sample_that_picked_it():
    subset = [1, 0.7, 0, 0, 0, 0, 0.4]
    for seed in range(5):
        assert str(suggest(arma(subset, [1], 300, seed), [], []).chosen.fit.model) == "ar[1,6]"
        early = arma([1, *[0] * 8, -0.6], [1], 200, seed)
        found = suggest(np.r_[early, arma([1], [1], 100, seed + 9)], [], [])
        assert found.chosen.fit.model.groups
        assert any("do not earn their place" in one.reason for one in found.candidates)


@pytest.mark.parametrize("constant", [False, True])
def test_a_constant_that_is_given_holds(constant):
    values = (arma([1], [1], 200) + 0.5 * (not constant)).cumsum()
    assert suggest(values, [], [1]).chosen.fit.constant != constant
    assert {one.fit.constant for one in suggest(values, [], [1], constant=constant).candidates} == {
        constant
    }


def test_a_search_can_be_cancelled_through_the_meter():
    class Impatient(Meter):
        def spend(self, seconds):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt), metered(Impatient()):
        suggest(example("caffeine"), [5], [])


def test_the_grid_agrees_with_statsmodels():
    values = example("recruitment")
    grid = bic_grid(values, parse_model("(0,0,0)"), highest=2)
    assert grid.best == (2, 0)
    assert grid.bic[1, 1] == pytest.approx(ARIMA(values, order=(1, 0, 1)).fit().bic, abs=0.05)
