import tracemalloc

import numpy as np
import pytest
from pytest import approx
from scipy.signal import lfilter
from statsmodels.tsa.statespace.sarimax import SARIMAX

from analytics.arima.fitting import fit
from analytics.arima.likelihood.banded import banded_likelihood
from analytics.arima.likelihood.dual import dual_likelihood
from analytics.arima.likelihood.exact import exact_likelihood
from tests.analytics.arima.definitions import CASES, SCATTERED, Case

UNUSUAL = [
    Case.with_roots([0.95, 0.9, 0.8], [-0.9, -0.8], 30),
    Case("(0,0,1)(0,0,1)[12]", {"ma1": 0.5, "sma1": -0.6}, 13),
    Case("(0,0,3)(0,0,1)[12]", {"ma1": 0.5, "ma2": 0.3, "ma3": 0.2, "sma1": -0.6}, 13, [5]),
    Case("(0,2,1)", {"ma1": -1}, gaps=SCATTERED),
    Case("(1,1,1)(0,1,0)[4]", {"ar1": 0.5, "ma1": 0.3}, 300, range(8, 298, 2)[::3]),
    Case("(1,1,1)", {"ar1": 0.5, "ma1": 0.3, "x": 2}, 500, range(3, 498, 2)),
    Case("(1,0,1)(0,0,1)[52]", {"ar1": 0.5, "ma1": 0.3, "sma1": -0.7}, 601),
]


def evaluated(case, route):
    objective = case.objective()
    factors = [factor.polynomial(case.true) for factor in case.model.factors]
    return objective.sample, route(objective.sample, objective.space.arma(factors))


@pytest.mark.parametrize("case", CASES + UNUSUAL, ids=str)
def test_the_likelihood_and_the_residuals_are_those_of_a_dense_normal(case):
    fitted = case.fit(fixed=case.true)
    innovations, _ = case.innovations(case.true)
    assert fitted.loglik == approx(case.loglik(case.true), abs=1e-6)
    assert fitted.sigma2 == approx(np.nanmean(innovations**2))
    assert fitted.n == np.count_nonzero(~np.isnan(innovations))
    assert fitted.residuals == approx(innovations, abs=1e-4, nan_ok=True)


@pytest.mark.parametrize("route", [exact_likelihood, banded_likelihood])
@pytest.mark.parametrize("case", [case for case in CASES + UNUSUAL if case.gaps], ids=str)
def test_either_route_through_gaps_gives_the_dense_likelihood_and_regression(case, route):
    sample, found = evaluated(case, route)
    slopes = sample.least_squares - sample.from_basis @ found.weights[:-1]
    best = case.true | dict(zip(sample.names, slopes, strict=True))
    innovations, log_determinant = case.innovations(best)
    variance = np.nanmean(innovations**2) / sample.scale**2
    assert found.variance == approx(variance)
    assert found.deviance == approx(sample.size * np.log(variance) + log_determinant)


@pytest.mark.parametrize("route", [exact_likelihood, banded_likelihood])
def test_either_route_fills_a_gap_with_its_expected_value(route):
    case = Case("(1,0,0)", {"ar1": 0.6}, gaps=[20, 40])
    sample, found = evaluated(case, route)
    filled = sample.scale * sample.filled(found.corrections, found.weights).columns[:, 0]
    neighbours = case.values[[19, 39]] + case.values[[21, 41]]
    assert filled[[20, 40]] == approx(0.6 / (1 + 0.6**2) * neighbours)


@pytest.mark.parametrize(
    ("text", "step", "route"),
    [
        ("(1,0,0)", 999, exact_likelihood),
        ("(1,0,0)", 50, dual_likelihood),
        ("(0,0,0)(0,0,1)[12]", 2, banded_likelihood),
    ],
)
def test_few_gaps_are_regressors_many_take_the_dual_and_crowded_ones_the_band(text, step, route):
    case = Case(text, {"ar1": 0.5, "sma1": 0.5}, 5000, range(9, 4990, step))
    assert case.objective().route.likelihood is route


