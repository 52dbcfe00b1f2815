import numpy as np
from pytest import approx
from scipy.optimize import rosen, rosen_der

from analytics.arima.estimation.bfgs import bfgs
from analytics.arima.estimation.objective import Trial

BOWL = np.array([[4.0, 1], [1, 2]])


def minimise(value, slope, start, hessian, give_up=lambda *_: False, **options):
    """The run, and the points that it tried. A value of None refuses a point."""
    tried = []

    def at(point):
        tried.append(point)
        height = value(point)
        return None if height is None else Trial(point, height, None, lambda: slope(point))

    run = bfgs(at, at(np.array(start)), np.array(hessian), 1e-12, give_up, **options)
    return run, tried[1:]


def in_the_bowl(start, hessian, *more, **options):
    return minimise(lambda x: x @ BOWL @ x / 2, BOWL.dot, start, hessian, *more, **options)


def test_the_true_curvature_reaches_the_bottom_of_a_bowl_in_one_step():
    run, tried = in_the_bowl([0.3, -0.2], BOWL)
    assert run.converged
    assert np.array(tried) == approx(np.zeros((1, 2)))


def test_rosenbrocks_valley_is_followed_to_its_end_in_few_steps():
    run, tried = minimise(rosen, rosen_der, [-1.2, 1], np.eye(2))
    assert run.converged
    assert run.trial.point == approx([1, 1], abs=1e-5)
    assert len(tried) < 70


def test_the_updated_curvature_explains_the_last_step():
    start = np.array([0.3, -0.2])
    run, _ = in_the_bowl(start, 5 * np.eye(2), max_steps=1)
    step = run.trial.point - start
    assert not run.converged
    assert run.hessian @ step == approx(BOWL @ step)


def test_a_hilltop_leaves_a_fifth_of_the_curvature_as_in_powells_damping():
    run, _ = minimise(lambda x: -x @ x, lambda x: -2 * x, [0.1], [[3.0]], max_steps=1)
    assert run.hessian.item() == approx(0.6)


def test_an_overshoot_is_cut_back_to_the_bottom_of_the_parabola():
    _, tried = in_the_bowl([0.1, -0.1], BOWL / 4)
    assert np.array(tried) == approx(np.array([[-0.3, 0.3], [0, 0]]))


def test_a_refused_step_is_shortened():
    run, tried = minimise(
        lambda x: x @ x if x[0] > -0.01 else None, lambda x: 2 * x, [0.1], [[0.5]]
    )
    assert tried[0] == approx([-0.3])
    assert run.converged
    assert run.trial.point == approx([0], abs=1e-6)


def test_a_run_is_given_up_on_the_decrease_that_it_expects():
    asked = []

    def give_up(trial, expected):
        asked.append(expected)
        return True

    run, tried = in_the_bowl([1.0, 1], BOWL, give_up)
    assert (asked, tried, run.converged) == ([approx(4)], [], False)


def test_a_curvature_that_is_not_positive_ends_the_run_unconverged():
    run, tried = in_the_bowl([1.0, 1], -BOWL)
    assert (tried, run.converged) == ([], False)
