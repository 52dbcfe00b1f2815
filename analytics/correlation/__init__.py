"""Correlation functions of data and of models: ACF, PACF, inverse, extended and cross."""
