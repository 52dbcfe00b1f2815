import numpy as np
import pytest

from analytics.arima.estimation import multistart, refinement
from analytics.arima.fitting import fit
from analytics.arima.notation import parse_model
from analytics.core.findings import Action
from tests.analytics.arima.definitions import CASES, Case
from tests.samples import arma

NOISE, TIME = arma([1], [1], 200, 3), np.arange(200)


def warnings_of(values, text, **options):
    return fit(values, parse_model(text), **options).warnings


@pytest.mark.parametrize("case", [CASES[1], CASES[3], CASES[4], CASES[6], CASES[8]], ids=str)
def test_a_well_determined_fit_has_no_cautions(case):
    assert case.fit().warnings == ()


@pytest.mark.parametrize(
    ("values", "text", "factor", "meaning"),
    [
        (TIME + NOISE, "(2,0,0)", "AR factor (ar1, ar2)", "almost as a regular difference"),
        (TIME % 4 + NOISE / 50, "(0,0,0)(1,0,0)[4]", "AR factor (sar1)", "a difference at lag 4"),
        (np.sin(TIME) + NOISE / 100, "(2,0,0)", "AR factor (ar1, ar2)", "a nearly fixed cycle"),
        (NOISE, "(0,1,1)", "MA factor (ma1)", "undoes a difference"),
        (np.convolve(NOISE, [1, 1]), "(0,1,2)", "MA factor (ma1, ma2)", "undoes a difference"),
        (NOISE, "(0,0,0)(0,1,1)[4]", "MA factor (sma1)", "undoes the seasonal difference"),
        (np.diff(NOISE), "(0,0,1)", "MA factor (ma1)", "more MA terms than"),
        (np.convolve(NOISE, [1, 1]).cumsum(), "(0,1,1)", "MA factor (ma1)", "more MA terms than"),
        (
            (NOISE[4:] - NOISE[:-4]).cumsum(),
            "(0,1,0)(0,0,1)[4]",
            "MA factor (sma1)",
            "more MA terms than",
        ),
    ],
)
def test_a_root_at_the_circle_is_named_with_its_meaning(values, text, factor, meaning):
    (warning,) = warnings_of(values, text)
    assert warning.text.startswith(f"The {factor} is at the edge of its allowed range")
    assert meaning in warning.text
    assert warning.tone == "caution"


def test_seasonal_terms_that_cancel_at_one_are_explained_as_a_fixed_season():
    (warning,) = warnings_of(TIME % 4 + NOISE, "(0,0,0)(1,0,1)[4]")
    assert "a fixed season: much the same pattern every 4 steps" in warning.text


def test_a_held_root_draws_no_caution():
    assert warnings_of(NOISE, "(0,1,1)", fixed={"ma1": -1}) == ()


@pytest.mark.parametrize("lag", [52, 210])
def test_a_mild_sparse_factor_draws_no_caution_though_its_roots_crowd_the_circle(lag):
    case = Case(f"ar[1,{lag}]", {"ar1": 0.4, f"ar{lag}": 0.4}, 900)
    fitted = case.fit()
    assert np.abs(np.roots(fitted.polynomials[0])).max() > 0.99
    assert fitted.warnings == ()


@pytest.mark.parametrize(
    ("sign", "meaning"), [(1, "almost as a regular"), (-1, "a nearly fixed cycle")]
)
def test_a_unit_root_is_found_in_a_very_long_factor(sign, meaning):
    time = np.arange(600)
    values = sign**time * (1000 + arma([1], [1], 600))
    warnings = warnings_of(values, "ar[1,210]", constant=False, fixed={"ar210": 0})
    assert meaning in warnings[-1].text


@pytest.mark.parametrize(
    ("text", "true", "lower"),
    [
        ("(1,1,1)", {"ar1": 0.9, "ma1": -0.84}, "(0,1,0)"),
        ("(2,0,2)", {"ar1": 1.0, "ar2": -0.9, "ma1": -0.95, "ma2": 0.8}, "(0,0,0)"),
        ("(2,0,2)", {"ar1": 0.2, "ar2": 0.63, "ma1": -1.14, "ma2": 0.25}, "(1,0,1)"),
        ("(1,0,0)(1,0,1)[4]", {"ar1": 0.5, "sar1": 0.9, "sma1": -0.84}, "(1,0,0)"),
        ("ar[1] ma[1]", {"ar1": 0.9, "ma1": -0.84}, None),
    ],
)
def test_cancelling_roots_come_with_the_model_that_lacks_them(text, true, lower):
    (warning,) = Case(text, true, 4000).fit(start=true).warnings
    assert "nearly cancel" in warning.text
    assert warning.action == (lower and Action(f"Fit {lower}", {"model": lower, "fix": None}))


@pytest.mark.parametrize(
    ("text", "true"),
    [
        ("(1,0,1)", {"ar1": 0.9, "ma1": -0.74}),
        ("(1,0,1)", {"ar1": -0.5, "ma1": -0.5}),
        ("(1,0,0)(0,0,1)[4]", {"ar1": 0.6, "sma1": -0.6}),
        ("ar[1,3] ma[1]", {"ar1": 0.5, "ar3": 0.2, "ma1": -0.8}),
        ("ar[1] ma[1,3]", {"ar1": 0.8, "ma1": -0.5, "ma3": -0.2}),
    ],
)
def test_roots_that_are_apart_or_of_unlike_factors_do_not_cancel(text, true):
    assert Case(text, true, 4000).fit(start=true).warnings == ()


def test_a_search_cut_short_says_so_before_anything_else(monkeypatch):
    for module in (multistart, refinement):
        monkeypatch.setattr(module, "MAX_FIT_SECONDS", 0)
    fitted = fit(NOISE.cumsum(), parse_model("(0,0,1)"), start={"ma1": -0.995})
    assert not fitted.converged
    assert "stopped before it converged" in fitted.warnings[0].text
    assert [warning.tone for warning in fitted.warnings] == ["bad", "caution", "caution"]


def test_a_maximum_at_the_edge_of_the_region_has_no_standard_errors():
    case = Case("ma[1,3]", {"ma1": -0.7, "ma3": -0.3}, 60, seed=4)
    fitted = case.fit()
    assert np.isnan([fitted.std_errors["ma1"], fitted.std_errors["ma3"]]).all()
    assert "have no standard errors" in fitted.warnings[-1].text


@pytest.mark.parametrize(
    ("ar", "ma", "lower"),
    [
        ([0.9, 0.8j, -0.8j], [0.84, -0.5], "(2,0,1)"),
        ([0.9 + 0.06j, 0.9 - 0.06j], [0.88], "(1,0,0)"),
    ],
)
def test_the_orders_fall_by_one_if_a_real_root_cancels_beside_complex_ones(ar, ma, lower):
    case = Case.with_roots(ar, ma, 4000)
    (warning,) = case.fit(start=case.true).warnings
    assert warning.action.changes["model"] == lower
