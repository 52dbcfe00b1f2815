"""The last steps to a maximum, checked against the measured curvature."""

from dataclasses import dataclass, replace

import numpy as np

from analytics.arima.estimation.bfgs import Run, bfgs
from analytics.arima.estimation.coordinates import Coefficients
from analytics.arima.estimation.objective import Objective, Trial
from analytics.arima.estimation.second_derivatives import (
    SecondDerivatives,
    made_precise,
    second_derivatives,
)
from analytics.core.arrays import Floats
from analytics.core.polynomials import damped, is_stable, log_variance

# A fit stops after this many nominal seconds, and says if it had not converged.
MAX_FIT_SECONDS = 30.0
# The deviance still expected at which the final run of BFGS stops.
_TOLERANCE = 1e-6
# A deviance too small to matter to any test. A fit within ten times this has converged.
_NEGLIGIBLE = 1e-3
# The most times that BFGS is restarted from the measured curvature.
_ROUNDS = 4
# The falling weights of the barrier that keeps a subset factor stable.
_BARRIERS = (1e-1, 1e-2, 1e-3, 1e-4)
# A run that stalls with a subset factor's inverse root past this is blocked by the boundary.
_NEAR_THE_CIRCLE = 0.999


@dataclass(frozen=True, eq=False)
class Optimum:
    """A maximum of the likelihood, with the deviance's second derivatives there."""

    trial: Trial
    derivatives: SecondDerivatives
    converged: bool


def refine(objective: Objective, start: Run) -> Optimum:
    """Maximise to full precision, and measure the curvature there."""
    optimum = _climb(objective, start)
    return replace(optimum, derivatives=made_precise(objective, optimum.trial, optimum.derivatives))


def unrefined(run: Run) -> Optimum:
    """Where a run ended, with no curvature measured."""
    count, weights = len(run.trial.point), len(run.trial.evaluation.weights)
    unknown = SecondDerivatives(np.full((count, count), np.nan), np.zeros((weights, count)))
    return Optimum(run.trial, unknown, run.converged)


def _climb(objective: Objective, start: Run) -> Optimum:
    """Go on for as long as the true curvature promises more."""
    trial, guess = start.trial, start.hessian
    for _ in range(_ROUNDS):
        run = _to_full_precision(objective, trial, guess)
        trial = run.trial
        if not run.converged and _is_at_the_boundary(objective, trial):
            run = _on_the_boundary(objective, trial)
            return Optimum(run.trial, second_derivatives(objective, run.trial), run.converged)
        found, converged = second_derivatives(objective, trial), run.converged
        hessian = found.hessian
        if not len(hessian) or not np.isfinite(hessian).all() or objective.spent > MAX_FIT_SECONDS:
            break
        curvatures, axes = np.linalg.eigh(hessian)
        sizes = np.maximum(np.abs(curvatures), max(1e-4, 1e-12 * curvatures[-1]))
        guess = (axes * sizes) @ axes.T
        expected = 0.5 * np.sum((axes.T @ trial.gradient) ** 2 / sizes)
        converged = bool(expected < 10 * _NEGLIGIBLE)
        if curvatures[0] < 0 and (lower := _off_the_saddle(objective, trial, axes[:, 0])):
            trial = lower
        elif expected < 10 * _TOLERANCE:
            break
    return Optimum(run.trial, found, converged)


def _to_full_precision(objective: Objective, trial: Trial, hessian: Floats) -> Run:
    return bfgs(
        objective.at, trial, hessian, _TOLERANCE, lambda *_: objective.spent > MAX_FIT_SECONDS
    )


def _off_the_saddle(objective: Objective, trial: Trial, axis: Floats) -> Trial | None:
    for length in (0.1, -0.1, 0.01, -0.01):
        moved = objective.at(trial.point + length * axis)
        if moved and moved.value < trial.value - _NEGLIGIBLE / 10:
            return moved
    return None


def _subset_factors(objective: Objective, point: Floats) -> list[Floats]:
    """The factors whose coordinates do not keep them stable: subsets and partly fixed ones."""
    pairs = zip(objective.space.blocks, objective.space.polynomials(point), strict=True)
    return [terms for block, terms in pairs if type(block) is Coefficients and block.names]


def _is_at_the_boundary(objective: Objective, trial: Trial) -> bool:
    return not all(
        is_stable(terms, _NEAR_THE_CIRCLE) for terms in _subset_factors(objective, trial.point)
    )


def _on_the_boundary(objective: Objective, blocked: Trial) -> Run:
    """The best point on the edge of the stable region, by a barrier that fades away."""
    space = objective.space
    inside = [damped(terms, 0.99) for terms in space.polynomials(blocked.point)]
    point = space.locate(inside)
    run = Run(blocked, objective.curvature(point), False)
    for weight in _BARRIERS:

        def at(point: Floats, weight: float = weight) -> Trial | None:
            return _with_barrier(objective, point, weight)

        if start := at(point):
            run = bfgs(
                at, start, run.hessian, weight / 100, lambda *_: objective.spent > MAX_FIT_SECONDS
            )
            point = run.trial.point
    reached = objective.at(point)
    return replace(run, trial=reached if reached and reached.value < blocked.value else blocked)


def _with_barrier(objective: Objective, point: Floats, weight: float) -> Trial | None:
    def barrier(point: Floats) -> float:
        return weight * sum(map(log_variance, _subset_factors(objective, point)))

    if not (trial := objective.at(point)) or not np.isfinite(height := barrier(trial.point)):
        return None

    def differentiate() -> Floats:
        steps = 1e-10 * np.eye(len(point))
        rises = np.array([barrier(trial.point + step) - height for step in steps])
        return trial.gradient + np.nan_to_num(rises, posinf=weight) / 1e-10

    return Trial(trial.point, trial.value + height, trial.evaluation, differentiate)
