"""The expected values are Hamilton and Watts's, and those of R 4.2's `arima` and `Box.test`."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from scipy.stats import norm

from tests.samples import example

AIRLINE = ("airline.csv", "--transform", "log", "--model", "(0,1,1)(0,1,1)[12]")
CAFFEINE = ("caffeine.csv", "--model", "(1,1,0)(0,0,1)[5]", "--constant")


def test_the_papers_fit_by_least_squares(lagscope):
    fit = lagscope("fit", *CAFFEINE, "--method", "css", "--json").json
    assert fit["coefficients"]["ar1"] == approx(0.313, abs=1e-3)
    assert fit["coefficients"]["sma1"] == approx(-0.818, abs=1e-3)
    assert fit["intercept"] == approx(-0.209e-3, abs=1e-6)
    assert fit["sigma2"] == approx(0.3220e-4, abs=1e-8)
    assert len(fit["residuals"]) == 176


def test_caffeine_by_exact_likelihood(lagscope):
    fit = lagscope("fit", *CAFFEINE, "--json").json
    assert fit["coefficients"]["ar1"] == approx(0.296, abs=1e-3)
    assert fit["coefficients"]["sma1"] == approx(-0.931, abs=1e-3)
    assert fit["loglik"] == approx(668.83237, abs=1e-4)


def test_recruitment(lagscope):
    fit = lagscope("fit", "recruitment.csv", "--model", "(2,0,0)", "--json").json
    assert fit["coefficients"] == approx({"ar1": 1.3512, "ar2": -0.4612, "mean": 61.9}, rel=5e-4)
    assert fit["std_errors"] == approx({"ar1": 0.0416, "ar2": 0.0417, "mean": 4.00}, rel=3e-3)


def test_airline(lagscope):
    fit = lagscope("fit", *AIRLINE, "--lags", 24, "--json").json
    assert fit["coefficients"] == approx({"ma1": -0.4018, "sma1": -0.5569}, abs=1e-4)
    assert (fit["loglik"], fit["aic"]) == approx((244.696, -483.393), abs=1e-3)
    assert fit["equation"] == "(1 - B)(1 - B^12) y_t = (1 - 0.402 B)(1 - 0.557 B^12) e_t"
    assert fit["ljung_box"][-1] == approx(
        {"lag": 24, "statistic": 23.915, "df": 22, "p": 0.3517}, abs=2e-3
    )
    assert [len(values) for values in fit["residual_correlations"].values()] == [24] * 3
    assert fit["converged"] and fit["warnings"] == []


def test_a_fixed_coefficient_has_no_standard_error(lagscope):
    fit = lagscope("fit", *AIRLINE, "--fix", "ma1=-0.3", "--json").json
    assert fit["coefficients"]["ma1"] == -0.3
    assert fit["std_errors"]["ma1"] is None
    assert fit["p_values"]["ma1"] is None


def test_p_values_follow_from_rs_estimates_and_standard_errors(lagscope):
    fit = lagscope("fit", *AIRLINE, "--json").json
    expected = {"ma1": 2 * norm.cdf(-0.4018 / 0.0896), "sma1": 2 * norm.cdf(-0.5569 / 0.0731)}
    assert fit["p_values"] == approx(expected, rel=0.03, abs=0)


def test_fitted_values_are_in_the_original_units_beside_the_residuals(lagscope):
    options = ("--transform", "log", "--detrend", 1, "--model", "(0,1,0)", "--json")
    fit, y = lagscope("fit", "airline.csv", *options).json, example("airline")
    growth = np.exp(np.polyfit(np.arange(144), np.log(y), 1)[0])
    assert fit["fitted"] == approx(y[:-1] * growth)
    assert fit["residuals"] == approx(np.log(y[1:] / y[:-1] / growth))


def test_a_gap_has_neither_a_fitted_value_nor_a_residual(lagscope):
    Path("gap.csv").write_text("y\n1\n3\n2\nNA\n6\n5\n9\n")
    fit = lagscope("fit", "gap.csv", "--model", "(0,1,0)", "--json").json
    assert fit["fitted"] == approx([1, 3, None, 2, 6, 5])
    assert [value is None for value in fit["residuals"]] == [False] * 2 + [True] + [False] * 3


def test_drift_is_so_called_in_the_summary_and_is_mean_elsewhere(lagscope):
    walk = ("airline.csv", "--model", "(0,1,0)", "--constant")
    summary = lagscope("fit", *walk).out
    assert summary.startswith("(0,1,0) with drift for passengers")
    assert "\ndrift " in summary and "\nmean " not in summary
    assert lagscope("fit", *walk, "--json").json["coefficients"] == approx({"mean": 320 / 143})
    lagscope("fit", *walk, "--fix", "drift=1").refused("call it mean")


def test_the_summary_has_the_estimates_and_a_verdict(lagscope):
    summary = lagscope("fit", *AIRLINE).out
    for part in ("-0.4018", "244.70", "look like white noise"):
        assert part in summary


def test_estimates_survive_when_there_are_too_few_residuals_to_check(lagscope):
    Path("short.csv").write_text("y\n1\n3\n2\n6\n")
    fit = lagscope("fit", "short.csv", "--model", "(0,0,0)", "--json").json
    assert fit["coefficients"]["mean"] == approx(3)
    assert "cannot be checked" in fit["warnings"][-1]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ((), ["--model"]),
        (("--model", "(1,1)"), ["--model"]),
        (("--model", "(1,0,0)", "--fix", "ma1=0"), ["ma1", "--fix"]),
        (("--model", "(1,0,0)", "--lags", "500"), ["--lags"]),
        (("--model", "(1,0,0)", "--method", "guess"), ["'ml'", "--method"]),
        (("--model", "(2,1,2)(1,1,1)[12]", "--end", "1950-03"), ["has 15", "at least 28"]),
    ],
)
def test_bad_options_are_refused(lagscope, options, words):
    lagscope("fit", "airline.csv", *options).refused(*words)


@pytest.mark.parametrize("model", ["(0,1,1)(0,1,1)[12]", "(0,1,1)(0,1,1)", "(0,1,1)(1,0,0)[7]"])
def test_without_dates_the_residuals_are_checked_at_the_period_of_the_data(lagscope, model):
    np.savetxt("bare.csv", example("airline"))
    command = ("fit", "bare.csv", "--model", model, "--json")
    assert lagscope(*command).json == lagscope(*command, "--period", 12).json


def test_a_period_that_the_model_states_and_the_data_bear_out_is_not_guessed(lagscope, monkeypatch):
    np.savetxt("bare.csv", example("airline"))
    monkeypatch.delattr("analytics.preparation.prepare.proposed_period")
    outcome = lagscope("fit", "bare.csv", "--model", "(0,1,1)(0,1,1)[12]")
    assert "Ljung-Box up to lag 24" in " ".join(outcome.out.split()), outcome.err


def test_a_span_is_left_out_with_its_cost_and_the_fit_is_graded(lagscope):
    given = [
        "--transform",
        "log",
        "--model",
        "(0,1,1)(0,1,1)[12]",
        "--leave-out",
        "1954-02..1954-05",
    ]
    fit = lagscope("fit", "airline.csv", *given, "--json").json
    (cost,) = fit["left_out"]
    assert (fit["n"], fit["grade"], cost["observed"]) == (127, "good", 188 + 235 + 227 + 234)
    assert {tuple(check) for check in fit["checks"]} == {("kind", "passes", "text")}
    assert "From 1954-02 to 1954-05" in lagscope("fit", "airline.csv", *given).out
    lagscope("fit", "airline.csv", *given, "--leave-out", "1954").refused("overlap", "--leave-out")
