"""The highest maximum of a likelihood that may have several."""

from analytics.arima.estimation.bfgs import Run, bfgs
from analytics.arima.estimation.objective import Objective, Trial
from analytics.arima.estimation.refinement import MAX_FIT_SECONDS
from analytics.arima.estimation.starting_values import first_start, further_starts
from analytics.core.arrays import Floats

# A run stops when it expects to gain less deviance than this. The best is refined afterwards.
_TOLERANCE = 1e-3
# The most rounds of further starts, each from the best maximum so far.
_ROUNDS = 3
# No further start is tried after this many nominal seconds, to keep a fit interactive.
_MULTISTART_SECONDS = 2.0
# A run is dropped if `_OPTIMISM` times the gain that it expects would still leave it over
# `_OUT_OF_REACH` behind the best, in deviance. Both are judgements, which trade time for safety.
_OPTIMISM = 6.0
_OUT_OF_REACH = 6.0


def local_maximum(objective: Objective, start: Floats, to_beat: float = float("inf")) -> Run | None:
    """Climb to the maximum nearest to a start, but give up if `to_beat` is out of reach."""
    if not (trial := objective.at(start)):
        return None

    def give_up(trial: Trial, expected: float) -> bool:
        hopeless = trial.value - _OPTIMISM * expected > to_beat + _OUT_OF_REACH
        return hopeless or objective.spent > MAX_FIT_SECONDS

    return bfgs(objective.at, trial, objective.curvature(trial.point), _TOLERANCE, give_up)


def _start_with_gaps_filled(objective: Objective, start: Floats) -> Floats:
    """Improve a start on the series with expected values in its gaps, where steps are quicker."""
    for _ in range(2 if len(objective.sample.gaps) else 0):
        trial = objective.at(start)
        if not trial or trial.evaluation.corrections is None:
            break
        filled = objective.sample.filled(trial.evaluation.corrections, trial.evaluation.weights)
        if run := local_maximum(
            Objective(filled, objective.space.model, "ml", objective.fixed), start
        ):
            start = run.trial.point
    return start


def _first_maximum(objective: Objective) -> Run | None:
    start = first_start(objective)
    closer = _start_with_gaps_filled(objective, start)
    # The filled series may lead to a point at which no route can afford the real one.
    return local_maximum(objective, closer) or local_maximum(objective, start)


def highest_maximum(objective: Objective, first: Run | None = None) -> Run | None:
    """Find a `first` maximum, and look again from wherever it suggests that another may lie."""
    best = first or _first_maximum(objective)
    for _ in range(_ROUNDS):
        if not (leader := best):
            break
        for start in further_starts(objective, leader.trial):
            if objective.spent > _MULTISTART_SECONDS:
                return best
            other = local_maximum(objective, start, best.value)
            if other and other.value < best.value:
                best = other
        if best.value > leader.value - 100 * _TOLERANCE:
            break
    return best
