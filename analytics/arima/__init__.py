"""Seasonal ARIMA models: notation, likelihood, fitting, diagnostics and search."""
