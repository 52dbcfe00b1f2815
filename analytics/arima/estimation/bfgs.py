"""BFGS minimisation that starts from a known curvature and stays in the stable region.

SciPy's optimisers can neither reflect a step nor give up on a start early, and their set-up
takes longer than a whole minimisation on a short series.
"""

from collections.abc import Callable
from dataclasses import dataclass

from scipy.linalg.lapack import dposv

from analytics.arima.estimation.objective import Trial
from analytics.core.arrays import Floats

# The most that one step may move a coordinate. A judgement: the coordinates are of order 1.
_LONGEST_STEP = 0.7
# The share of the predicted fall that a step must achieve: Armijo's rule, at its usual value.
_SUFFICIENT_DECREASE = 1e-4
# The most trials in a line search. Each at least halves the step, so the last is tiny.
_BACKTRACKS = 12


@dataclass(frozen=True, eq=False)
class Run:
    """Where a run of BFGS ended, its approximation to the Hessian, and whether it converged."""

    trial: Trial
    hessian: Floats
    converged: bool

    @property
    def value(self) -> float:
        return self.trial.value


def bfgs(
    at: Callable[[Floats], Trial | None],
    trial: Trial,
    hessian: Floats,
    tolerance: float,
    give_up: Callable[[Trial, float], bool],
    max_steps: int = 200,
) -> Run:
    """Minimise by BFGS, until the decrease still expected is below `tolerance`.

    `give_up` is asked before each step, with the current trial and that expected decrease.
    """
    if not len(trial.point):
        return Run(trial, hessian, True)
    for _ in range(max_steps):
        _, direction, failed = dposv(hessian, -trial.gradient)
        expected = -0.5 * float(direction @ trial.gradient)
        if failed or not expected >= 0:
            break
        if expected < tolerance:
            return Run(trial, hessian, True)
        if give_up(trial, expected) or not (better := _line_search(at, trial, direction)):
            break
        hessian = _updated(hessian, better.point - trial.point, better.gradient - trial.gradient)
        trial = better
    return Run(trial, hessian, False)


def _line_search(
    at: Callable[[Floats], Trial | None], start: Trial, direction: Floats
) -> Trial | None:
    slope = float(direction @ start.gradient)
    length = min(1.0, _LONGEST_STEP / max(map(abs, direction.tolist())))
    for _ in range(_BACKTRACKS):
        trial = at(start.point + length * direction)
        if trial is None:
            length *= 0.4
            continue
        rise = trial.value - start.value
        if rise <= _SUFFICIENT_DECREASE * length * slope:
            return trial
        length *= min(max(-slope * length / (2 * (rise - slope * length)), 0.1), 0.5)
    return None


def _updated(hessian: Floats, step: Floats, change: Floats) -> Floats:
    """The BFGS update, with Powell's damping to keep it positive definite."""
    predicted = hessian @ step
    assumed, seen = float(step @ predicted), float(step @ change)
    if not assumed > 0:
        return hessian
    if seen < 0.2 * assumed:
        share = 0.8 * assumed / (assumed - seen)
        change, seen = share * change + (1 - share) * predicted, 0.2 * assumed
    return hessian + change[:, None] * (change / seen) - predicted[:, None] * (predicted / assumed)
