"""What share of an average each model has earned.

A model is judged by the errors that it would have made within the sample, one to many steps ahead,
since two that fit alike at one step may differ widely further on. In a short series such errors are
weak evidence, so a share falls only as the error grows. It falls to nothing once the evidence is
plain. docs/benchmarks.md says how the rule was tuned.
"""

from collections.abc import Sequence

import numpy as np
from scipy import special

from analytics.arima.fitting import MEAN, Fit
from analytics.core.arrays import Floats

_FEWEST_STEPS, _MOST_STEPS, _POINTS_PER_STEP = 8, 200, 20
# In logs of the ratio of mean squared errors: what is never held against a model, and the most that
# is, so that a few points cannot condemn one however badly it does.
_TOLERATED, _MOST_HELD = 0.4, 1.0
# Against this much evidence a model keeps about a third of its share: of errors, of deviance, and
# of a drift that it lacks, in standard errors.
_PLAIN_ERRORS, _PLAIN_DEVIANCE, _PLAIN_DRIFT = 9.0, 15.0, 9.0
# So many points can line up by chance, and are no evidence. Trust is full with 45 more.
_TOO_FEW, _ENOUGH_MORE = 15, 45
# A cycle is an inverse AR root this far from the real axis, and this large.
_TURNING, _LASTING = 0.1, 0.7
_LEAST_SHARE = 0.02


def weighed(fits: Sequence[Fit], period: int | None) -> dict[Fit, float]:
    """The fits that earn a share, in their order. The first is the likeliest.

    They are of one series. The shares add up to 1, and do not depend on the horizon.
    """
    misses = np.array([fit.values - fit.fitted for fit in fits])
    misses = misses[:, ~np.isnan(misses).any(axis=0)]
    if len(fits) == 1 or not misses.any(axis=1).all():
        return {fits[0]: 1.0}
    n = misses.shape[1]
    usual = max(_FEWEST_STEPS, period or 0, n // _POINTS_PER_STEP)
    responses = [fit.response(max(min(usual, n // 4, _MOST_STEPS), 1)) for fit in fits]
    errors = np.array(list(map(_log_error, misses / np.abs(misses).max(), responses)))
    best, counted = int(errors.argmin()), max(n - _TOO_FEW, 0)
    trust = min(counted / _ENOUGH_MORE, 1)
    excess = np.clip(errors - errors[best] - _TOLERATED, 0, _MOST_HELD)
    evidence = (
        excess * counted / _overlap(responses[best]) / _PLAIN_ERRORS,
        _lost_likelihood(fits) * n * (1 + trust * _cycles(fits[0])) / _PLAIN_DEVIANCE,
        _missed_drift(fits, fits[best]) * trust / _PLAIN_DRIFT,
    )
    shares = special.softmax(-errors / 2 - np.max(evidence, axis=0) ** 4)
    shares[shares < _LEAST_SHARE] = 0
    return {fit: float(x / shares.sum()) for fit, x in zip(fits, shares, strict=True) if x}


def _lost_likelihood(fits: Sequence[Fit]) -> Floats:
    """Each one's deviance for a point, over that of a first fit that is stationary.

    Far ahead all such models do about as well, so what tells them apart is the likelihood.
    """
    deviances = np.array([-2 * fit.loglik / fit.n for fit in fits])
    return (deviances - deviances[0]) * (not fits[0].model.differences)


def _cycles(fit: Fit) -> bool:
    """Whether its forecast swings, which every companion would flatten. That counts double."""
    if fit.model.periods:
        return False
    roots = np.roots(fit.polynomials[0])
    return bool(np.any((np.abs(roots.imag) > _TURNING) & (np.abs(roots) > _LASTING)))


def _missed_drift(fits: Sequence[Fit], best: Fit) -> Floats:
    """The best one's drift in standard errors, for each fit whose forecast levels off.

    A gentle slope adds little to the errors of a few steps, however sure it is.
    """
    drift = abs(best.t_ratio(MEAN)) if best.constant and best.model.differences else 0.0
    return drift * np.array([len(fit.model.differences) + fit.constant < 2 for fit in fits])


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
