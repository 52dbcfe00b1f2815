"""Simulations whose likelihood has a higher maximum than the one nearest to the first start.

Each figure is the best stationary result of 100 runs of R 4.2's `arima` on these values, with
method="ML", transform.pars=FALSE and SSinit="Rossignol2011". Each run started from the sample
mean and from factors whose partial autocorrelations were drawn uniformly from ±0.99.
"""

import pytest
from pytest import approx

from analytics.arima.estimation.multistart import highest_maximum
from tests.analytics.arima.definitions import Case

MILD = {"ar1": 0.3, "ma1": -0.2}
NOISE = {"ar1": 0, "ar2": 0, "ma1": 0, "ma2": 0}
# By where the highest maximum lies: the model, its coefficients, the length, the seed, R's best.
MAXIMA = {
    "a shared root near 1": ("(1,0,1)", MILD, 60, 8, -155.0062),
    "a shared root near -1": ("(1,0,1)", MILD, 60, 17, -134.3531),
    # R finds this one only with ma1 held at -1, from ar1 = 0.9.
    "a dip at frequency 0": ("(1,0,1)", MILD, 60, 20, -145.9731),
    "a peak at the highest frequency": ("(1,0,1)", MILD, 200, 50, -480.8546),
    "a shared seasonal root": ("(0,0,0)(1,0,1)[4]", {"sar1": 0.3, "sma1": -0.2}, 60, 31, -133.3795),
    "a peak among four roots": ("(2,0,2)", NOISE, 100, 2, -258.9379),
    "the most uneven frequency": ("(2,0,2)", NOISE, 100, 11, -233.7097),
    "a less uneven frequency": ("(2,0,2)", NOISE, 100, 4, -250.1750),
    "a dip at a less uneven frequency": ("(2,0,2)", NOISE, 100, 8, -249.8636),
    "two rounds away": ("(2,0,2)", NOISE, 100, 20, -239.7584),
    "an MA root inside the circle": ("(0,0,1)", {"ma1": -0.8}, 60, 0, -161.6239),
    "one of two MA roots inside it": ("(0,0,2)", {"ma1": -0.5, "ma2": -0.3}, 60, 299, -147.7199),
    "an MA root on the circle": ("(0,0,1)", {"ma1": -0.6}, 14, 927, -36.8397),
    "two MA roots on it": ("(0,0,2)", {"ma1": -0.3, "ma2": 0.6}, 24, 2007, -56.5053),
}


@pytest.mark.parametrize("where", MAXIMA)
def test_the_fit_is_as_high_as_the_best_of_many_starts_in_r(where):
    text, true, n, seed, best_in_r = MAXIMA[where]
    case = Case(text, true | {"mean": 0}, n, seed=seed)
    fitted = case.fit()
    assert fitted.loglik > best_in_r - 0.002
    assert fitted.loglik == approx(case.loglik(fitted.coefficients), abs=1e-4)


def test_a_given_start_keeps_to_the_maximum_nearest_to_it():
    case = Case("(0,0,1)", {"ma1": -0.8, "mean": 0}, 60)
    fitted = case.fit(start={"ma1": -0.99})
    assert fitted.coefficients["ma1"] == approx(-1, abs=1e-3)
    assert fitted.loglik < MAXIMA["an MA root inside the circle"][-1] - 0.1


def test_no_further_start_is_tried_once_the_budget_for_them_is_spent():
    case = Case("(1,0,1)", MILD | {"mean": 0}, 60, seed=17)
    fresh, spent = case.objective(), case.objective()
    spent.spent = 10
    hurried = highest_maximum(spent)
    assert hurried.converged
    assert hurried.value > highest_maximum(fresh).value + 1
