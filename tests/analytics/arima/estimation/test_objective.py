import numpy as np
import pytest
from pytest import approx
from statsmodels.tools.numdiff import approx_fprime, approx_hess

from tests.analytics.arima.definitions import CASES, Case

UNUSUAL = [
    Case("(0,0,3)(0,0,1)[12]", {"ma1": 0.5, "ma2": 0.3, "ma3": 0.2, "sma1": -0.6}, 13),
    Case("(1,0,1)(1,0,1)[4]", {"ar1": 0.9, "ma1": -0.5, "sar1": 0.4, "sma1": -0.95}, 20),
    Case("(1,1,1)", {"ar1": 0.5, "ma1": 0.3}, 500, range(3, 498, 2)[10:]),
    Case("(1,0,1)(0,0,1)[168]", {"ar1": 0.5, "ma1": 0.3, "sma1": -0.97}, 12_001),
]


@pytest.mark.parametrize("method", ["ml", "css"])
@pytest.mark.parametrize("case", CASES[1:] + UNUSUAL, ids=str)
def test_the_gradient_is_that_of_finite_differences(case, method):
    objective = case.objective(method)
    point = objective.space.point_of(case.true)
    expected = approx_fprime(point, lambda x: objective.at(x).value, 1e-5, centered=True)
    assert objective.at(point).gradient == approx(expected.ravel(), rel=1e-4, abs=1e-3)


@pytest.mark.parametrize("method", ["ml", "css"])
@pytest.mark.parametrize("case", CASES[1:7], ids=str)
def test_coefficients_come_back_from_their_coordinates(case, method):
    space = case.objective(method).space
    expected = {name: case.true[name] for name in case.model.names}
    assert space.coefficients(space.point_of(case.true)) == approx(expected)


def test_the_information_is_that_of_box_and_jenkins():
    a, m, s, n = 0.6, 0.3, -0.5, 100_000
    case = Case("(1,0,1)(0,0,1)[4]", {"ar1": a, "ma1": m, "sma1": s})
    space = case.objective().space
    point = space.point_of(case.true)
    with_a, with_m = a**3 / (1 + a**4 * s), -(m**3) / (1 + m**4 * s)
    expected = np.array(
        [
            [1 / (1 - a * a), 1 / (1 + a * m), with_a],
            [1 / (1 + a * m), 1 / (1 - m * m), with_m],
            [with_a, with_m, 1 / (1 - s * s)],
        ]
    )
    jacobian = np.diag([1 - a * a, 1, 1])  # The AR coefficient is the tanh of its coordinate.
    assert space.information(point, n) == approx(2 * n * jacobian @ expected @ jacobian, rel=1e-3)


@pytest.mark.parametrize(
    ("text", "start"),
    [
        ("(2,0,0)", {"ar1": 1.5, "ar2": 0.4}),
        ("(0,0,2)", {"ma1": 1.5, "ma2": -0.4}),
        ("ar[1,3]", {"ar1": 0.9, "ar3": 0.5}),
        ("ma[1,3]", {"ma1": 9, "ma3": 5}),
    ],
)
def test_an_unstable_start_is_brought_inside_and_reaches_the_same_maximum(text, start):
    case = Case(text, dict.fromkeys(start, 0.3), 150)
    space = case.objective().space
    (polynomial,) = space.polynomials(space.point_of(start))
    assert np.abs(np.roots(polynomial)).max() < 1
    assert case.fit(start=start).loglik == approx(case.fit().loglik, abs=1e-4)


def test_a_subset_start_just_outside_the_region_is_moved_only_a_little():
    space = Case("ar[1,3]", {"ar1": 0, "ar3": 0}).objective().space
    assert space.point_of({"ar1": 0.7, "ar3": 0.305}) == approx([0.7, 0.305], rel=0.02)


@pytest.mark.parametrize(
    ("text", "method", "point"),
    [("(2,0,0)", "ml", [3, -3]), ("(0,0,0)(2,0,0)[4]", "ml", [3, 99]), ("(0,0,1)", "css", [-3])],
)
def test_every_point_stands_for_a_stable_factor_if_it_has_all_its_lags(text, method, point):
    objective = Case(text, dict.fromkeys(["ar1", "ar2", "sar1", "sar2", "ma1"], 0)).objective(
        method
    )
    (polynomial,) = objective.space.polynomials(objective.at(np.array(point, float)).point)
    assert np.abs(np.roots(polynomial)).max() < 1


def test_an_ma_root_outside_the_circle_is_reflected_and_a_subset_is_refused():
    whole, subset = (Case(text, {"ma1": 0.5, "ma3": 0}) for text in ("(0,0,1)", "ma[1,3]"))
    assert whole.objective().at(np.array([2.0])).point == approx([0.5])
    assert subset.objective().at(np.array([2.0, 0])) is None


def test_the_guessed_curvature_is_near_the_measured_one():
    case = Case("(2,0,0)(0,0,1)[4]", {"ar1": 1.1, "ar2": -0.6, "sma1": -0.5}, 5000)
    objective = case.objective()
    point = objective.space.point_of(case.true)
    measured = approx_hess(point, lambda x: objective.at(x).value, 1e-4)
    ratios = np.linalg.eigvals(np.linalg.solve(measured, objective.curvature(point)))
    assert ratios == approx([1, 1, 1], abs=0.15)


@pytest.mark.parametrize("n", [3, 70])
def test_the_guessed_curvature_is_positive_where_factors_cancel_or_outreach_the_data(n):
    objective = Case("(1,0,1)(0,0,1)[4]", {"ar1": 0, "ma1": 0, "sma1": 0}, n).objective()
    assert np.linalg.eigvalsh(objective.curvature(np.zeros(3))).min() > 0.01
