"""The names of the settings on which each stage of an analysis depends.

They key the stage's cache, and tell the page which panels a change makes stale.
"""

from analytics.settings import names_in
from analytics.settings.correlograms import CorrelogramOptions, PatternOptions
from analytics.settings.inputs import InputOptions
from analytics.settings.model import ModelOptions
from analytics.settings.navigation import Source
from analytics.settings.preparation import Differencing, Preparation
from analytics.settings.reading import ReadingOptions

READING = names_in(Source, ReadingOptions)
PREPARED = READING + names_in(Preparation)
WORKING = PREPARED + names_in(Differencing)
CORRELOGRAMS = WORKING + names_in(CorrelogramOptions)
PATTERN = CORRELOGRAMS + names_in(PatternOptions)
FIT = WORKING + names_in(ModelOptions, InputOptions)
DIAGNOSTICS = FIT + names_in(CorrelogramOptions)
