"""A season that never changes is better given an effect for each place than differenced."""

from contextlib import suppress

from analytics.advice.calendars import calendar_for
from analytics.advice.decisions.differences import UNDONE_SEASON
from analytics.advice.first_fits import first_fit
from analytics.advice.preparation import differences_for, given_differences, with_transform
from analytics.analysis import Analysis
from analytics.arima.estimation.cautions import fixed_period
from analytics.core.errors import InputError
from analytics.correlation.acf import autocorrelations
from analytics.regressors.fourier import Fourier, fixed_season
from analytics.settings.inputs import MAX_FOURIER

# The seasons that must be seen before one is called fixed. With fewer, an estimate often lands on
# the edge although the season does change. Set by judgement.
_FEWEST_SEASONS = 8


def with_fixed_season(analysis: Analysis) -> Analysis:
    """Add fixed seasonal effects to the analysis, if they are called for."""
    effects = fixed_season_for(analysis)
    return analysis.changed({"+fourier": str(effects)}) if effects else analysis


def fixed_season_for(analysis: Analysis) -> Fourier | None:
    """Propose fixed seasonal effects if the first model shows that the season never changes.

    It shows that by undoing its seasonal difference, or by seasonal terms that cancel near 1.
    """
    prepared, given = analysis.prepared, given_differences(analysis)
    period, effects = prepared.period or 1, fixed_season(prepared.period)
    if not effects or period in given or prepared.second_period:
        return None
    waves = [Fourier.parse(text).period for text in analysis.settings.inputs.fourier]
    if (
        period in waves
        or len(waves) == MAX_FOURIER
        or prepared.series.observed < _FEWEST_SEASONS * period
    ):
        return None
    scaled, lags = with_transform(analysis), differences_for(analysis, given).lags

    def is_fixed(candidate: Analysis) -> bool:
        first = first_fit(candidate, lags)
        if period in lags:
            return first.model.seasonal_sum("ma", period, first.coefficients) < UNDONE_SEASON
        return fixed_period(first.model, first.coefficients) == period

    with suppress(InputError):
        if not is_fixed(bare := scaled.changed({"calendar": None})):
            return None
        # Trading days that are left in make a changing season look fixed.
        full = bare.changed({"calendar": calendar_for(bare, lags).kinds})
        fixed = full.changed({"+fourier": str(effects)})
        # So can one that changes slowly, and fixed effects then leave it correlated.
        rest = first_fit(fixed, differences_for(fixed, given).lags)
        if is_fixed(full) and autocorrelations(rest.residuals, period)[-1] < rest.n**-0.5:
            return effects
    return None
