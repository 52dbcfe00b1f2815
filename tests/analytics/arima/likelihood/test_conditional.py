import numpy as np
import pytest
from pytest import approx

from analytics.arima.fitting import fit
from analytics.arima.notation import parse_model
from tests.analytics.arima.definitions import CASES, Case
from tests.samples import example

EDGES = [
    Case("(0,1,1)(0,0,1)[4]", {"ma1": 0.5, "sma1": 0.6}, gaps=[9, 10, 40]),
    Case("(1,1,1)", {"ar1": 0.5, "ma1": 0.6}, gaps=[2, 3, 40]),
    Case("(0,0,1)(0,0,1)[24]", {"ma1": 0.5, "sma1": -0.6}, 1301),
]


@pytest.mark.parametrize("case", CASES + EDGES, ids=str)
def test_the_residuals_and_the_likelihood_are_those_of_a_plain_recursion(case):
    fitted, shocks = case.fit(fixed=case.true, method="css"), case.shocks(case.true)
    assert fitted.residuals == approx(shocks, abs=1e-8, nan_ok=True)
    assert fitted.sigma2 == approx(np.nanmean(shocks**2))
    assert fitted.loglik == approx(case.loglik(case.true, "css"))


def test_the_caffeine_fit_is_that_of_hamilton_and_watts():
    model = parse_model("(1,1,0)(0,0,1)[5]")
    fitted = fit(example("caffeine"), model, constant=True, method="css")
    assert fitted.coefficients["ar1"] == approx(0.313, abs=5e-4)
    assert fitted.coefficients["sma1"] == approx(-0.818, abs=5e-4)
    assert fitted.intercept == approx(-0.209e-3, abs=5e-7)
    # The paper divides by the 176 residuals less the three coefficients.
    assert fitted.sigma2 * 176 / 173 == approx(0.3275e-4, abs=1e-8)
