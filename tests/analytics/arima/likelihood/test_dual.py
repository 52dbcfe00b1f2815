import tracemalloc
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.signal import lfilter
from statsmodels.tools.numdiff import approx_fprime
from statsmodels.tsa.statespace.sarimax import SARIMAX

from analytics.arima.estimation import objective
from analytics.arima.fitting import fit
from analytics.arima.likelihood.blocks import BlockTridiagonal
from analytics.arima.likelihood.budget import routes
from analytics.arima.likelihood.dual import dual_likelihood
from analytics.arima.likelihood.exact import exact_likelihood
from analytics.arima.notation import parse_model
from tests.analytics.arima.definitions import Case
from tests.analytics.arima.likelihood.test_exact import evaluated


def gaps(n, share=0.25):
    """Scattered, with a long run, and among both the first and the last values."""
    scattered = np.flatnonzero(np.random.default_rng(n).random(n - 2) < share) + 1
    return sorted({1, 3, n - 2, *range(100, 125), *scattered.tolist()})


CASES = [
    Case(text, true, 600, gaps(600))
    for text, true in [
        ("(0,1,0)", {}),
        ("(2,1,0)", {"ar1": 0.5, "ar2": -0.3, "mean": 0.2}),
        ("(1,0,1)", {"ar1": 0.8, "ma1": -0.4, "mean": 3, "x": 2}),
        ("(1,0,1)(0,1,1)[12]", {"ar1": 0.5, "ma1": 0, "sma1": 0}),
        ("(1,1,1)(1,1,1)[7]", {"ar1": 0.5, "ma1": -0.3, "sar1": 0.2, "sma1": -0.6, "z": -1}),
        ("(0,1,1)(0,1,1)[12]", {"ma1": -0.9, "sma1": -0.98}),
        ("(0,2,2)", {"ma1": -1.2, "ma2": 0.4}),
        ("ar[1,5] ma[2,9]", {"ar1": 0.4, "ar5": 0.3, "ma2": 0.3, "ma9": -0.4}),
        ("(1,0,0)(0,1,1)[4]", {"ar1": 0.5, "sma1": -1}),
        ("(0,0,1)", {"ma1": 1}),
    ]
]


def dense_deviance(case, sample, coefficients):
    innovations, log_determinant = case.innovations(coefficients)
    return sample.size * np.log(np.nanmean(innovations**2) / sample.scale**2) + log_determinant


def with_its_regression(case, sample, found):
    slopes = sample.least_squares - sample.from_basis @ found.weights[:-1]
    return case.true | dict(zip(sample.names, slopes, strict=True))


@pytest.mark.parametrize("case", CASES, ids=str)
def test_the_likelihood_is_that_of_a_dense_normal(case):
    case = replace(case, gaps=[at for at in case.gaps if at > 13])  # It needs the first values.
    sample, found = evaluated(case, dual_likelihood)
    best = with_its_regression(case, sample, found)
    assert found.deviance == approx(dense_deviance(case, sample, best), abs=1e-4)


@pytest.mark.parametrize("case", CASES, ids=str)
def test_it_agrees_with_a_column_for_each_gap(case):
    (_, found), (_, expected) = (
        evaluated(case, one) for one in (dual_likelihood, exact_likelihood)
    )
    assert found.variance == approx(expected.variance)
    assert found.whitener == approx(expected.whitener)
    assert found.corrections == approx(expected.corrections, abs=1e-6)
    assert found.shocks() == approx(expected.shocks(), abs=1e-6)


@pytest.mark.parametrize("case", CASES[1:], ids=str)
def test_the_gradient_is_that_of_finite_differences_of_the_other_route(case):
    dual, exact = case.objective(), case.objective()
    dual.routes = [one for one in dual.routes if one.likelihood is dual_likelihood]
    exact.routes = [one for one in exact.routes if one.likelihood is exact_likelihood]
    point = dual.space.point_of(case.true)
    point[np.abs(point) > 0.99] = np.sign(point[np.abs(point) > 0.99])
    expected = approx_fprime(point, lambda x: exact.unchecked(x).value, 1e-6, centered=True)
    assert dual.unchecked(point).gradient == approx(expected.ravel(), rel=1e-4, abs=1e-2)


