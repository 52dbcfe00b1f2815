"""Forecasts from a fitted model, exact for a finite sample with gaps.

The model is φ(B) δ(B) u = z, with z a moving average. The first future values of z, and the
gaps that the recursion reaches back to, are predicted from the data by generalised least
squares. The recursion carries those predictions and their errors forward.

As in R, the errors take the coefficients as known, unless they are asked to allow for the
estimation. They then have the delta method's extra term, the unbiased variance and Student's t.
That is exact for a regression with independent errors, such as a mean or a walk with drift.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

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
from analytics.core.polynomials import difference, divided_by, impulse_response, is_stable

# Of a longer history only the end is used: the rest no longer bears on the future.
_HISTORY_CELLS = 3_000_000
_MAX_REACH = 1500
# The step of a numerical derivative, in standard errors.
_NUDGE = 1e-4


@dataclass(frozen=True, eq=False)
class Prediction:
    """The mean of each step ahead, and the three independent parts of its error.

    New shocks act through the psi weights in `response`. Errors of covariance `forcing` in the
    recursion's first steps act through `carry`. Both filters start at the last value seen.
    `estimation` has a column for each independent error in the coefficients. All three are in
    units of `sigma`, which is estimated on `df` degrees of freedom.
    """

    mean: Floats
    response: Floats
    carry: Floats
    forcing: Floats
    estimation: Floats
    sigma: float
    df: float = math.inf

    @property
    def se(self) -> Floats:
        steps, carried = len(self.mean), self._lagged(self.carry, len(self.forcing))
        blocks = np.array_split(carried, 1 + carried.size // _HISTORY_CELLS)
        past = np.concatenate([((block @ self.forcing) * block).sum(axis=1) for block in blocks])
        variance = np.cumsum(self.response**2)[-steps:] + np.maximum(past, 0.0)
        return self.sigma * np.sqrt(variance + (self.estimation**2).sum(axis=1))

    def covariance(self) -> Floats:
        """Of the errors at every two steps, in units of `sigma` squared."""
        shocks = self._lagged(self.response, len(self.response))
        independent = np.hstack((shocks, self.estimation))
        carried = self._lagged(self.carry, len(self.forcing))
        return independent @ independent.T + carried @ self.forcing @ carried.T

    def _lagged(self, weights: Floats, inputs: int) -> Floats:
        """The effect on each step ahead (rows) of a filter's first inputs (columns)."""
        padded = np.concatenate((np.zeros(inputs - 1), weights))
        return np.lib.stride_tricks.sliding_window_view(padded, inputs)[-len(self.mean) :, ::-1]


def predict(
    fit: Fit,
    horizon: int,
    future_regressors: Mapping[str, Floats] | None = None,
    *,
    estimated: bool = False,
) -> Prediction:
    """The next `horizon` values. `future_regressors` holds each regressor's at those times."""
    future = _future_values(fit, horizon, future_regressors or {})
    prediction, slopes = _predict(fit, horizon, future, with_slopes=estimated)
    if not estimated or not fit.sigma2:
        return prediction
    for name in fit.model.names:
        slopes[name] = _slope(fit, name, future, prediction.mean)
    gradient = np.array([slopes[name] for name in fit.coefficients]).reshape(-1, horizon).T
    df = fit.n - (fit.parameters - 1)
    return replace(
        prediction,
        estimation=gradient @ fit.spread / prediction.sigma,
        sigma=prediction.sigma * math.sqrt(fit.n / df),
        df=df,
    )


def forecast(
    fit: Fit, horizon: int, future_regressors: Mapping[str, Floats] | None = None
) -> tuple[Floats, Floats]:
    """The mean and the standard error of each step, with the coefficients taken as known."""
    prediction = predict(fit, horizon, future_regressors)
    return prediction.mean, prediction.se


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


def _predict(
    fit: Fit, horizon: int, future: Mapping[str, Floats], *, with_slopes: bool = False
) -> tuple[Prediction, dict[str, Floats]]:
    """With the forecast's derivative in the mean and in each regressor's coefficient, if wanted.

    A forecast is linear in the history, so each derivative is the forecast of one more column.
    """
    model, mean = fit.model, fit.coefficients.get(MEAN, 0.0)
    factors = [factor.polynomial(fit.coefficients) for factor in model.factors]
    arma = ParameterSpace(model, {}).arma(factors)
    errors = less_regression(fit.values, fit.regressors, fit.coefficients)
    stop = np.flatnonzero(~np.isnan(errors))[-1] + 1
    history, steps = _recent(errors[:stop], model, arma), len(errors) - stop + horizon
    names = list(fit.regressors) * with_slopes
    gaps, start = np.isnan(history), stop - len(history)
    columns = [history, np.zeros(len(history)), *(-fit.regressors[x][start:stop] for x in names)]
    past = np.column_stack([interpolate(np.where(gaps, np.nan, column)) for column in columns])
    level = past.mean(axis=0) * bool(model.differences)
    extended = np.vstack((past - level, np.zeros((steps, len(columns)))))
    constants = np.r_[mean, 1.0, np.zeros(len(names))]
    filtered = arma.times_ar(difference(extended, model.differences) - constants)

    recursion = np.convolve(fit.polynomials[0], model.difference_polynomial)
    reach = min(steps, max(arma.degree, len(recursion) - 1))
    predicted, covariance = _predict_forcing(filtered[:-steps], history, model, arma, reach)
    forcing = -filtered[-steps:]
    forcing[:reach] += predicted
    ahead, by_mean, *by_regressor = (level + divided_by(forcing, recursion))[-horizon:].T
    prediction = Prediction(
        ahead - less_regression(np.zeros(horizon), future, fit.coefficients),
        impulse_response(arma.ma, recursion, steps),
        impulse_response(np.ones(1), recursion, steps),
        covariance,
        np.zeros((horizon, 0)),
        math.sqrt(fit.sigma2),
    )
    slopes = {name: future[name] + slope for name, slope in zip(names, by_regressor, strict=True)}
    return prediction, {MEAN: by_mean, **slopes}


def _slope(fit: Fit, name: str, future: Mapping[str, Floats], mean: Floats) -> Floats:
    """The forecast's derivative in an ARMA coefficient, from a side where the model is stable."""
    error = fit.std_errors[name]
    for step in (_NUDGE * error, -_NUDGE * error) if error > 0 else ():
        moved = replace(fit, coefficients=fit.coefficients | {name: fit.coefficients[name] + step})
        if is_stable(moved.polynomials[0]):
            return (_predict(moved, len(mean), future)[0].mean - mean) / step
    return np.zeros(len(mean))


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
    return weights[:n].T @ filtered, prior - links.T @ weights


def _covariances(band: Floats, rows: np.ndarray, columns: np.ndarray) -> Floats:
    """A block of the covariance matrix that `band` stores."""
    lags = np.abs(rows[:, None] - columns)
    entries = band[np.minimum(lags, len(band) - 1), np.minimum(rows[:, None], columns)]
    return np.where(lags < len(band), entries, 0.0)
