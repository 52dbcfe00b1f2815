"""Where a factor's roots lie. Polynomials are in ascending powers, with a leading 1."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from analytics.core.arrays import Floats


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


def is_stable(polynomial: Floats, radius: float = 1.0) -> bool:
    """Whether every inverse root is smaller than `radius`."""
    if radius != 1.0:
        polynomial = damped(polynomial, 1 / radius)
    return sum(map(abs, polynomial.tolist())) < 2 or partials_of(polynomial) is not None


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


def levinson_stages(partials: Sequence[float]) -> list[list[float]]:
    """The AR coefficients of each order from 0, given the partial autocorrelations."""
    stages: list[list[float]] = [[]]
    for partial in partials:
        last = stages[-1]
        stages.append([a - partial * b for a, b in zip(last, last[::-1], strict=True)] + [partial])
    return stages


def slope_in_partials(partials: Sequence[float], slope: list[float]) -> list[float]:
    """A gradient in the AR coefficients, carried back to the partial autocorrelations."""
    carried = []
    for partial, earlier in zip(partials[::-1], levinson_stages(partials[:-1])[::-1], strict=True):
        *slope, own = slope
        carried.append(own - sum(s * a for s, a in zip(slope, earlier[::-1], strict=True)))
        slope = [a - partial * b for a, b in zip(slope, slope[::-1], strict=True)]
    return carried[::-1]