@pytest.mark.parametrize("sma", [-0.7, -1])
def test_a_fit_and_its_errors_do_not_depend_on_the_route(sma, monkeypatch):
    true = {"ar1": 0.6, "ma1": 0.3, "sma1": sma, "x": 2}
    case = Case("(1,0,1)(0,1,1)[7]", true, 1500, gaps(1500, 0.02), seed=2)
    assert case.objective().route.likelihood is dual_likelihood
    found = case.fit()
    monkeypatch.setattr(objective, "routes", lambda *problem: routes(*problem)[:1])
    expected = case.fit()
    assert found.converged
    assert found.loglik == approx(expected.loglik, abs=1e-5)
    assert found.coefficients == approx(expected.coefficients, abs=1e-4)
    assert found.std_errors == approx(expected.std_errors, rel=0.01)
    assert found.residuals == approx(expected.residuals, abs=1e-3, nan_ok=True)


def test_a_long_series_has_the_likelihood_and_residuals_of_a_kalman_filter():
    true = {"ar1": 0.7, "ma1": 0.4, "sma1": -0.8}
    case = Case("(1,0,1)(0,0,1)[4]", true, 30_000, gaps(30_000, 0.01))
    assert case.objective().route.likelihood is dual_likelihood
    theirs = SARIMAX(
        case.values, order=(1, 0, 1), seasonal_order=(0, 0, 1, 4), concentrate_scale=True
    )
    theirs.ssm.tolerance = 0
    theirs = theirs.filter(list(true.values()), cov_type="none")
    fitted, seen = case.fit(fixed=true), ~np.isnan(case.values)
    assert fitted.loglik == approx(theirs.llf, abs=1e-5)
    np.testing.assert_allclose(
        fitted.residuals[seen] / np.sqrt(fitted.sigma2),
        theirs.standardized_forecasts_error[0, seen],
        atol=1e-4,
    )


@pytest.mark.parametrize(
    "true", [{"ma1": -1, "sma1": -1}, {"ma1": 1.5, "sma1": 0}], ids=["double root", "root outside"]
)
def test_where_the_dual_would_lose_precision_another_route_is_taken(true):
    case = Case("(0,0,1)(0,0,1)[2]", true, 600, gaps(600, 0.05))
    with pytest.raises(np.linalg.LinAlgError):
        evaluated(case, dual_likelihood)
    objective = case.objective()
    assert objective.route.likelihood is dual_likelihood
    expected = dense_deviance(case, objective.sample, true)
    assert objective.unchecked(np.array([*true.values()], float)).value == approx(expected)


def test_memory_grows_with_the_gaps_and_not_with_their_square():
    case = Case("(1,0,1)", {"ar1": 0.5, "ma1": 0.3}, 20_000, range(9, 19_990, 4))
    tracemalloc.start()
    try:
        evaluated(case, dual_likelihood)[1].slopes()
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 8 * len(case.gaps) ** 2 / 5


def test_blocks_give_the_determinant_solution_and_inverse_of_their_matrix():
    random, rows = np.random.default_rng(0), [slice(0, 3), slice(3, 8), slice(8, 10)]
    matrix = random.normal(size=(10, 10))
    matrix = matrix + matrix.T + 12 * np.eye(10)
    matrix[:3, 8:] = matrix[8:, :3] = 0
    own, above = list(zip(rows, rows, strict=True)), [tuple(rows[:2]), tuple(rows[1:])]
    blocks = BlockTridiagonal([matrix[at] for at in own], [matrix[at] for at in above])
    inverse = np.linalg.inv(matrix)
    assert blocks.log_determinant == approx(np.linalg.slogdet(matrix)[1])
    assert blocks.solve(np.eye(10)) == approx(inverse)
    for found, places in zip(blocks.inverse_blocks(), (own, above), strict=True):
        assert found == [approx(inverse[at]) for at in places]


@pytest.mark.parametrize(("seed", "share"), [(3, 0.03), (1, 0.3), (4, 0.3)])
def test_an_overdifferenced_series_with_gaps_still_has_its_residuals(seed, share):
    t, noise = np.arange(2000), np.random.default_rng(seed).normal(size=2000)
    values = 50 + 5 * np.sin(2 * np.pi * t / 7) + 0.01 * t + lfilter([1], [1, -0.5], noise)
    values[np.random.default_rng(seed + 50).random(2000) < share] = np.nan
    fitted = fit(values, parse_model("(1,1,1)(0,1,1)[7]"))
    assert np.count_nonzero(np.isfinite(fitted.residuals)) == fitted.n
    assert np.nanmean(fitted.residuals**2) == approx(fitted.sigma2, rel=0.02)
