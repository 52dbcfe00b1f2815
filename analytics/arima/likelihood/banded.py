"""Computations on z = φ(B) w, whose covariance Σ is banded (Ansley 1979).

With A holding the effect of each gap on z, the matrix [[Σ, A], [A', 0]] has the determinant
|Σ| |A' Σ⁻¹ A| that the likelihood needs, and solving with it fills the gaps. Placing each gap
among the rows that it touches keeps that matrix banded, however many gaps there are.
"""

from __future__ import annotations

import math

import numpy as np
import scipy
from scipy.linalg.lapack import dgbtrf, dgbtrs, dpbtrf, dtbtrs

from analytics.arima.likelihood import toeplitz
from analytics.arima.likelihood.evaluation import Evaluation, whiten
from analytics.arima.likelihood.filters import Arma
from analytics.arima.likelihood.presample import presample_covariance
from analytics.arima.likelihood.sample import Sample
from analytics.core.arrays import Floats, Integers

# The variance that stands for "unknown" in a gap: about 1 / √ε, to balance bias and rounding.
# With an MA root on the unit circle, rounding may defeat that one and not a smaller.
_DIFFUSE = (1e8, 1e7, 1e6, 1e5)


def covariance_band(arma: Arma, length: int) -> Floats:
    """Σ in LAPACK's lower band storage: entry [k, t] is the covariance of z[t + k] and z[t]."""
    r = arma.degree
    band = np.empty((r + 1, length), order="F")
    band[:] = np.correlate(arma.ma, arma.ma, "full")[r:, None]
    start = np.cumsum(toeplitz.hankel(arma.ma) * arma.ma, axis=1)[:, :r]
    start[:r] += toeplitz.lower_diagonals(presample_covariance(arma)[0])
    band[:, :r] = start[:, :length]
    return band


def effects_on_filtered(arma: Arma, effects: scipy.sparse.csc_array) -> scipy.sparse.csc_array:
    """The matrix A of the gaps' effects on z, from their effects on the differenced series."""
    n = effects.shape[0]
    lags = [0, *(lag for lag in arma.ar_lags if lag < n)]
    phi = scipy.sparse.diags_array(arma.ar[lags], offsets=[-lag for lag in lags], shape=(n, n))
    return scipy.sparse.csc_array(phi.tocsc() @ effects)


class BorderedCovariance:
    """The factorised [[Σ, A], [A', 0]]. Vectors hold the rows of z and then the gaps."""

    def __init__(self, band: Floats, effects: scipy.sparse.csc_array | None = None) -> None:
        n = band.shape[1]
        times, lags = np.nonzero(band.T)
        inside = times + lags < n
        times, lags = times[inside], lags[inside]
        rows, columns, entries = times + lags, times, band[lags, times]
        self._places = np.arange(n)
        if effects is not None:
            border = effects.tocoo()
            self._places = _interleave(n, effects)
            rows = self._places[np.concatenate((rows, border.row))]
            columns = self._places[np.concatenate((columns, n + border.col))]
            entries = np.concatenate((entries, border.data))
        width = self._width = int(np.abs(rows - columns).max())
        storage = np.zeros((3 * width + 1, len(self._places)), order="F")
        storage[2 * width + rows - columns, columns] = entries
        storage[2 * width + columns - rows, rows] = entries
        self._lu, self._pivots, singular = dgbtrf(storage, width, width, overwrite_ab=True)
        if singular:
            raise np.linalg.LinAlgError("The observations do not determine the gaps.")

    @property
    def log_determinant(self) -> float:
        return float(np.log(np.abs(self._lu[2 * self._width])).sum())

    def solve(self, right: Floats) -> Floats:
        """Solve for each column of `right`, whose missing last rows are taken as zeros."""
        placed = np.zeros((len(self._places), right.shape[1]), order="F")
        placed[self._places[: len(right)]] = right
        solution, _ = dgbtrs(self._lu, self._width, self._width, placed, self._pivots)
        return solution[self._places]


def banded_likelihood(sample: Sample, arma: Arma) -> Evaluation:
    """The exact likelihood, in time proportional to the length for any number of gaps."""
    filtered = arma.times_ar(sample.columns)
    n = len(filtered)
    system = BorderedCovariance(
        covariance_band(arma, n), effects_on_filtered(arma, sample.gap_effects)
    )
    solution = system.solve(filtered)
    whitener = whiten(filtered.T @ solution[:n])
    variance = whitener[-1, -1] ** -2 / sample.size
    return Evaluation(
        deviance=sample.size * math.log(variance) + system.log_determinant,
        variance=variance,
        whitener=whitener,
        corrections=-solution[n:] @ whitener[:, -1] / whitener[-1, -1],
    )


def innovations(
    errors: Floats, arma: Arma, effects: scipy.sparse.csc_array | None
) -> tuple[Floats, Floats]:
    """One-step prediction errors as a Kalman filter gives: scaled to the shocks' variance, and not.

    They are NaN where the past says nothing about the value.
    """
    border = None if effects is None else effects_on_filtered(arma, effects)
    for diffuse in _DIFFUSE:
        band = covariance_band(arma, len(errors))
        if border is not None:
            band = _with_unknowns(band, border, diffuse)
        factor, failed = dpbtrf(band, lower=True, overwrite_ab=True)
        if not failed:
            scaled = dtbtrs(factor, arma.times_ar(errors), uplo="L")[0]
            if border is not None:
                scaled[factor[0] ** 2 > diffuse / 100] = np.nan
            return scaled, scaled * factor[0]
    raise np.linalg.LinAlgError("The covariance is not positive definite.")


def _with_unknowns(band: Floats, effects: scipy.sparse.csc_array, variance: float) -> Floats:
    unknown = scipy.sparse.tril(effects @ effects.T, format="coo")
    lags = unknown.row - unknown.col
    widened = np.zeros((max(len(band), lags.max(initial=0) + 1), band.shape[1]), order="F")
    widened[: len(band)] = band
    widened[lags, unknown.col] += variance * unknown.data
    return widened


def _interleave(n: int, effects: scipy.sparse.csc_array) -> Integers:
    """The place of each row and gap, with a gap midway among the rows that it touches."""
    starts = effects.indptr[:-1]
    first, last = (end.reduceat(effects.indices, starts) for end in (np.minimum, np.maximum))
    order = np.argsort(np.concatenate((np.arange(n), (first + last) / 2)), kind="stable")
    places = np.empty_like(order)
    places[order] = np.arange(len(order))
    return places
