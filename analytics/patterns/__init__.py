"""The partial pattern of a seasonal PACF (Hamilton and Watts 1978)."""

from analytics.patterns.overlay import PatternFit, estimate_pattern

__all__ = ["PatternFit", "estimate_pattern"]
