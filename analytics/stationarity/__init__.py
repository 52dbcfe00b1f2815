"""Whether a series is stationary, and how many differences would make it so."""

from analytics.stationarity.differences import choose_differences

__all__ = ["choose_differences"]
