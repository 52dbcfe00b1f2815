"""Seeded simulations of a process."""

import numpy as np
from scipy.signal import lfilter

from analytics.core.arrays import Floats
from analytics.core.polynomials import difference_polynomial
from analytics.core.series import Series
from analytics.lab.process import Process
from analytics.settings.lab import LabOptions

# The values discarded at the start, so that even a persistent process forgets its start from zero.
BURN_IN = 20_000
# An explosive series is cut here, long before it would overflow.
LARGEST = 1e12


def simulation_of(options: LabOptions) -> Series:
    """The lab's simulated series."""
    values = simulate(Process.from_lab(options), options.lab_length, options.lab_seed)
    return Series("simulated", values)


def simulate(process: Process, length: int, seed: int) -> Floats:
    """Simulate a path with normal shocks. It is shorter than `length` only if it explodes.

    The shocks depend on the seed alone, so the path changes smoothly with the coefficients and
    a longer one begins with the shorter. NumPy's legacy generator is used because its stream is
    frozen, which lets a link show the same path for ever.
    """
    values = np.random.RandomState(seed).standard_normal(BURN_IN + length)
    unstable = [factor for factor in process.unstable if factor.kind == "ar"]
    for factor in process.model.factors:
        if factor not in unstable:
            polynomial = factor.polynomial(process.coefficients)
            values = _filtered(values, polynomial, recursive=factor.kind == "ar")
    # Unstable factors and differences have no steady state, so they start from zero after the
    # burn-in.
    values = values[BURN_IN:]
    for factor in unstable:
        values = _filtered(values, factor.polynomial(process.coefficients), recursive=True)
    for lag in process.model.differences:
        values = _filtered(values, difference_polynomial([lag]), recursive=True)
    if unstable and len(beyond := np.flatnonzero(~(np.abs(values) < LARGEST))):
        return values[: beyond[0]]
    return values


def _filtered(values: Floats, polynomial: Floats, recursive: bool) -> Floats:
    """Filter by a polynomial in B^s or its reciprocal, on s interleaved series for speed."""
    step = int(np.gcd.reduce(np.flatnonzero(polynomial))) or 1
    table = np.pad(values, (0, -len(values) % step)).reshape(-1, step)
    terms = polynomial[::step]
    # A denominator of two terms keeps SciPy from looping over the columns in Python.
    fraction = ([1.0], np.append(terms, 0)) if recursive else (terms, [1.0, 0.0])
    return lfilter(*fraction, table, axis=0).ravel()[: len(values)]
