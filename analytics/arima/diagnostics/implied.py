"""The correlations that a fitted model implies, beside those of the data that it describes."""

from dataclasses import dataclass

from analytics.arima.fitting import Fit
from analytics.arima.likelihood.sample import less_regression
from analytics.core.series import Series
from analytics.correlation.correlograms import Correlograms, correlograms
from analytics.correlation.theory import ModelCorrelations, model_correlations
from analytics.preparation.prepare import differenced
from analytics.settings.correlograms import CorrelogramOptions


@dataclass(frozen=True, eq=False)
class Implied:
    """`sample` is of the series less its regression part, differenced as the model is."""

    sample: Correlograms
    model: ModelCorrelations


def implied_correlations(
    fit: Fit, options: CorrelogramOptions, period: int | None, second_period: int | None = None
) -> Implied:
    errors = Series("", less_regression(fit.values, fit.regressors, fit.coefficients))
    values = differenced(errors, fit.model.differences).values
    sample = correlograms(values, options, period, second_period)
    return Implied(sample, model_correlations(*fit.polynomials, sample.lags))
