"""The slow stages that a worker computes for every process to share."""

from analytics.arima.fitting import Fit
from analytics.forecasting.ensemble import Ensemble
from analytics.forecasting.forecaster import ensemble_of
from analytics.settings import Settings
from services.library import Library


def fit(library: Library, settings: Settings) -> Fit:
    return library.analysis(settings).fit


def ensemble(library: Library, settings: Settings) -> Ensemble:
    return ensemble_of(library.analysis(settings))
