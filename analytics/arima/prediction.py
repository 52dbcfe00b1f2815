"""Forecasts from a fitted model, exact for a finite sample with gaps.

The model is φ(B) δ(B) u = z, with z a moving average. The first future values of z, and the
gaps that the recursion reaches back to, are predicted from the data by generalised least
squares. The recursion carries those predictions and their errors forward.

As in R, the errors take the coefficients as known, unless they are asked to allow for the
estimation. They then have the delta method's extra term, the unbiased variance and Student's t.
That is exact for a regression with independent errors, such as a mean or a walk with drift.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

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
from analytics.arima.transfers import filtered
from analytics.core.arrays import Floats
from analytics.core.effort import meter
from analytics.core.errors import InputError
from analytics.core.formatting import counted
from analytics.core.gaps import interpolate
from analytics.core.polynomials import difference, divided_by, impulse_response, is_stable

# The most entries in the history's banded covariance. Of a longer history only the end is used: the
# rest no longer bears on the future.
_HISTORY_CELLS = 3_000_000
# The longest lag that a forecast can use, since its matrices are square in that lag.
_MAX_REACH = 1500
# The nominal seconds for each entry of the history's covariance.
_CELL_SECONDS = 1e-7
# Roughly how many recursions go into a forecast, for the estimate of its cost.
_USUAL_RECURSIONS = 5
# The step of a numerical derivative, in standard errors.
_NUDGE = 1e-4


@dataclass(frozen=True, eq=False)
class Prediction:
    """The mean of each step ahead, and the three independent parts of its error.

    New shocks act through the psi weights in `response`. Errors of covariance `forcing` in the
    recursion's first steps act through `carry`. Both filters start at the last value seen.
    `estimation` has a column for each independent error in the coefficients or the regressors.
    All three are in units of `sigma`, which is estimated on `df` degrees of freedom.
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
        """The covariance matrix of the errors at the steps ahead, in units of `sigma` squared."""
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
    """Predict the next `horizon` values, given each regressor's in `future_regressors`."""
    given = _future_values(fit, horizon, future_regressors or {})
    future = _filtered_regressors(fit, given)[1]
    names = list(fit.regressors) if estimated else []
    recursion = _Recursion.of(fit, horizon, names)
    ahead, by_mean, *by_regressor = recursion.ahead()[-horizon:].T
    prediction = Prediction(
        ahead - less_regression(np.zeros(horizon), future, fit.coefficients),
        impulse_response(recursion.arma.ma, recursion.polynomial, recursion.steps),
        impulse_response(np.ones(1), recursion.polynomial, recursion.steps),
        recursion.forcing(),
        np.zeros((horizon, 0)),
        math.sqrt(fit.sigma2),
    )
    if not estimated or not fit.sigma2:
        return prediction
    slopes = {name: future[name] + slope for name, slope in zip(names, by_regressor, strict=True)}
    slopes |= {MEAN: by_mean} | {name: _slope(fit, name, ahead) for name in fit.model.names}
    rates = (name for transfer in fit.transfers for name in transfer.rates)
    slopes |= {name: _rate_slope(fit, name, given, prediction.mean) for name in rates}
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
    given = {**given, **{name: np.zeros(horizon) for one in fit.transfers for name in one.starts}}
    future = {name: np.asarray(given.get(name, ()), float)[:horizon] for name in fit.regressors}
    for name, column in future.items():
        if (known := np.count_nonzero(np.isfinite(column))) < horizon:
            raise InputError(
                f"The regressor '{name}' has {known} of the {counted(horizon, 'future value')} "
                "that the forecast needs. Supply them, or shorten the horizon.",
                "horizon",
            )
    return future


def _filtered_regressors(
    fit: Fit, given: dict[str, Floats]
) -> tuple[dict[str, Floats], dict[str, Floats]]:
    """The regressors' past and future, once they have passed through the fit's denominators."""
    if not fit.transfers:
        return fit.regressors, given
    inputs = {name: np.r_[fit.inputs[name], ahead] for name, ahead in given.items()}
    whole, n = filtered(inputs, fit.transfers, fit.coefficients).items(), len(fit.values)
    return {name: x[:n] for name, x in whole}, {name: x[n:] for name, x in whole}


