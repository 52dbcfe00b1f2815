"""What share of an average each model has earned.

A model is judged by the errors that it would have made within the sample, one to many steps ahead,
since two that fit alike at one step may differ widely further on. In a short series such errors are
weak evidence, so a share falls only as the error grows. It falls to nothing once the evidence is
plain. docs/benchmarks.md gives what each rule is worth.
"""

from collections.abc import Sequence

import numpy as np
from scipy import special

from analytics.arima.fitting import MEAN, Fit
from analytics.core.arrays import Floats

# These were tuned together on the M1 competition and on simulations, unless another source is
# given.

# Errors are scored up to a season ahead, and at least so many steps.
_FEWEST_STEPS = 8
# Days are forecast months ahead, where a slope that a week hardly shows does its harm. So they are
# scored over so many steps. There are many such stretches, so a share falls as this power of the
# squared error, and not as its root. Both were chosen on six daily series (docs/benchmarks.md).
_DAYS, _SHARPNESS_IN_DAYS = 60, 4.0
# The most steps that are scored, which bounds the time. Set by judgement.
_MOST_STEPS = 200
# The log of the ratio of mean squared errors that is not held against a model: 1.5 times the
# best's.
_TOLERATED_EXCESS = 0.4
# The most of that log, beyond what is tolerated, that is held against it. So a few points cannot
# condemn a model, however badly it does.
_MOST_EXCESS = 1.0
# Evidence is plain when it leaves a model about a third of its share. That of its errors is plain
# at this excess times the number of independent stretches.
_PLAIN_ERRORS = 9.0
# The deviance, over that of a stationary leader, that is plain evidence.
_PLAIN_DEVIANCE = 15.0
# The t ratio of the best model's drift that is plain evidence against one that levels off.
_PLAIN_DRIFT = 9.0
# So many points can line up by chance, and are no evidence of errors or of drift. Chosen on M3 and
# Tourism.
_CHANCE_POINTS = 15
# The further points over which the evidence of a drift comes to count in full.
_POINTS_TO_TRUST_DRIFT = 45
# A smaller share is dropped. That hardly moves the forecast, and keeps the list of models short.
# Set by judgement.
_LEAST_SHARE = 0.02


def weighed(fits: Sequence[Fit], period: int | None, *, daily: bool = False) -> dict[Fit, float]:
    """The share of each fit that earns one, in the order given, which has the leader first.

    The fits are of one series. The shares add up to 1, and do not depend on the horizon.
    """
    misses = np.array([fit.values - fit.fitted for fit in fits])
    misses = misses[:, ~np.isnan(misses).any(axis=0)]
    if len(fits) == 1 or not misses.any(axis=1).all():
        return {fits[0]: 1.0}
    n = misses.shape[1]
    steps = min(max(_DAYS if daily else _FEWEST_STEPS, period or 0), n // 4, _MOST_STEPS)
    responses = [fit.response(max(steps, 1)) for fit in fits]
    errors = np.array(list(map(_log_error, misses / np.abs(misses).max(), responses)))
    best, counted = int(errors.argmin()), max(n - _CHANCE_POINTS, 0)
    trust = min(counted / _POINTS_TO_TRUST_DRIFT, 1)
    excess = np.clip(errors - errors[best] - _TOLERATED_EXCESS, 0, _MOST_EXCESS)
    evidence = (
        excess * counted / _overlap(responses[best]) / _PLAIN_ERRORS,
        _lost_likelihood(fits) * n / _PLAIN_DEVIANCE,
        _missed_drift(fits, fits[best]) * trust / _PLAIN_DRIFT,
    )
    shares = special.softmax(
        -errors * (_SHARPNESS_IN_DAYS if daily else 0.5) - np.max(evidence, axis=0) ** 4
    )
    shares[shares < _LEAST_SHARE] = 0
    return {fit: float(x / shares.sum()) for fit, x in zip(fits, shares, strict=True) if x}


def _lost_likelihood(fits: Sequence[Fit]) -> Floats:
    """Each fit's deviance per point, less the leader's, if the leader is stationary.

    A stationary model and its rivals do about as well far ahead, even where they flatten its cycle.
    So what tells them apart is the likelihood.
    """
    if fits[0].model.differences:
        return np.zeros(len(fits))
    deviances = np.array([-2 * fit.loglik / fit.n for fit in fits])
    return deviances - deviances[0]


def _missed_drift(fits: Sequence[Fit], best: Fit) -> Floats:
    """The best fit's drift in standard errors, for each fit whose forecast levels off.

    A gentle slope adds little to the errors of a few steps, however sure it is.
    """
    drift = abs(best.t_ratio(MEAN)) if best.constant and best.model.differences else 0.0
    levels_off = [len(fit.model.differences) + fit.constant < 2 for fit in fits]
    return np.where(levels_off, drift, 0.0)


def _log_error(misses: Floats, response: Floats) -> float:
    """The log of the mean squared error at each step ahead, averaged over the steps."""
    errors, logs = np.zeros(len(misses)), []
    for lag, weight in enumerate(response):
        errors[lag:] += weight * misses[: len(misses) - lag]
        logs.append(np.log(np.mean(errors[lag:] ** 2)))
    return float(np.mean(logs))


def _overlap(response: Floats) -> float:
    """How many neighbouring errors, at the last step, tell as much as one independent error."""
    covariances = np.correlate(response, response, "full")
    return float(np.sum(covariances**2) / covariances.max() ** 2)
