import pytest

from analytics.arima.equation import equation
from analytics.arima.fitting import fit
from analytics.arima.notation import parse_model
from tests.samples import arma


@pytest.mark.parametrize(
    ("model", "fixed", "text"),
    [
        ("(0,2,0)", {}, "(1 - B)^2 y_t = e_t"),
        (
            "(1,0,1)",
            {"ar1": 0.5, "ma1": 0.4, "mean": 10},
            "(1 - 0.500 B) y_t = 5.000 + (1 + 0.400 B) e_t",
        ),
        (
            "ar[1,6] diff[12]",
            {"ar1": -0.2, "ar6": 0.3},
            "(1 + 0.200 B - 0.300 B^6)(1 - B^12) y_t = e_t",
        ),
    ],
)
def test_signs_and_the_intercept(model, fixed, text):
    assert equation(fit(arma([1], [1], 80), parse_model(model), fixed=fixed)) == text


def test_a_regressor_is_taken_from_the_series_before_differencing():
    values, x = arma([1], [1], 80), arma([1], [1], 80, seed=1)
    found = fit(values, parse_model("(0,1,0)"), fixed={"x": 2}, regressors={"x": x})
    assert equation(found) == "(1 - B)(y_t - 2.000 x_{1,t}) = e_t"


def test_many_regressors_are_one_sum_unless_the_whole_is_wanted():
    columns = {name: arma([1], [1], 80, seed=seed) for seed, name in enumerate("abcd", 1)}
    fixed = dict.fromkeys(columns, 2)
    found = fit(arma([1], [1], 80), parse_model("(0,1,0)"), fixed=fixed, regressors=columns)
    assert equation(found) == "(1 - B)(y_t - Σ β_j z_{j,t}) = e_t"
    assert equation(found, whole=True).count(" - 2.000 x_") == 4