@dataclass(frozen=True, eq=False)
class _Recursion:
    """A fit's history, filtered by its recursion, which runs on for `steps` past the last value.

    A forecast is linear in the history, so its derivative in the mean, or in a regressor's
    coefficient, is the forecast of one more column. The first column is the series' own.
    """

    fit: Fit
    arma: Arma
    history: Floats
    level: Floats
    filtered: Floats
    steps: int

    @classmethod
    def of(cls, fit: Fit, horizon: int, regressors: Sequence[str] = ()) -> Self:
        model, mean = fit.model, fit.coefficients.get(MEAN, 0.0)
        factors = [factor.polynomial(fit.coefficients) for factor in model.factors]
        arma = ParameterSpace(model, {}).arma(factors)
        errors = less_regression(fit.values, fit.regressors, fit.coefficients)
        stop = np.flatnonzero(~np.isnan(errors))[-1] + 1
        history, steps = _recent(errors[:stop], model, arma), len(errors) - stop + horizon
        gaps, start = np.isnan(history), stop - len(history)
        seconds = _CELL_SECONDS * len(history) * (arma.degree + sum(model.differences) + 10)
        meter().expect(_USUAL_RECURSIONS * seconds)
        meter().spend(seconds)
        inputs = (-fit.regressors[name][start:stop] for name in regressors)
        columns = [history, np.zeros(len(history)), *inputs]
        past = np.column_stack([interpolate(np.where(gaps, np.nan, column)) for column in columns])
        level = past.mean(axis=0) * bool(model.differences)
        extended = np.vstack((past - level, np.zeros((steps, len(columns)))))
        constants = np.r_[mean, 1.0, np.zeros(len(regressors))]
        filtered = arma.times_ar(difference(extended, model.differences) - constants)
        return cls(fit, arma, history, level, filtered, steps)

    @cached_property
    def polynomial(self) -> Floats:
        return np.convolve(self.fit.polynomials[0], self.fit.model.difference_polynomial)

    @property
    def reach(self) -> int:
        """The number of steps ahead to which the past adds something."""
        return min(self.steps, max(self.arma.degree, len(self.polynomial) - 1))

    def ahead(self) -> Floats:
        """The forecast of each column."""
        _, past, links = self._covariances
        seen, forcing = self.filtered[: -self.steps], -self.filtered[-self.steps :]
        forcing[: self.reach] += links.T @ past.solve(seen)
        return self.level + divided_by(forcing, self.polynomial)

    def forcing(self) -> Floats:
        """The covariance of the errors in what the past adds to the first steps ahead."""
        band, past, links = self._covariances
        ahead = len(self.filtered) - self.steps + np.arange(self.reach)
        shocks = impulse_response(self.arma.ma, np.ones(1), self.reach)
        new_shocks = toeplitz(shocks, np.zeros(self.reach))
        return _block(band, ahead, ahead) - new_shocks @ new_shocks.T - links.T @ past.solve(links)

    @cached_property
    def _covariances(self) -> tuple[Floats, BorderedCovariance, Floats]:
        """Three covariances of z: its whole band, the past's, and the past's with the future."""
        arma, model, reach = self.arma, self.fit.model, self.reach
        n = len(self.filtered) - self.steps
        band = covariance_band(arma, n + reach)
        links = _block(band, np.arange(n)[-arma.degree :], n + np.arange(reach))
        links = np.vstack((np.zeros((n - len(links), reach)), links))
        past_effects = None
        if len(gaps := estimable_gaps(np.isnan(self.history), model.differences)):
            effects = effects_on_filtered(
                arma, gap_effects(gaps, model.difference_polynomial, n + reach)
            )
            past_effects = effects[:n]
            links = np.vstack((links, effects[n:].toarray().T))
        return band, BorderedCovariance(band[:, :n], past_effects), links


def _slope(fit: Fit, name: str, mean: Floats) -> Floats:
    """The forecast's derivative in an ARMA coefficient, from a side where the model is stable."""
    error, horizon = fit.std_errors[name], len(mean)
    for step in (_NUDGE * error, -_NUDGE * error) if error > 0 else ():
        moved = replace(fit, coefficients=fit.coefficients | {name: fit.coefficients[name] + step})
        if is_stable(moved.polynomials[0]):
            return (_Recursion.of(moved, horizon).ahead()[-horizon:, 0] - mean) / step
    return np.zeros(horizon)


def _rate_slope(fit: Fit, name: str, given: dict[str, Floats], mean: Floats) -> Floats:
    """The forecast's derivative in a coefficient of a denominator."""
    if not (step := _NUDGE * fit.std_errors[name]) > 0:
        return np.zeros(len(mean))
    moved = replace(fit, coefficients=fit.coefficients | {name: fit.coefficients[name] + step})
    moved = replace(moved, regressors=_filtered_regressors(moved, given)[0])
    return (predict(moved, len(mean), given).mean - mean) / step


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


def _block(band: Floats, rows: np.ndarray, columns: np.ndarray) -> Floats:
    """A block of the covariance matrix that `band` stores."""
    lags = np.abs(rows[:, None] - columns)
    entries = band[np.minimum(lags, len(band) - 1), np.minimum(rows[:, None], columns)]
    return np.where(lags < len(band), entries, 0.0)
