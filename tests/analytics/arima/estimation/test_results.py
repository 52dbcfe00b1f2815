import math

import numpy as np
import pytest
from pytest import approx
from statsmodels.tools import eval_measures
from statsmodels.tools.numdiff import approx_fprime, approx_hess

from analytics.arima.fitting import fit
from analytics.arima.notation import parse_model
from tests.analytics.arima.definitions import CASES, Case

PARTLY_HELD = Case("(2,0,1)", {"ar1": 1.2, "ar2": -0.5, "ma1": 0.4, "mean": 7, "x": 2, "z": 1}, 40)
HELD = {"ar1": 1.2, "z": 1}


def assert_at_the_maximum_with_its_curvature(case, method, held):
    fitted = case.fit(method=method, fixed=held)
    free = [name for name in case.true if name not in held]
    estimates = np.array([fitted.coefficients[name] for name in free])

    def loglik(point):
        return case.loglik(held | dict(zip(free, point, strict=True)), method)

    covariance = np.linalg.inv(-approx_hess(estimates, loglik, 1e-4))
    slope = approx_fprime(estimates, loglik, 1e-5, centered=True).ravel()
    assert fitted.converged
    assert fitted.loglik == approx(loglik(estimates))
    assert slope @ covariance @ slope < 1e-5
    errors = [fitted.std_errors[name] for name in free]
    assert errors == approx(np.sqrt(covariance.diagonal()), rel=2e-3)


@pytest.mark.parametrize("method", ["ml", "css"])
@pytest.mark.parametrize("case", CASES, ids=str)
def test_the_estimates_are_a_maximum_whose_curvature_gives_the_errors(case, method):
    assert_at_the_maximum_with_its_curvature(case, method, {})


@pytest.mark.parametrize("method", ["ml", "css"])
def test_the_other_coefficients_are_estimated_around_those_held(method):
    assert_at_the_maximum_with_its_curvature(PARTLY_HELD, method, HELD)


def test_held_coefficients_keep_their_values_and_have_no_error():
    fitted = PARTLY_HELD.fit(fixed=HELD)
    assert list(fitted.coefficients) == ["ar1", "ar2", "ma1", "mean", "x", "z"]
    assert {name: fitted.coefficients[name] for name in HELD} == fitted.fixed == HELD
    assert [name for name, error in fitted.std_errors.items() if math.isnan(error)] == list(HELD)
    assert (fitted.estimated_arma, fitted.parameters) == (2, 5)


@pytest.mark.parametrize("criterion", ["aic", "aicc", "bic"])
@pytest.mark.parametrize(
    ("case", "held", "n", "parameters"),
    [(PARTLY_HELD, HELD, 40, 5), (CASES[-1], {}, 70 - 4 - 5, 4)],
)
def test_the_criteria_are_those_of_statsmodels(case, held, n, parameters, criterion):
    fitted = case.fit(fixed=held)
    expected = getattr(eval_measures, criterion)(fitted.loglik, n, parameters)
    assert getattr(fitted, criterion) == approx(expected)


def test_the_aicc_is_infinite_once_no_observation_is_to_spare():
    three, four = (fit(np.array([1.0, 4, 2, 6])[:n], parse_model("(0,0,0)")) for n in (3, 4))
    assert three.aicc == math.inf
    assert four.aicc == approx(four.aic + 12)


def test_the_intercept_is_the_mean_times_the_ar_polynomial_at_one():
    assert CASES[1].fit(fixed=CASES[1].true).intercept == approx(40 * (1 - 0.5 + 0.4 - 0.3))
    assert CASES[3].fit().intercept == 0
