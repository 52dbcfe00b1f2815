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
    ar_matrix, ma_matrix = toeplitz.lower(ar), toeplitz.lower(ma)
    equations = ar_matrix + toeplitz.hankel(ar)
    equations[:, 0] = ar
    inverse_ar = impulse_response(np.ones(1), ar[: arma.ar_lags[-1] + 1], r + 1)
    psi = ma_matrix @ inverse_ar
    lu, pivots, autocovariances, _ = dgesv(equations, np.correlate(ma, psi, "full")[r:])
    gamma = toeplitz.symmetric(autocovariances)
    phi, theta = ar_matrix[:r, :r], ma_matrix[:r, :r]
    phi_gamma = phi @ gamma[:r, :r]

    def pullback(slope: Floats) -> tuple[Floats, Floats]:
        gamma_slope = np.zeros(r + 1)
        gamma_slope[:r] = 2 * toeplitz.diagonal_sums(phi.T @ slope @ phi)
        gamma_slope[0] /= 2
        multipliers = dgetrs(lu, pivots, gamma_slope, trans=1)[0]
        psi_slope = np.correlate(ma, multipliers, "full")[r:]
        through_psi = np.correlate(psi_slope, inverse_ar, "full")[r:]
        ar_slope = -(gamma @ multipliers) - np.correlate(through_psi, psi, "full")[r:]
        ma_slope = np.convolve(multipliers, psi)[: r + 1] + through_psi
        ar_slope[:r] += 2 * toeplitz.diagonal_sums(slope @ phi_gamma)
        ma_slope[:r] -= 2 * toeplitz.diagonal_sums(slope @ theta)
        return ar_slope, ma_slope

    return phi_gamma @ phi.T - theta @ theta.T, pullback
