"""Fits by R 4.2's `arima`."""

import json

import numpy as np

from analytics.arima.fitting import fit
from analytics.arima.notation import parse_model
from tests.shared_data import shared_file


def detailed_case(index):
    """A case with standard errors and forecasts, and our fit to it."""
    case = json.loads(shared_file("data/reference_details.json").read_text())[index]
    regressors = {name: np.array(x, float) for name, x in (case["regressors"] or {}).items()}
    values, model = np.array(case["values"], float), parse_model(case["model"])
    return case, fit(values, model, constant=case["constant"], regressors=regressors)


def renamed(named):
    return {"mean" if name == "intercept" else name: value for name, value in named.items()}
