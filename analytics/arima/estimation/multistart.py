"""The highest maximum of a likelihood that may have several."""

from analytics.arima.estimation.bfgs import Descent, descend
from analytics.arima.estimation.objective import Surface, Trial
from analytics.arima.estimation.refinement import MAX_FIT_SECONDS
from analytics.arima.estimation.starting_values import first_start, rival_starts
from analytics.core.arrays import Floats

_TOLERANCE = 1e-3
_ROUNDS = 3
_EXPLORING_SECONDS = 2.0
# A climb is dropped once even this many times the gain that it expects leaves it far behind.
_OPTIMISM = 6.0
_OUT_OF_REACH = 6.0


def climb(surface: Surface, start: Floats, to_beat: float = float("inf")) -> Descent | None:
    """The maximum nearest to a start, or as far as was worth going."""
    if not (trial := surface.at(start)):
        return None

    def give_up(trial: Trial, expected: float) -> bool:
        hopeless = trial.value - _OPTIMISM * expected > to_beat + _OUT_OF_REACH
        return hopeless or surface.spent > MAX_FIT_SECONDS

    return descend(surface.at, trial, surface.curvature(trial.point), _TOLERANCE, give_up)


def _across_the_gaps(surface: Surface, start: Floats) -> Floats:
    """Gaps make each step slow, so most of the way is gone with their expected values in them."""
    for _ in range(2 if len(surface.sample.gaps) else 0):
        trial = surface.at(start)
        if not trial or trial.evaluation.corrections is None:
            break
        filled = surface.sample.filled(trial.evaluation.corrections, trial.evaluation.weights)
        if descent := climb(Surface(filled, surface.space.model, "ml", surface.fixed), start):
            start = descent.trial.point
    return start


def explore(surface: Surface) -> Descent | None:
    """Climb once, and then from wherever that maximum suggests that another may lie."""
    best = climb(surface, _across_the_gaps(surface, first_start(surface)))
    for _ in range(_ROUNDS):
        if not (leader := best):
            break
        for start in rival_starts(surface, leader.trial):
            if surface.spent > _EXPLORING_SECONDS:
                return best
            rival = climb(surface, start, best.value)
            if rival and rival.value < best.value:
                best = rival
        if best.value > leader.value - 100 * _TOLERANCE:
            break
    return best
