from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from statsmodels.tsa.statespace.sarimax import SARIMAX

from analytics.arima.notation import parse_model
from analytics.arima.presentation import coefficient_table, coefficient_tests, describe
from tests.analytics.arima.definitions import Case

CASE = Case("(2,0,0)", {"ar1": 0.6, "ar2": 0.0, "x": 0.5}, n=200)


@pytest.mark.filterwarnings("ignore")
def test_intervals_and_p_values_are_statsmodels():
    fit = CASE.fit()
    reference = SARIMAX(CASE.values, CASE.regressors["x"], (2, 0, 0)).fit(
        cov_type="approx", disp=False
    )
    names, tests = ["x", "ar1", "ar2"], coefficient_tests(fit)
    assert [tests[name].p for name in names] == approx(reference.pvalues[:3], rel=0.02, abs=0)
    rows = coefficient_table(fit, names).rows
    limits = [[float(end) for end in row[3].replace("−", "-").split(" to ")] for row in rows]
    assert limits == approx(reference.conf_int()[:3], abs=1e-3)


def test_a_weak_coefficient_is_marked_in_words():
    estimates = {"ar1": 0.197, "ar2": -0.195, "x": 50.0}
    errors = {"ar1": 0.1, "ar2": 0.1, "x": 2.0}
    fit = replace(CASE.fit(), coefficients=estimates, std_errors=errors)
    table = coefficient_table(fit)
    assert table.rows == [
        ["ar1", "0.1970", "0.1000", "0.0010 to 0.3930", "0.049"],
        ["ar2", "−0.1950", "0.1000", "−0.3910 to 0.0010", "(weak) 0.051"],
        ["x", "50.00", "2.00", "46.08 to 53.92", "< 0.001"],
    ]
    assert "weak" in table.caption
    assert coefficient_table(fit, ["x"]).caption is None


def test_without_a_standard_error_there_is_no_interval_or_p_value():
    fit = CASE.fit(fixed={"ar2": 0.1})
    fit = replace(fit, std_errors=fit.std_errors | {"ar1": np.nan})
    rows = coefficient_table(fit).rows
    assert [row[2:] for row in rows[:2]] == [["–", "–", "–"], ["held fixed", "", ""]]
    assert list(coefficient_tests(fit)) == ["x"]


@pytest.mark.parametrize(
    ("text", "words", "label"),
    [
        ("(0,0,0)", "a mean", "mean"),
        ("(0,1,0)", "drift", "drift"),
        ("(0,0,0)(0,1,0)[4]", "drift", "drift"),
        ("(0,2,0)", "a curving trend", "constant (curving trend)"),
        ("(0,1,0)(0,1,0)[4]", "a curving trend", "constant (curving trend)"),
    ],
)
def test_the_constant_is_called_what_it_is(text, words, label):
    assert describe(parse_model(text), True) == f"{text} with {words}"
    assert describe(parse_model(text), False) == text
    assert coefficient_table(Case(text, {"mean": 1}).fit()).rows[0][0] == label
