"""The last steps to a maximum, checked against the measured curvature."""

from dataclasses import dataclass, replace

import numpy as np

from analytics.arima.estimation.bfgs import Descent, descend
from analytics.arima.estimation.coordinates import Coefficients
from analytics.arima.estimation.objective import Surface, Trial
from analytics.core.arrays import Floats
from analytics.core.polynomials import damped, is_stable, log_variance

MAX_FIT_SECONDS = 30.0
_TOLERANCE = 1e-6
_NEGLIGIBLE = 1e-3
_ROUNDS = 4
_BARRIERS = (1e-1, 1e-2, 1e-3, 1e-4)
_NEAR_THE_CIRCLE = 0.999


@dataclass(frozen=True, eq=False)
class Summit:
    """A maximum of the likelihood, with the deviance's Hessian there.

    `drift` is the derivative of the regression's weights (rows) in the coordinates (columns).
    """

    trial: Trial
    hessian: Floats
    drift: Floats
    converged: bool


def finish(surface: Surface, start: Descent) -> Summit:
    """Descend to full precision, and go on for as long as the true curvature promises more."""
    trial, guess = start.trial, start.hessian
    for _ in range(_ROUNDS):
        descent = _descend(surface, trial, guess)
        trial = descent.trial
        if not descent.converged and _is_against_a_wall(surface, trial):
            descent = _slide_along_walls(surface, trial)
            return Summit(descent.trial, *_measure(surface, descent.trial), descent.converged)
        hessian, drift = _measure(surface, trial)
        summit = Summit(trial, hessian, drift, descent.converged)
        if not len(hessian) or not np.isfinite(hessian).all() or surface.spent > MAX_FIT_SECONDS:
            break
        curvatures, axes = np.linalg.eigh(hessian)
        sizes = np.maximum(np.abs(curvatures), max(1e-4, 1e-12 * curvatures[-1]))
        guess = (axes * sizes) @ axes.T
        expected = 0.5 * np.sum((axes.T @ trial.gradient) ** 2 / sizes)
        summit = replace(summit, converged=bool(expected < 10 * _NEGLIGIBLE))
        if curvatures[0] < 0 and (lower := _off_the_saddle(surface, trial, axes[:, 0])):
            trial = lower
        elif expected < 10 * _TOLERANCE:
            break
    return summit


def _descend(surface: Surface, trial: Trial, hessian: Floats) -> Descent:
    return descend(
        surface.at, trial, hessian, _TOLERANCE, lambda *_: surface.spent > MAX_FIT_SECONDS
    )


def _measure(surface: Surface, trial: Trial) -> tuple[Floats, Floats]:
    """The Hessian and the drift, by differences of the gradient."""
    count, weights = len(trial.point), trial.evaluation.weights
    size = 1e-6 if trial.evaluation.slopes else 1e-4
    hessian, drift = np.full((count, count), np.nan), np.zeros((len(weights), count))
    for index, unit in enumerate(np.eye(count)):
        step = -size if trial.point[index] > 0 else size
        surface.spent += surface.route.seconds
        if moved := surface.unchecked(trial.point + step * unit):
            hessian[index] = (moved.gradient - trial.gradient) / step
            drift[:, index] = (moved.evaluation.weights - weights) / step
    return (hessian + hessian.T) / 2, drift


def _off_the_saddle(surface: Surface, trial: Trial, axis: Floats) -> Trial | None:
    for length in (0.1, -0.1, 0.01, -0.01):
        moved = surface.at(trial.point + length * axis)
        if moved and moved.value < trial.value - _NEGLIGIBLE / 10:
            return moved
    return None


def _walled(surface: Surface, point: Floats) -> list[Floats]:
    """The factors whose coordinates do not keep them stable: subsets and partly fixed ones."""
    pairs = zip(surface.space.blocks, surface.space.polynomials(point), strict=True)
    return [terms for block, terms in pairs if type(block) is Coefficients and block.names]


def _is_against_a_wall(surface: Surface, trial: Trial) -> bool:
    return not all(is_stable(terms, _NEAR_THE_CIRCLE) for terms in _walled(surface, trial.point))


def _slide_along_walls(surface: Surface, blocked: Trial) -> Descent:
    """The best point on the edge of the stable region, by a barrier that fades away."""
    space = surface.space
    inside = [damped(terms, 0.99) for terms in space.polynomials(blocked.point)]
    point = space.locate(inside)
    descent = Descent(blocked, surface.curvature(point), False)
    for weight in _BARRIERS:

        def at(point: Floats, weight: float = weight) -> Trial | None:
            return _with_barrier(surface, point, weight)

        if start := at(point):
            descent = descend(
                at, start, descent.hessian, weight / 100, lambda *_: surface.spent > MAX_FIT_SECONDS
            )
            point = descent.trial.point
    reached = surface.at(point)
    return replace(descent, trial=reached if reached and reached.value < blocked.value else blocked)


def _with_barrier(surface: Surface, point: Floats, weight: float) -> Trial | None:
    def barrier(point: Floats) -> float:
        return weight * sum(map(log_variance, _walled(surface, point)))

    if not (trial := surface.at(point)) or not np.isfinite(height := barrier(trial.point)):
        return None

    def differentiate() -> Floats:
        steps = 1e-10 * np.eye(len(point))
        rises = np.array([barrier(trial.point + step) - height for step in steps])
        return trial.gradient + np.nan_to_num(rises, posinf=weight) / 1e-10

    return Trial(trial.point, trial.value + height, trial.evaluation, differentiate)
