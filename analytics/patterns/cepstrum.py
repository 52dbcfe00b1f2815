"""Fitting many small ARMA models at once to a cepstrum.

The cepstrum c is the series of log psi(B). The logarithm turns a product of factors into a sum,
in which a seasonal factor touches only the seasonal lags. Sample values have independent errors
of variance 1/n, so n times a sum of squared errors is, in large samples, a deviance.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.polynomials import divided_by

Order = tuple[int, int]
"""An ARMA order (p, q), each at most 2."""

# Each factor is held by its two partials, which this bound keeps stationary and invertible.
MAX_PARTIAL = 0.995
# The most Levenberg-Marquardt steps. Few are allowed, since these fits only choose the orders.
MAX_STEPS = 10
# Keeps the two roots of a factor apart, since the slopes divide by their difference.
NUDGE = 1e-10j
# The search stops once no partial moves by this much, which is well below sampling error.
STEP_TOLERANCE = 1e-3
_IDENTITY = np.eye(4)
_SIGNS = np.array([1.0, -1, 1, -1])


@dataclass(frozen=True, eq=False)
class Component:
    """A regular or a seasonal ARMA component, with its polynomials in steps of its own."""

    order: Order
    partials: Floats
    """The factors' partials: two for AR, then two for MA, and zero beyond the order."""

    @property
    def size(self) -> int:
        """The number of coefficients."""
        return sum(self.order)

    @cached_property
    def ar(self) -> Floats:
        return _factor(*self.partials[:2].tolist())[: self.order[0] + 1]

    @cached_property
    def ma(self) -> Floats:
        return _factor(*self.partials[2:].tolist())[: self.order[1] + 1]

    def at_period(self, period: int) -> tuple[Floats, Floats]:
        """The AR and MA polynomials in single steps, for a season of this length."""
        season = np.eye(1, period)[0]
        ar, ma = (np.append(np.kron(terms[:-1], season), terms[-1]) for terms in (self.ar, self.ma))
        return ar, ma

    def cepstrum(self, lags: int) -> Floats:
        return _cepstra(_root_powers(self.partials, lags)) if self.size else np.zeros(lags)

    def __str__(self) -> str:
        return name_order(self.order)


def name_order(order: Order) -> str:
    p, q = order
    if p and q:
        return f"ARMA({p},{q})"
    return f"AR({p})" if p else f"MA({q})" if q else "white noise"


def ar_cepstrum(ar: Floats) -> Floats:
    """The cepstrum of an autoregression, at lags 1 to its order."""
    lags = np.arange(len(ar))
    return -divided_by(lags * ar, ar)[1:] / lags[1:]


def fit_components(
    orders: Sequence[Order], targets: Floats, weights: Floats | float = 1.0
) -> list[Component]:
    """Fit each order by weighted least squares, to one target or to a row of its own.

    This is Levenberg-Marquardt on all the orders together: it runs at every change of a setting,
    and a call to SciPy for each would take ten times as long.
    """
    free = np.array([[p > 0, p > 1, q > 0, q > 1] for p, q in orders])
    targets = np.broadcast_to(targets, (len(orders), targets.shape[-1]))
    weights = np.broadcast_to(weights, targets.shape)
    signs = (free * [1, 1, -1, -1])[..., None] * weights[:, None]

    def evaluate(partials: Floats) -> tuple[Floats, Floats]:
        powers = _root_powers(partials, targets.shape[1])
        return (targets - _cepstra(powers)) * weights, _slopes(partials, powers) * signs

    partials = _starts(targets, free)
    errors, slopes = evaluate(partials)
    damping = np.full(len(orders), 1e-2)
    for _ in range(MAX_STEPS):
        curvature = slopes @ slopes.mT + damping[:, None, None] * _IDENTITY
        step = np.linalg.solve(curvature, slopes @ errors[..., None])[..., 0]
        trial = np.minimum(np.maximum(partials + step, -MAX_PARTIAL), MAX_PARTIAL)
        if np.abs(trial - partials).max() < STEP_TOLERANCE:
            break
        trial_errors, trial_slopes = evaluate(trial)
        better = np.vecdot(trial_errors, trial_errors) < np.vecdot(errors, errors)
        np.copyto(partials, trial, where=better[:, None])
        np.copyto(errors, trial_errors, where=better[:, None])
        np.copyto(slopes, trial_slopes, where=better[:, None, None])
        damping *= np.where(better, 0.3, 10)
    return [Component(order, row) for order, row in zip(orders, partials, strict=True)]


def _factor(first: float, second: float) -> Floats:
    """The polynomial that has these two partials."""
    return np.array([1.0, -(first - second * first), -second])


def _starts(targets: Floats, free: np.ndarray) -> Floats:
    """Starting partials that match the cepstrum at lag 1.

    A mixed model takes its AR root from the decay between lags 1 and 2.
    """
    first = targets[:, 0]
    second = targets[:, 1] if targets.shape[1] > 1 else np.zeros_like(first)
    has_ar, has_ma = free[:, 0], free[:, 2]
    # For roots a and m, c1 = a - m and c2 = (a² - m²) / 2.
    middle = second * first / (first**2 + 0.01)
    starts = np.zeros(free.shape)
    starts[:, 0] = np.where(has_ma, middle + first / 2, first)
    starts[:, 2] = np.where(has_ar, middle - first / 2, -first)
    return np.clip(starts, -0.85, 0.85) * free


def _root_powers(partials: Floats, lags: int) -> np.ndarray:
    return np.repeat(_inverse_roots(partials)[..., None], lags, axis=-1).cumprod(axis=-1)


def _cepstra(powers: np.ndarray) -> Floats:
    """The cepstrum at lag k: the summed k-th powers of inverse AR roots, less MA ones, over k."""
    return _SIGNS @ powers.real / np.arange(1, powers.shape[-1] + 1)


def _slopes(partials: Floats, powers: np.ndarray) -> Floats:
    """The derivatives of each factor's cepstrum with respect to its two partials.

    At lag k, the derivative with respect to coefficient j is the psi weight k - j.
    """
    differences = powers[:, :2] - powers[:, 2:]
    psi = (differences / differences[..., :1]).real
    slopes = np.empty(powers.shape)
    slopes[:, 0::2] = psi * (1 - partials[:, 1::2, None])
    slopes[:, 1::2] = psi * -partials[:, 0::2, None]
    slopes[:, 1::2, 1:] += psi[..., :-1]
    return slopes


def _inverse_roots(partials: Floats) -> np.ndarray:
    """The inverse roots of factors given by pairs of partials: the larger, then the smaller."""
    second = partials[..., 1::2]
    half = partials[..., 0::2] * (1 - second) / 2
    spread = np.sqrt(half * half + second + NUDGE)
    return np.concatenate([half + spread, half - spread], axis=-1)
