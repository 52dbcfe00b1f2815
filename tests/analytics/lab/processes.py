"""Processes for tests."""

from analytics.lab.process import Process


def process(text, **coefficients):
    return Process.from_text(text, [f"{name}={value}" for name, value in coefficients.items()])
