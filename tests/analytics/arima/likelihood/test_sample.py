import numpy as np
import pytest
from pytest import approx

from analytics.arima.fitting import fit
from analytics.arima.notation import parse_model
from tests.analytics.arima.refusals import refusal
from tests.samples import arma

TIME = np.arange(40.0)
Y, X, Z, W = (arma([1], [1], 40, seed) for seed in range(4))


@pytest.mark.parametrize(
    ("values", "text", "said", "setting"),
    [
        (Y[:2], "(0,0,0)", "has 2 values, and the model needs at least 3. Use", "model"),
        (Y[:13], "(0,0,0)(0,1,0)[12]", "at least 14, since differencing uses up 12.", "model"),
        (np.full(40, 0.1), "(1,0,0)", "The series is constant", "column"),
        (np.zeros(40), "(1,0,0)", "The series is constant", "column"),
        (-0.3 * TIME, "(1,1,0)", "The differenced series is constant", "model"),
        (np.where(TIME == 9, np.nan, 0.1 * TIME**2), "(0,2,0)", "an exact trend", "model"),
        # Each difference can double the rounding error.
        (1e6 + 4 * (TIME / 40) ** 6, "(0,6,0)", "an exact trend", "model"),
        (np.r_[Y, -2e150], "(1,0,0)", "reach 2e+150", "transform"),
        (np.array([1, -2, 9, 4]) * 1e-151, "(0,0,0)", "reach 9e-151", "transform"),
    ],
)
def test_a_series_with_nothing_to_model_is_refused(values, text, said, setting):
    error = refusal(values, text)
    assert said in str(error)
    assert error.setting == setting


@pytest.mark.parametrize(
    ("level", "unit"), [(0, 3e149), (0, 1e-150), (1e11, 1)], ids=["huge", "tiny", "far from zero"]
)
def test_extreme_values_keep_their_mean_and_variance(level, unit):
    fitted = fit(level + unit * Y, parse_model("(0,0,0)"))
    assert (fitted.coefficients["mean"] - level) / unit == approx(Y.mean(), abs=1e-4)
    assert fitted.sigma2 / unit**2 == approx(Y.var(), rel=1e-4)


def test_a_few_equal_steps_among_gaps_are_not_taken_for_a_trend():
    values = np.array([0, 1, 2, np.nan, 7, np.nan, 3, np.nan, 4])
    squares = 1 + 1 + (5**2 + 4**2 + 1**2) / 2
    assert fit(values, parse_model("(0,1,0)")).sigma2 == approx(squares / 5)


@pytest.mark.parametrize(
    ("text", "regressors", "said"),
    [
        ("(0,0,0)", {"x": X, "a": 0 * X}, "'a' is always zero"),
        ("(0,2,0)", {"a": -0.1 * TIME}, "'a' vanishes when it is differenced"),
        ("(0,0,0)", {"x": X, "a": 0 * X + 3}, "'a' repeats the information in the constant, so"),
        (
            "(0,1,0)",
            {"x": X, "a": 5 - X},
            "'a' repeats the information in 'x' after differencing, so",
        ),
        (
            "(0,0,0)",
            {"x": X, "w": W, "z": Z, "a": 1 - 50 * X + Z / 10, "b": X},
            "'a' repeats the information in the constant, 'x' and 'z', so",
        ),
        ("(0,0,0)", {"a": 2 * Y + 1}, "reproduce the series exactly"),
    ],
)
def test_a_regressor_whose_effect_cannot_be_estimated_is_named(text, regressors, said):
    error = refusal(Y, text, regressors=regressors)
    assert said in str(error)
    assert error.setting == "regressor"


def test_a_regressor_that_acts_only_in_a_gap_is_refused():
    error = refusal(np.where(TIME == 9, np.nan, Y), "(0,0,0)", regressors={"a": TIME == 9})
    assert "'a' is always zero over the observed values" in str(error)


def test_white_noise_errors_give_least_squares_on_the_complete_rows():
    regressors = {"x": np.where(TIME % 9 == 0, np.nan, 1e-9 * X), "z": 1e9 * (X + 1e-4 * Z)}
    fitted, rows = fit(Y, parse_model("(0,0,0)"), regressors=regressors), TIME % 9 != 0
    design = np.column_stack([np.ones(40), X, X + 1e-4 * Z])[rows]
    expected = np.linalg.lstsq(design, Y[rows])[0] * [1, 1e9, 1e-9]
    assert list(fitted.coefficients.values()) == approx(expected, rel=1e-6)
    assert fitted.n == 35


def test_a_dummy_that_is_never_positive_has_the_effect_of_its_one_point():
    fitted = fit(Y, parse_model("(0,0,0)"), regressors={"a": -1.0 * (TIME == 9)})
    assert fitted.coefficients["a"] == approx(np.delete(Y, 9).mean() - Y[9])


def test_the_most_regressors_allowed_are_fitted():
    columns = np.random.default_rng(0).standard_normal((401, 450))
    regressors = {f"x{at}": column for at, column in enumerate(columns[1:])}
    fitted = fit(columns[0], parse_model("(0,0,0)"), constant=False, regressors=regressors)
    expected = np.linalg.lstsq(columns[1:].T, columns[0])[0]
    assert list(fitted.coefficients.values()) == approx(expected)


@pytest.mark.parametrize("first_gap", [1, 5])
def test_a_season_too_sparse_for_two_seasonal_differences_adds_nothing(first_gap):
    """The odd points are a series of their own, and differencing uses up three of its values."""
    values = arma([1, -1], [1], 101)
    values[first_gap::2] = np.nan
    whole = fit(values, parse_model("(0,0,0)(0,1,0)[2](0,1,0)[4]"))
    changes = np.diff(values[::2])
    shocks = changes[2:] - changes[:-2]
    expected = -len(shocks) / 2 * (np.log(2 * np.pi * np.mean(shocks**2)) + 1)
    assert (whole.n, whole.loglik) == (len(shocks), approx(expected))
