import numpy as np
import pytest
from statsmodels.tsa.arima.model import ARIMA

from analytics.arima.fitting import fit
from analytics.arima.notation import parse_model
from analytics.core.effort import Meter, metered
from analytics.search import bic_grid, suggest
from analytics.search.holdout import earns_its_lags
from analytics.search.penalties import penalty
from analytics.search.window import Window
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


def best(values, periods=(), differences=(), **options):
    return suggest(values, periods, differences, **options).chosen.fit


@pytest.mark.parametrize("seed", [25, 27])
def test_a_third_term_must_gain_more_than_bic_asks(seed):
    assert str(best(arma([1, -0.6, 0.4], [1], 80, seed)).model) == "(2,0,0)"


@pytest.mark.parametrize("seed", [92])
def test_a_model_at_the_edge_of_its_range_does_not_lead_on_a_small_gain(seed):
    first, *others = suggest(arma([1, -0.5], [1], 40, seed), [], []).candidates
    assert str(first.fit.model) == "(1,0,0)"
    assert any("its estimates are in doubt" in one.reason for one in others)


@pytest.mark.parametrize("seed", [25])
def test_a_near_lag_that_stands_out_by_chance_is_not_picked(seed):
    assert best(arma([1], [1], 60, seed)).model.groups


@pytest.mark.parametrize("seed", [8])
def test_a_far_lag_needs_more_evidence_than_a_near_one(seed):
    near, far = (arma([1], np.r_[1, np.zeros(lag - 1), 0.35], 150, seed) for lag in (6, 23))
    assert (str(best(near).model), str(best(far).model)) == ("ma[6]", "(0,0,0)")


@pytest.mark.parametrize("seed", [2])
def test_the_airline_model_can_be_given_a_near_tie(seed):
    values = arma(np.convolve([1, -1], [1, 0, 0, 0, -1]), [1, -0.3, 0, 0, -0.6, 0.18], 60, seed)
    plain, favoured = (best(values, [4], [1, 4], airline_in_a_tie=x) for x in (False, True))
    assert str(favoured.model) == "(0,1,1)(0,1,1)[4]" != str(plain.model)


def test_a_picked_lag_that_is_sure_but_tiny_does_not_lead():
    assert best(arma([1], [1, 0, 0, 0, 0, 0, 0.12], 3000)).model.groups


def test_a_lag_beside_a_differenced_season_does_not_lead():
    changes = arma([1], np.r_[1, np.zeros(11), 0, 0.6], 240)
    values = changes.reshape(-1, 12).cumsum(axis=0).ravel()
    assert best(values, [12], [12]).model.groups


def test_two_large_shocks_do_not_make_a_lag_of_the_distance_between_them():
    values = arma([1], [1], 150)
    values[[40, 57]] = 14
    assert "ma[17]" not in models(suggest(values, [], []))


def test_a_short_series_is_given_few_coefficients():
    found = suggest(arma([1, -1.4, 0.9], [1], 9), [], [])
    assert max(len(one.fit.model.names) for one in found.candidates) == 1


def test_only_the_end_of_a_very_long_series_is_searched():
    found = suggest(arma([1], [1], 21_000), [], [], count=1)
    assert "The search used the last 20,000 points" in found.notes[0].text


def test_a_factor_that_skips_one_lag_is_charged_as_the_full_one():
    skipping, full = (penalty(parse_model(text), []) for text in ("ar[1,3]", "(3,0,0)"))
    assert skipping - full == pytest.approx(penalty(parse_model("ar[3]"), []))


@pytest.mark.parametrize("seed", [1])
def test_lags_that_the_others_make_needless_are_dropped(seed):
    assert str(best(arma([1], [1, 0, 0, 0, 0.6], 120, seed)).model) == "ma[4]"


@pytest.mark.parametrize(("lag", "earned"), [(7, True), (11, False), (13, False)])
def test_a_lag_on_either_side_of_a_differenced_season_is_no_term(lag, earned):
    model = parse_model(f"ar[{lag}] diff[12]")
    ar, ma = model.polynomials({f"ar{lag}": 0.6})
    values = arma(np.convolve(ar, model.difference_polynomial), ma, 400)
    assert earns_its_lags(fit(values, model), Window(values, {}, False), [12]) == earned


@pytest.mark.parametrize(("lengths", "passing"), [([9], {False, True}), ([7, 9, 23, 31], {False})])
def test_it_is_said_that_none_passes_only_if_none_does(lengths, passing):
    peaks = sum(np.sin(np.arange(300) * 2 * np.pi / length) ** 15 for length in lengths)
    found = suggest(9 * peaks + arma([1], [1, 0.6], 300), [], [])
    assert {one.passes for one in found.candidates} == passing
    assert any("None of the models" in note.text for note in found.notes) != any(passing)
