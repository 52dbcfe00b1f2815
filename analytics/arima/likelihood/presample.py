"""What the unseen past adds to the first values of a series.

Started from zeros, φ(B) w = θ(B) e + s, where s is zero after its first r = max(p, q) entries
and is independent of the shocks e in the sample. With Φ and Θ the triangular Toeplitz matrices
of the polynomials and Γ that of the autocovariances, s has covariance Ω = Φ Γ Φ' - Θ Θ'.
Variances are in units of the shocks' variance.
"""

from collections.abc import Callable

import numpy as np
from scipy.linalg.lapack import dgesv, dgetrs

from analytics.arima.likelihood import toeplitz
from analytics.arima.likelihood.filters import Arma
from analytics.core.arrays import Floats
from analytics.core.polynomials import impulse_response

Pullback = Callable[[Floats], tuple[Floats, Floats]]
"""Converts a symmetric gradient with respect to Ω to gradients in the AR and MA terms."""


def presample_covariance(arma: Arma) -> tuple[Floats, Pullback]:
    """The presample's covariance Ω, and a function that applies the chain rule through it."""
    return _of_mixed_model(arma) if arma.ar_lags else _of_moving_average(arma)


def _of_moving_average(arma: Arma) -> tuple[Floats, Pullback]:
    loadings = toeplitz.hankel(arma.ma[1:])

    def pullback(slope: Floats) -> tuple[Floats, Floats]:
        ma_slope = np.zeros(arma.degree + 1)
        ma_slope[:0:-1] = 2 * toeplitz.diagonal_sums((slope @ loadings)[::-1])
        return np.zeros(arma.degree + 1), ma_slope

    return loadings @ loadings.T, pullback


def _of_mixed_model(arma: Arma) -> tuple[Floats, Pullback]:
    ar, ma, r = arma.ar, arma.ma, arma.degree
    # McLeod (1975): the sum over i of ar[i] γ(|k - i|) is the sum over j of ma[j + k] ψ[j].
    equations = toeplitz.lower(ar) + toeplitz.hankel(ar)
    equations[:, 0] = ar
    inverse_ar = impulse_response(np.ones(1), ar[: arma.ar_lags[-1] + 1], r + 1)
    psi = np.convolve(ma, inverse_ar)[: r + 1]
    lu, pivots, autocovariances, _ = dgesv(equations, np.correlate(ma, psi, "full")[r:])
    # Down each diagonal, Ω grows by the entries of u φ' + φ u' - θ θ', where u = Φ γ - γ(0) φ / 2.
    phi, theta = ar[:r], ma[:r]
    halved = np.concatenate((autocovariances[:1] / 2, autocovariances[1:r]))
    u = np.convolve(phi, halved)[:r]
    growth = np.array([u, phi, -theta]).T @ np.array([phi, u, theta])

    def pullback(slope: Floats) -> tuple[Floats, Floats]:
        growth_slope = 2 * toeplitz.accumulated(slope[::-1, ::-1])[::-1, ::-1]
        u_slope = growth_slope @ phi
        gamma_slope = np.append(np.correlate(u_slope, phi, "full")[r - 1 :], 0.0)
        gamma_slope[0] /= 2
        multipliers = dgetrs(lu, pivots, gamma_slope, trans=1)[0]
        psi_slope = np.correlate(ma, multipliers, "full")[r:]
        through_psi = np.correlate(psi_slope, inverse_ar, "full")[r:]
        ar_slope = -(toeplitz.symmetric(autocovariances) @ multipliers)
        ar_slope -= np.correlate(through_psi, psi, "full")[r:]
        ma_slope = np.convolve(multipliers, psi)[: r + 1] + through_psi
        ar_slope[:r] += growth_slope @ u + np.correlate(u_slope, halved, "full")[r - 1 :]
        ma_slope[:r] -= growth_slope @ theta
        return ar_slope, ma_slope

    return toeplitz.accumulated(growth), pullback
