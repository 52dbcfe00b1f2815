"""The regression part of a model: other columns, Fourier terms and events."""

from analytics.regressors.matrix import design

__all__ = ["design"]
