"""Forecasts in the original units, from a model that was given or from an automatic choice."""

from analytics.forecasting.forecaster import forecast_of
from analytics.forecasting.members import Member
from analytics.forecasting.result import Forecast

__all__ = ["Forecast", "Member", "forecast_of"]
