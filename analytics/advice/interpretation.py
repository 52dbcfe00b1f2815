"""The correlograms and the partial pattern, read in words."""

from dataclasses import replace

from analytics.advice.first_model import first_models
from analytics.advice.regular_part import read_first_lags
from analytics.advice.seasonal_part import read_season
from analytics.advice.slow_decay import too_few_differences, too_many_differences
from analytics.core.findings import Finding
from analytics.correlation.correlograms import Correlograms
from analytics.patterns import PatternFit
from analytics.patterns.structure import match_structure


def interpret(
    correlograms: Correlograms, pattern: PatternFit | None, diff: int, seasonal_diff: int
) -> tuple[Finding, ...]:
    """Differencing first, then the regular part, the season, and the models to try.

    The cautions in `correlograms.notes` are not repeated.
    """
    structure = pattern.structure if pattern else match_structure(correlograms)
    given = (correlograms, structure, diff, seasonal_diff)
    too_few = too_few_differences(*given)
    models = first_models(*given)
    if too_few:
        # A model for a series that wants differencing is only a fallback.
        text = "To go on without that difference, this model matches best."
        models = [replace(models[0], text=text, tone="info")]
    return (
        *(too_few or too_many_differences(*given)),
        read_first_lags(correlograms, structure),
        *read_season(correlograms, pattern),
        *models,
    )