def test_many_gaps_leave_the_band_narrow():
    case = Case("(1,0,1)", {"ar1": 0.5, "ma1": 0.3}, 1500, range(9, 1490, 3))
    tracemalloc.start()
    try:
        evaluated(case, banded_likelihood)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 8 * 1500**2 / 10  # A tenth of a dense covariance matrix.


def test_far_into_a_series_with_a_long_season_the_residuals_are_the_shocks():
    case = Case("(1,0,0)(0,0,1)[366]", {"ar1": 0.5, "sma1": -0.5}, 21_000)
    ar, ma = case.model.polynomials(case.true)
    residuals = case.fit(fixed=case.true).residuals
    assert residuals[0] == approx(case.values[0] * np.sqrt((1 - 0.5**2) / (1 + 0.5**2)))
    np.testing.assert_allclose(residuals[12_000:], lfilter(ar, ma, case.values)[12_000:], atol=1e-6)


def test_a_long_series_has_the_likelihood_and_residuals_of_a_kalman_filter():
    case = Case("(1,0,1)(0,0,1)[4]", {"ar1": 0.7, "ma1": 0.4, "sma1": -0.8}, 7001, [2, 3500, 6999])
    theirs = SARIMAX(
        case.values, order=(1, 0, 1), seasonal_order=(0, 0, 1, 4), concentrate_scale=True
    ).filter(list(case.true.values()), cov_type="none")
    fitted, seen = case.fit(fixed=case.true), ~np.isnan(case.values)
    assert fitted.loglik == approx(theirs.llf, abs=1e-4)
    standardised = fitted.residuals / np.sqrt(fitted.sigma2)
    np.testing.assert_allclose(
        standardised[seen], theirs.standardized_forecasts_error[0, seen], atol=1e-4
    )


@pytest.mark.parametrize("gaps", [[1], [2, 3, 6], range(2, 390, 3)], ids=["one", "some", "many"])
def test_gaps_among_the_first_values_count_as_they_would_among_the_last(gaps):
    # A Gaussian process reads the same backwards.
    case = Case("(1,1,0)(0,1,1)[4]", {"ar1": 0.5, "sma1": -0.4}, 400, gaps)
    forwards, backwards = (
        case.fit(fixed=case.true),
        fit(case.values[::-1], case.model, fixed=case.true),
    )
    assert forwards.loglik == approx(backwards.loglik, abs=1e-6)
    assert np.count_nonzero(~np.isnan(forwards.residuals)) == 400 - 5 - len(gaps)
    assert np.nanmean(forwards.residuals**2) == approx(backwards.sigma2, rel=1e-4)


def test_the_first_value_seen_in_a_season_has_no_residual():
    case = Case("(0,0,0)(0,1,0)[4]", {}, 20, [1])
    expected = np.r_[[np.nan] * 4, case.values[4:] - case.values[:-4]]
    assert case.fit().residuals == approx(expected, abs=1e-4, nan_ok=True)


def test_gaps_at_either_end_only_move_the_residuals():
    case = CASES[4]
    padded = fit(np.pad(case.values, (3, 2), constant_values=np.nan), case.model, fixed=case.true)
    expected = np.pad(case.innovations(case.true)[0], (3, 2), constant_values=np.nan)
    assert padded.loglik == approx(case.loglik(case.true))
    assert padded.residuals == approx(expected, nan_ok=True)


@pytest.mark.parametrize(("order", "first_gap"), [(1, 2), (2, 2), (2, 6)])
def test_a_season_that_is_too_seldom_seen_leaves_the_likelihood_of_the_others(order, first_gap):
    case = Case(f"(0,0,0)(0,{order},0)[4]", {}, 41, range(first_gap, 41, 4))
    differences = case.values
    for _ in range(order):
        differences = differences[4:] - differences[:-4]
    known, fitted = differences[~np.isnan(differences)], case.fit()
    assert fitted.n == len(known)
    assert fitted.loglik == approx(-len(known) / 2 * (np.log(2 * np.pi * np.mean(known**2)) + 1))
    assert [(w.tone, "too few values" in w.text) for w in fitted.warnings] == [("caution", True)]
