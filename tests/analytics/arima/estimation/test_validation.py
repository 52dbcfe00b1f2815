import numpy as np
import pytest
from pytest import approx

from analytics.arima.fitting import fit
from analytics.arima.notation import parse_model
from tests.analytics.arima.refusals import refusal
from tests.samples import arma, with_gaps

Y, X = arma([1], [1], 60), arma([1], [1], 60, 1)


@pytest.mark.parametrize(
    ("regressors", "said"),
    [
        ({"mean": X}, "'mean' has the name of one of the model's coefficients"),
        ({"ar1": X}, "'ar1' has the name of one of the model's coefficients"),
        ({"x": X[:-1]}, "'x' does not cover the series"),
        ({"x": X * np.nan}, "'x' does not cover the series"),
        ({"x": np.r_[X[1:], np.inf]}, "'x' has an infinite value"),
        ({f"x{i}": X for i in range(401)}, "60 points can take 400 regressors, not 401"),
    ],
)
def test_an_unusable_regressor_is_refused(regressors, said):
    error = refusal(Y, "(1,0,0)", regressors=regressors)
    assert said in str(error)
    assert error.setting == "regressor"


def test_a_longer_series_can_take_fewer_regressors():
    long = np.zeros(1_000_000)
    error = refusal(long, "(0,0,0)", regressors={f"x{i}": long for i in range(11)})
    assert "1,000,000 points can take 10 regressors, not 11" in str(error)


@pytest.mark.parametrize(
    ("text", "options", "said"),
    [
        ("(1,0,0)", {"fixed": {"ma1": 0}}, "'ma1' to hold fixed. Its coefficients are ar1, mean."),
        ("(0,0,0)", {"fixed": {"mean": 0}, "constant": False}, "to hold fixed. It has none."),
        ("(2,0,0)", {"fixed": {"ar2": 1.1}}, "With ar2 held fixed, the AR part is not stationary"),
        ("(1,0,0)", {"fixed": {"ar1": 1}}, "With ar1 held fixed, the AR part is not stationary"),
        ("(0,0,1)", {"fixed": {"ma1": 1.01}}, "With ma1 held fixed, the MA part is not invertible"),
    ],
)
def test_what_cannot_be_held_is_refused_with_a_way_out(text, options, said):
    error = refusal(Y, text, **options)
    assert said in str(error)
    assert (error.setting, error.actions[0].changes) == ("fix", {"fix": None})


@pytest.mark.parametrize("value", [-1e6, np.nan])
def test_an_absurd_arma_coefficient_cannot_be_held(value):
    assert f"ar1 cannot be held at {value:g}." in str(refusal(Y, "(1,0,0)", fixed={"ar1": value}))


def test_held_names_ignore_case_unless_it_tells_two_regressors_apart():
    regressors = {"Price": X, "PRICE": X**2, "Cost": X**3}
    held = {"AR1": 0.2, "Price": 2e6, "cost": 1}
    fitted = fit(Y, parse_model("(1,0,0)"), regressors=regressors, fixed=held)
    assert fitted.fixed == {"ar1": 0.2, "Price": 2e6, "Cost": 1}


def test_holding_the_mean_of_a_differenced_series_gives_it_that_drift():
    fitted = fit(Y, parse_model("(0,1,0)"), fixed={"mean": 2})
    assert fitted.constant
    assert fitted.sigma2 == approx(np.mean((np.diff(Y) - 2) ** 2))


@pytest.mark.parametrize(
    ("text", "needed"),
    [
        ("(2,0,2)", 7),
        ("(2,1,2)", 7),
        ("(0,0,1)(0,1,1)[12]", 25),
        ("(2,0,0)(1,0,0)[12]", 15),
    ],
)
def test_a_short_series_is_told_exactly_how_many_values_it_needs(text, needed):
    for n in (needed - 2, needed - 1):
        assert f"has {n} values, and {text} needs at least {needed}." in str(refusal(Y[:n], text))
    assert np.isfinite(fit(Y[:needed], parse_model(text)).loglik)


def test_too_few_conditional_residuals_are_refused_with_the_exact_likelihood_offered():
    text = "(1,0,0)(1,0,0)[12]"
    error = refusal(Y[:17], text, method="css")
    assert f"only 4 residuals for {text}, which needs 5" in str(error)
    assert (error.setting, error.actions[0].changes) == ("method", {"method": "ml"})
    assert np.isfinite(fit(Y[:18], parse_model(text), method="css").residuals).sum() == 5


def test_a_model_too_large_for_either_method_is_refused_with_its_size():
    values = np.r_[1, with_gaps(arma([1], [1], 599_998), 0.01), 1]
    error = refusal(values, "(5,1,5)(2,1,2)[168]")
    assert f"on 600,000 points with {np.isnan(values).sum():,} gaps" in str(error)
    assert "even by conditional least squares" in str(error)
    assert (error.setting, error.actions) == ("model", ())
