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
_Parts = Callable[[Floats], tuple[Floats, Floats, Floats]]
"""The same with Γ held: half the gradients in the autocovariances, and in the AR and MA terms."""

# From about this degree, running sums give Ω sooner than products of matrices do.
_HIGH_DEGREE = 100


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
    form = _by_running_sums if r >= _HIGH_DEGREE else _by_products
    omega, parts = form(ar_matrix[:r, :r], ma_matrix[:r, :r], gamma[:r, :r])

    def pullback(slope: Floats) -> tuple[Floats, Floats]:
        by_gamma, by_ar, by_ma = parts(slope)
        gamma_slope = np.zeros(r + 1)
        gamma_slope[:r] = 2 * by_gamma
        gamma_slope[0] /= 2
        multipliers = dgetrs(lu, pivots, gamma_slope, trans=1)[0]
        psi_slope = np.correlate(ma, multipliers, "full")[r:]
        through_psi = np.correlate(psi_slope, inverse_ar, "full")[r:]
        ar_slope = -(gamma @ multipliers) - np.correlate(through_psi, psi, "full")[r:]
        ma_slope = np.convolve(multipliers, psi)[: r + 1] + through_psi
        ar_slope[:r] += 2 * by_ar
        ma_slope[:r] += 2 * by_ma
        return ar_slope, ma_slope

    return omega, pullback


def _by_products(phi: Floats, theta: Floats, gamma: Floats) -> tuple[Floats, _Parts]:
    phi_gamma, sums = phi @ gamma, toeplitz.diagonal_sums

    def parts(slope: Floats) -> tuple[Floats, Floats, Floats]:
        return sums(phi.T @ slope @ phi), sums(slope @ phi_gamma), -sums(slope @ theta)

    return phi_gamma @ phi.T - theta @ theta.T, parts


def _by_running_sums(phi: Floats, theta: Floats, gamma: Floats) -> tuple[Floats, _Parts]:
    """Down each diagonal, Ω grows by u φ' + φ u' - θ θ', where u = Φ γ with γ(0) halved."""
    ar, ma, halved = phi[:, 0], theta[:, 0], np.r_[gamma[0, 0] / 2, gamma[0, 1:]]
    u = phi @ halved

    def parts(slope: Floats) -> tuple[Floats, Floats, Floats]:
        later = toeplitz.accumulated(slope[::-1, ::-1])[::-1, ::-1]
        by_u, by_ar, by_ma = np.array([ar, u, -ma]) @ later
        through_u = np.correlate(by_u, halved, "full")[len(u) - 1 :]
        return by_u @ phi, by_ar + through_u, by_ma

    return toeplitz.accumulated(np.array([u, ar, -ma]).T @ np.array([ar, u, ma])), parts
