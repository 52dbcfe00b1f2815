"""How far an IACF can be trusted: the choice of the order a, and the estimates at other orders."""

from dataclasses import dataclass

import numpy as np

from analytics.core.arrays import Floats
from analytics.correlation.acf import VarianceProfile, ar_polynomial, variance_profile
from analytics.correlation.correlograms import (
    Correlograms,
    correlograms,
    periodogram_for,
    without_empty_ends,
)
from analytics.correlation.iacf import inverse_autocorrelations, smoothing_span
from analytics.correlation.theory import Spectrum, model_spectrum
from analytics.settings.correlograms import MAX_LAGS, CorrelogramOptions

# The multiples of the order a that are compared. Halving it shows the bias of too low an order; the
# others are Cleveland's moderate increases.
MULTIPLES = (0.5, 1, 1.5, 2)
# The frequencies at which a spectrum is given: enough to draw it smoothly.
SPECTRUM_POINTS = 2049


@dataclass(frozen=True, eq=False)
class InverseStudy:
    """The residual variance against a, and the autoregressive IACF for several a, ascending."""

    profile: VarianceProfile
    estimates: dict[int, Floats]


@dataclass(frozen=True, eq=False)
class InvertedSpectra:
    """The spectra behind the two estimators, each with a mean of 1."""

    autoregression: Spectrum
    periodogram: Spectrum
    span: int
    """How many ordinates of the periodogram are averaged."""


def study_inverse(values: Floats, sample: Correlograms) -> InverseStudy:
    """Estimate the IACF of `values` again, at orders about that of `sample`."""
    order = sample.iacf_order
    highest = max(min(sample.n // 2, MAX_LAGS), order)
    orders = sorted({min(max(round(order * multiple), 1), highest) for multiple in MULTIPLES})
    partials = sample.long_pacf
    if orders[-1] > len(partials):
        longer = CorrelogramOptions(lags=orders[-1], iacf_order=1)
        partials = correlograms(values, longer, sample.period, sample.second_period).long_pacf
    return InverseStudy(
        variance_profile(partials[: max(orders[-1], sample.depth)], sample.effective_n),
        {a: inverse_autocorrelations(ar_polynomial(partials[:a]), sample.lags) for a in orders},
    )


def inverted_spectra(values: Floats, sample: Correlograms) -> InvertedSpectra:
    """The two estimates of the spectrum whose reciprocal the IACF is made from."""
    values = without_empty_ends(values)
    partials = sample.long_pacf[: sample.iacf_order]
    fitted = model_spectrum(ar_polynomial(partials), np.ones(1), SPECTRUM_POINTS)
    variance = variance_profile(partials, sample.effective_n).variances[-1]
    density = periodogram_for(values, sample.iacf_order)
    half = len(density) // 2
    kept = np.unique(np.linspace(0, half, SPECTRUM_POINTS).round().astype(int))
    return InvertedSpectra(
        Spectrum(fitted.frequencies, variance * fitted.density),
        Spectrum(kept / len(density), density[kept]),
        smoothing_span(len(values), sample.iacf_order),
    )
