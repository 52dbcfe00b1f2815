"""Polynomials in the backshift operator B, in ascending powers: 1 - 0.7B is [1, -0.7]."""

import math
from collections.abc import Iterable, Sequence
from functools import reduce

import numpy as np
import scipy
from numpy.typing import NDArray
from scipy.linalg.lapack import dtbtrs

from analytics.core.arrays import Floats

ROUNDING_MARGIN = 1e-9
"""A margin for `is_stable`: a root that only rounding keeps off the unit circle is on it."""
# Up to this many values, and entries in the band, a banded solve is quicker than `lfilter`.
_BANDED_VALUES = 4_000
_BANDED_ENTRIES = 250_000


def multiply(polynomials: Iterable[Floats]) -> Floats:
    """The product of polynomials in B."""
    return reduce(np.convolve, polynomials, np.ones(1))


def difference_polynomial(lags: Iterable[int]) -> Floats:
    """The product of 1 - B^lag over the lags."""
    return multiply(np.r_[1.0, np.zeros(lag - 1), -1.0] for lag in lags)


def difference(values: Floats, lags: Sequence[int]) -> Floats:
    """The values differenced at each lag, without the start-up rows."""
    for lag in lags:
        values = values[lag:] - values[:-lag]
    return values


def impulse_response(numerator: Floats, denominator: Floats, length: int) -> Floats:
    """The first weights of numerator(B) / denominator(B): the psi weights for (ma, ar)."""
    weights = np.zeros(length)
    weights[: len(numerator)] = numerator[:length]
    return divided_by(weights, denominator)


def divided_by(values: Floats, polynomial: Floats) -> Floats:
    """Filter each column by 1 / polynomial(B), from a start of zeros. It must lead with 1."""
    if len(polynomial) == 1 or not values.size:
        return values
    if values.size <= _BANDED_VALUES and len(values) * len(polynomial) <= _BANDED_ENTRIES:
        return banded_quotient(values, polynomial)
    return scipy.signal.lfilter([1.0], polynomial, values, axis=0)


def banded_quotient(values: Floats, polynomial: Floats, backwards: bool = False) -> Floats:
    """Filter by 1 / polynomial(B), or backwards in time, by solving a banded triangular system.

    On a short series `lfilter` takes longer to set up than to run, and far longer to import.
    """
    band = polynomial[None].repeat(len(values), axis=0).T
    return dtbtrs(band, values, b"L", b"T" if backwards else b"N", b"U")[0]


def is_stable(polynomial: Floats, radius: float = 1.0, margin: float = 0.0) -> bool:
    """Whether every inverse root is smaller than `radius`.

    It is so exactly when every partial lies within ±1. `margin` keeps them that far inside.
    """
    if radius != 1.0:
        polynomial = damped(polynomial, 1 / radius)
    if sum(map(abs, polynomial.tolist())) < 2 - margin:
        return True
    partials = partials_of(polynomial)
    return partials is not None and max(map(abs, partials)) < 1 - margin


def inverse_roots(polynomial: Floats) -> NDArray[np.complex128]:
    """The reciprocals of the roots: inside the unit circle for a stable factor."""
    if len(polynomial) == 2:
        return -polynomial[1:].astype(complex)
    companion = np.eye(len(polynomial) - 1, k=-1)
    companion[0] = -polynomial[1:]
    return np.linalg.eigvals(companion).astype(complex)


def partials_of(polynomial: Floats) -> list[float] | None:
    """The partial autocorrelations of the autoregression, or None if it is not stationary."""
    terms = -polynomial[1:]
    partials = []
    while len(terms):
        last = float(terms[-1])
        if not abs(last) < 1:
            return None
        partials.append(last)
        terms = (terms[:-1] + last * terms[-2::-1]) / (1 - last * last)
    return partials[::-1]


def damped(polynomial: Floats, ratio: float) -> Floats:
    """The polynomial whose inverse roots are `ratio` times as large."""
    return polynomial * ratio ** np.arange(len(polynomial))


def reflected(polynomial: Floats) -> Floats:
    """The invertible MA factor with the same autocorrelations."""
    roots = inverse_roots(polynomial)
    outside = np.abs(roots) > 1
    roots[outside] = 1 / roots[outside].conj()
    return np.asarray(np.poly(roots).real, float)


def log_variance(polynomial: Floats) -> float:
    """The log variance of the autoregression, which grows without limit at the boundary."""
    partials = partials_of(polynomial)
    return math.inf if partials is None else -sum(math.log1p(-r * r) for r in partials)
