"""The names of the settings on which each stage of an analysis depends.

They key the stage's cache, and tell the page which panels a change makes stale.
"""

from analytics.settings import names_in
from analytics.settings.advice import AdviceOptions
from analytics.settings.backtest import BacktestOptions
from analytics.settings.comparison import Comparison
from analytics.settings.correlograms import CorrelogramOptions, PatternOptions
from analytics.settings.forecast import ForecastOptions
from analytics.settings.inputs import InputOptions
from analytics.settings.model import ModelOptions
from analytics.settings.navigation import Source
from analytics.settings.preparation import Differencing, Preparation
from analytics.settings.reading import ReadingOptions
from analytics.settings.sharing import Description

_INPUTS = tuple(name for name in names_in(InputOptions) if name != "recurring")

WITH_THE_REGRESSORS = ("regressor_lag", "regressor_form", "future_values")
"""The settings that are outdated when the regressors go. This is not a stage."""

READING = names_in(Source, ReadingOptions)
PREPARED = READING + names_in(Preparation, "recurring")  # Days on which it is shut are gaps.
DIFFERENCED = PREPARED + names_in(Differencing)
WORKING = DIFFERENCED + _INPUTS + names_in("correlate")
CORRELOGRAMS = WORKING + names_in(CorrelogramOptions)
PATTERN = CORRELOGRAMS + names_in(PatternOptions)
INTERPRETATION = PATTERN + names_in(AdviceOptions)
FIT = DIFFERENCED + names_in(ModelOptions) + _INPUTS
DIAGNOSTICS = FIT + names_in(CorrelogramOptions)
INPUTS = PREPARED + _INPUTS
RELATIONS = INPUTS + names_in(Differencing, "model")
SEARCH = INPUTS + names_in(Differencing, AdviceOptions, "constant")
ADVICE = FIT + names_in(AdviceOptions)
ENSEMBLE = ADVICE + names_in("ceiling")  # The automatic forecast bends toward it.
COMPARISON = READING + names_in(Comparison)
FORECAST = ADVICE + names_in(ForecastOptions)
SENT = (*(name for name in FORECAST if name != "data"), *names_in(Description))
"""The settings whose changes are listed in an analysis that came by a link."""
TRACK_RECORD = ENSEMBLE + names_in(
    "horizon", "level", "point", "interval", "floor", "future", BacktestOptions
)
BACKTEST = TRACK_RECORD + names_in(Comparison)
