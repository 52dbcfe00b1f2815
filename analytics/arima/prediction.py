"""Forecasts from a fitted model, exact for a finite sample with gaps.

The model is φ(B) δ(B) u = z, with z a moving average. The first future values of z, and the
gaps that the recursion reaches back to, are predicted from the data by generalised least
squares. The recursion carries those predictions and their errors forward. As in R, the
standard errors take the coefficients as known.
"""

from collections.abc import Mapping

import numpy as np
from scipy.linalg import toeplitz

from analytics.arima.estimation.parameters import ParameterSpace
from analytics.arima.fitting import MEAN, Fit
from analytics.arima.likelihood.banded import (
    BorderedCovariance,
    covariance_band,
    effects_on_filtered,
)
from analytics.arima.likelihood.filters import Arma
from analytics.arima.likelihood.gaps import estimable_gaps, gap_effects
from analytics.arima.likelihood.sample import less_regression
from analytics.arima.model import Model
from analytics.core.arrays import Floats
from analytics.core.errors import InputError
from analytics.core.gaps import interpolate
from analytics.core.polynomials import difference, impulse_response

# Of a longer history only the end is used: the rest no longer bears on the future.
_HISTORY_CELLS = 3_000_000
_MAX_REACH = 1500


def forecast(
    fit: Fit, horizon: int, future_regressors: Mapping[str, Floats] | None = None
) -> tuple[Floats, Floats]:
    """The mean and the standard error of each of the next `horizon` values.

    `future_regressors` holds each regressor's values at those times.
    """
    future = _future_values(fit, horizon, future_regressors or {})
    errors = less_regression(fit.values, fit.regressors, fit.coefficients)
    last = np.flatnonzero(~np.isnan(errors))[-1]
    skipped = len(errors) - 1 - last
    mean, variance = _project(fit, errors[: last + 1], skipped + horizon)
    regression = -less_regression(np.zeros(horizon), future, fit.coefficients)
    return mean[skipped:] + regression, np.sqrt(fit.sigma2 * variance[skipped:])


def _future_values(fit: Fit, horizon: int, given: Mapping[str, Floats]) -> dict[str, Floats]:
    if horizon < 1:
        raise InputError("The horizon must be at least 1.", "horizon")
    future = {name: np.asarray(given.get(name, ()), float)[:horizon] for name in fit.regressors}
    for name, column in future.items():
        if (known := np.count_nonzero(np.isfinite(column))) < horizon:
            raise InputError(
                f"The regressor '{name}' has {known} of the {horizon} future values that the "
                "forecast needs. Supply them, or shorten the horizon.",
                "horizon",
            )
    return future


def _project(fit: Fit, errors: Floats, horizon: int) -> tuple[Floats, Floats]:
    """The mean of the regression's future errors, and their variance over that of the shocks."""
    model = fit.model
    factors = [factor.polynomial(fit.coefficients) for factor in model.factors]
    arma = ParameterSpace(model, {}).arma(factors)
    recursion = np.convolve(fit.polynomials[0], model.difference_polynomial)
    history = _recent(errors, model, arma)
    level = np.nanmean(history) if model.differences else 0.0
    extended = np.concatenate((interpolate(history) - level, np.zeros(horizon)))
    differenced = difference(extended, model.differences) - fit.coefficients.get(MEAN, 0.0)
    filtered = arma.times_ar(differenced)

    reach = min(horizon, max(arma.degree, len(recursion) - 1))
    predicted, covariance = _predict_forcing(filtered[:-horizon], history, model, arma, reach)
    forcing = -filtered[-horizon:]
    forcing[:reach] += predicted
    carry = impulse_response(np.ones(1), recursion, horizon)
    variance = np.cumsum(impulse_response(arma.ma, recursion, horizon) ** 2)
    mean = level + impulse_response(forcing, recursion, horizon)
    return mean, variance + _carried_variance(carry, covariance)


def _recent(errors: Floats, model: Model, arma: Arma) -> Floats:
    span = arma.degree + sum(model.differences)
    if arma.degree > _MAX_REACH:
        raise InputError(
            f"{model} reaches back {arma.degree:,} steps, and a forecast can use {_MAX_REACH:,}. "
            "Use lower seasonal orders.",
            "model",
        )
    recent = errors[-max(_HISTORY_CELLS // (span + 10), 3 * span) :]
    recent = recent[np.flatnonzero(~np.isnan(recent))[0] :]
    if np.count_nonzero(~np.isnan(recent)) <= sum(model.differences):
        raise InputError(
            "The end of the series is nearly all gaps, which leaves too little to forecast from. "
            "End the range before the long gap.",
            "end",
        )
    return recent


def _predict_forcing(
    filtered: Floats, history: Floats, model: Model, arma: Arma, reach: int
) -> tuple[Floats, Floats]:
    """What the past adds to the next `reach` steps of the recursion, and its error covariance."""
    n = len(filtered)
    band = covariance_band(arma, n + reach)
    links = _covariances(band, np.arange(n)[-arma.degree :], n + np.arange(reach))
    links = np.vstack((np.zeros((n - len(links), reach)), links))
    past_effects = None
    if len(gaps := estimable_gaps(np.isnan(history), model.differences)):
        effects = effects_on_filtered(
            arma, gap_effects(gaps, model.difference_polynomial, n + reach)
        )
        past_effects = effects[:n]
        links = np.vstack((links, effects[n:].toarray().T))
    weights = BorderedCovariance(band[:, :n], past_effects).solve(links)
    ahead = n + np.arange(reach)
    new_shocks = toeplitz(impulse_response(arma.ma, np.ones(1), reach), np.zeros(reach))
    prior = _covariances(band, ahead, ahead) - new_shocks @ new_shocks.T
    return filtered @ weights[:n], prior - links.T @ weights


def _covariances(band: Floats, rows: np.ndarray, columns: np.ndarray) -> Floats:
    """A block of the covariance matrix that `band` stores."""
    lags = np.abs(rows[:, None] - columns)
    entries = band[np.minimum(lags, len(band) - 1), np.minimum(rows[:, None], columns)]
    return np.where(lags < len(band), entries, 0.0)


def _carried_variance(carry: Floats, covariance: Floats) -> Floats:
    """The variance at each step that is due to errors in the first steps' forcing."""
    reach = len(covariance)
    padded = np.concatenate((np.zeros(reach - 1), carry))
    loadings = np.lib.stride_tricks.sliding_window_view(padded, reach)[:, ::-1]
    blocks = np.array_split(loadings, 1 + loadings.size // _HISTORY_CELLS)
    variance = np.concatenate([((block @ covariance) * block).sum(axis=1) for block in blocks])
    return np.maximum(variance, 0.0)
