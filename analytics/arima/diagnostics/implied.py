"""The correlations that a fitted model implies, beside those of the data that it describes."""

from dataclasses import dataclass

from analytics.analysis import Analysis, stage
from analytics.correlation.correlograms import Correlograms, correlograms
from analytics.correlation.theory import ModelCorrelations, model_correlations
from analytics.preparation.prepare import difference
from analytics.regressors import design
from analytics.settings import stages


@dataclass(frozen=True, eq=False)
class Implied:
    """`sample` is of the series less its regression part, differenced as the model is."""

    sample: Correlograms
    model: ModelCorrelations


@stage(stages.DIAGNOSTICS)
def implied_correlations(analysis: Analysis) -> Implied:
    fit, prepared = analysis.fit, analysis.prepared
    regressors = design(analysis.reading, prepared, analysis.settings.inputs)
    values = prepared.series.values
    for name, column in regressors.items():
        values = values - fit.coefficients[name] * column
    noise = difference(prepared.series.with_values(values), fit.model.differences)
    sample = correlograms(noise.values, analysis.settings.correlograms, prepared.period)
    ar, ma = fit.model.polynomials(fit.coefficients)
    return Implied(sample, model_correlations(ar, ma, sample.lags))
