"""Fits that must be refused."""

import pytest

from analytics.arima.fitting import fit
from analytics.arima.notation import parse_model
from analytics.core.errors import InputError


def refusal(values, text, **options):
    """The error with which the fit is refused."""
    with pytest.raises(InputError) as raised:
        fit(values, parse_model(text), **options)
    return raised.value
