"""The correlations that a fitted model implies, beside those of the data that it describes."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import fft

from analytics.arima.fitting import Fit
from analytics.arima.likelihood.sample import less_regression
from analytics.core.arrays import Floats
from analytics.core.series import Series
from analytics.correlation.acf import ar_polynomial, partial_autocorrelations
from analytics.correlation.correlograms import Correlograms, correlograms
from analytics.correlation.iacf import (
    inverse_autocorrelations,
    invert_spectrum,
    smoothed,
    smoothing_span,
)
from analytics.correlation.theory import (
    ModelCorrelations,
    model_autocorrelations,
    model_correlations,
)
from analytics.preparation.prepare import differenced
from analytics.settings.correlograms import CorrelogramOptions


@dataclass(frozen=True, eq=False)
class Implied:
    """The sample correlograms of a fit's data, and the correlations that the fit implies.

    `sample` is of the series less its regression part, differenced as the model is. The `model`'s
    IACF is what the sample's estimator would give under it. The exact one is larger wherever an MA
    term dies away more slowly than the estimator can follow.
    """

    sample: Correlograms
    model: ModelCorrelations


def implied_correlations(
    fit: Fit, options: CorrelogramOptions, period: int | None, second_period: int | None = None
) -> Implied:
    errors = Series("", less_regression(fit.values, fit.regressors, fit.coefficients))
    values = differenced(errors, fit.model.differences).values
    sample = correlograms(values, options, period, second_period)
    exact = model_correlations(*fit.polynomials, sample.lags)
    return Implied(sample, replace(exact, iacf=_expected_iacf(fit, sample)))


def _expected_iacf(fit: Fit, sample: Correlograms) -> Floats:
    n, order = round(sample.effective_n), sample.iacf_order
    lags = order if sample.iacf_method == "ar" else max(n - 1, sample.lags)
    # The divisor n shrinks the sample ACF at long lags.
    shrinkage = np.maximum(1 - np.arange(1, lags + 1) / n, 0)
    acf = model_autocorrelations(*fit.polynomials, lags) * shrinkage
    if sample.iacf_method == "ar":
        return inverse_autocorrelations(ar_polynomial(partial_autocorrelations(acf)), sample.lags)
    power = 2 * fft.fft(np.r_[0.5, acf]).real
    return invert_spectrum(smoothed(power, smoothing_span(n, order)), sample.lags, n)[0]
