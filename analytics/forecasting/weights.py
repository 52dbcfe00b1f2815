"""What share of an average each model has earned.

A model is judged by the errors that it would have made within the sample, one to many steps ahead,
since two that fit alike at one step may differ widely further on. In a short series such errors are
weak evidence, so a share falls only as the error grows. It falls to nothing once the evidence is
plain. The rule was tuned on the M1 competition and on simulations.
"""

from collections.abc import Sequence

import numpy as np
from scipy import special

from analytics.arima.fitting import Fit
from analytics.core.arrays import Floats
from analytics.core.polynomials import impulse_response

_FEWEST_STEPS, _MOST_STEPS, _POINTS_PER_STEP = 8, 200, 20
# In logs of the ratio of mean squared errors: what is never held against a model, and the most that
# is, so that a few points cannot condemn one however badly it does.
_TOLERATED, _MOST_HELD = 0.4, 1.0
# Against this much evidence, of errors and of deviance, a model keeps about a third of its share.
_PLAIN_ERRORS, _PLAIN_DEVIANCE = 9.0, 15.0
_LEAST_SHARE = 0.02


def weighed(fits: Sequence[Fit], period: int | None) -> dict[Fit, float]:
    """The fits that earn a share, in their order. The first is the likeliest.

    They are of one series. The shares add up to 1, and do not depend on the horizon.
    """
    residuals = np.array([fit.residuals for fit in fits])
    residuals = residuals[:, ~np.isnan(residuals).any(axis=0)]
    n, leader = residuals.shape[1], fits[0]
    if len(fits) == 1 or not residuals.any(axis=1).all():
        return {leader: 1.0}
    usual = max(_FEWEST_STEPS, period or 0, n // _POINTS_PER_STEP)
    steps = max(min(usual, n // 4, _MOST_STEPS), 1)
    responses = [_response(fit, steps) for fit in fits]
    errors = np.array(list(map(_log_error, residuals / np.abs(residuals).max(), responses)))
    excess = np.clip(errors - errors.min() - _TOLERATED, 0, _MOST_HELD)
    evidence = excess * n / _overlap(responses[errors.argmin()]) / _PLAIN_ERRORS
    # A cycle that the others lack shows in the likelihood, and far ahead all do about as well.
    if not leader.model.differences:
        deviances = np.array([-2 * fit.loglik / fit.n for fit in fits])
        evidence = np.maximum(evidence, n * (deviances - deviances[0]) / _PLAIN_DEVIANCE)
    shares = special.softmax(-errors / 2 - evidence**4)
    shares[shares < _LEAST_SHARE] = 0
    return {fit: float(x / shares.sum()) for fit, x in zip(fits, shares, strict=True) if x}


def _response(fit: Fit, steps: int) -> Floats:
    ar, ma = fit.polynomials
    return impulse_response(ma, np.convolve(ar, fit.model.difference_polynomial), steps)


def _log_error(residuals: Floats, response: Floats) -> float:
    """The log of the mean squared error at each step ahead, averaged over the steps."""
    errors, logs = np.zeros(len(residuals)), []
    for lag, weight in enumerate(response):
        errors[lag:] += weight * residuals[: len(residuals) - lag]
        logs.append(np.log(np.mean(errors[lag:] ** 2)))
    return float(np.mean(logs))


def _overlap(response: Floats) -> float:
    """How many neighbouring errors, at the last step, tell as much as one independent error."""
    covariances = np.correlate(response, response, "full")
    return float(np.sum(covariances**2) / covariances.max() ** 2)
