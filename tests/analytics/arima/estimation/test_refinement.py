import numpy as np
import pytest
from pytest import approx
from scipy.optimize import minimize_scalar

from analytics.arima.estimation import refinement
from analytics.arima.estimation.bfgs import Run
from tests.analytics.arima.definitions import Case
from tests.samples import arma


def highest(loglik, low, high):
    options = {"xatol": 1e-7}
    return -minimize_scalar(lambda x: -loglik(x), bounds=(low, high), options=options).fun


@pytest.mark.parametrize("start", [-1, 1])
def test_a_start_on_the_circle_where_the_slope_is_zero_is_left_behind(start):
    case = Case("(0,0,1)", {"ma1": 0.3})
    fitted = case.fit(start={"ma1": start})
    assert fitted.converged
    assert fitted.loglik == approx(highest(lambda m: case.loglik({"ma1": m}), -1, 1), abs=1e-5)


@pytest.mark.parametrize("seed", [4, 10, 12, 13])
def test_a_subset_factor_stopped_by_the_circle_ends_at_the_best_point_on_it(seed):
    case = Case("ma[1,3]", {"ma1": -0.7, "ma3": -0.3}, 60, seed=seed)
    fitted = case.fit()
    # The factor has a root at 1 where its coefficients sum to -1.
    on_the_edge = highest(lambda m: case.loglik({"ma1": m, "ma3": -1 - m}), -1, 0)
    assert np.abs(np.roots(fitted.polynomials[1])).max() < 1 + 1e-8
    assert fitted.loglik == approx(on_the_edge, abs=2e-3)
    assert fitted.loglik == approx(case.loglik(fitted.coefficients))
    assert fitted.converged


@pytest.mark.parametrize(("rounds", "converged"), [(1, False), (2, True)])
def test_a_run_that_only_thinks_it_has_converged_is_carried_on(rounds, converged, monkeypatch):
    monkeypatch.setattr(refinement, "_ROUNDS", rounds)
    case = Case("(0,0,1)", {"ma1": 0.3})
    objective = case.objective()
    # So steep a curvature promises no gain from any step.
    deceived = Run(objective.at(np.array([-0.1])), np.array([[1e12]]), True)
    optimum = refinement.refine(objective, deceived)
    reached = case.loglik(objective.space.coefficients(optimum.trial.point))
    assert optimum.converged == converged
    assert (reached > highest(lambda m: case.loglik({"ma1": m}), -1, 1) - 1e-5) == converged


def test_least_squares_that_would_cross_the_circle_converges_on_it():
    case = Case("(0,0,1)", {"ma1": -1}, 20)
    case.values = np.convolve([1, -1.1], arma([1], [1], 20))[:20]
    fitted = case.fit(method="css")
    assert case.loglik({"ma1": -1.01}, "css") > case.loglik({"ma1": -1}, "css")
    assert fitted.converged
    assert fitted.loglik == approx(case.loglik({"ma1": -1}, "css"), abs=1e-3)
