"""Fits by R's `arima`. tests/data/README.md says how they were made."""

import json
from functools import cache

import numpy as np
import pandas as pd
import pytest

from analytics.arima.fitting import fit
from analytics.arima.notation import parse_model
from tests.shared_data import DATA, ROOT, shared_file

_table = cache(lambda file: pd.read_csv(ROOT / file))
_withheld = cache(lambda name: json.loads(shared_file(f"data/{name}.json").read_text()))


def _committed(name):
    return json.loads((DATA / f"arima/{name}.json").read_text())["cases"]


def _indices(committed, withheld):
    names = [*(case["name"] for case in committed), *withheld]
    return [pytest.param(index, id=name) for index, name in enumerate(names)]


_MAXIMA, _DETAILS = _committed("maxima"), _committed("details")
MAXIMA = _indices(_MAXIMA, (f"library {number}" for number in range(60)))
DETAILED = _indices(_DETAILS, ["presidential approval"])


def _values(file, column, first=None, sums=1, log=False, gaps=()):
    values = _table(file)[column].dropna().to_numpy(float)[:first].reshape(-1, sums).sum(axis=1)
    values[[at - 1 for at in gaps]] = np.nan
    return np.log(values) if log else values


def maxima(index):
    """A series, and the highest likelihood that R reached for each of a few models."""
    if index < len(_MAXIMA):
        return _values(**_MAXIMA[index]["series"]), _MAXIMA[index]["fits"]
    case = _withheld("reference_fits")[index - len(_MAXIMA)]
    return np.array(case["values"], float), case["fits"]


@cache
def detailed_case(index):
    """A case with standard errors and forecasts, and our fit to it."""
    if index < len(_DETAILS):
        case = _DETAILS[index]
        values, table = _values(**case["series"]), _table(case["series"]["file"])
        regressors = {name: table[name].to_numpy(float) for name in case["regressors"]}
    else:
        (case,) = (one for one in _withheld("reference_details") if "approval" in one["name"])
        values, regressors = np.array(case["values"], float), {}
    model = parse_model(case["model"])
    return case, fit(values, model, constant=case["constant"], regressors=regressors)


def renamed(named):
    return {"mean" if name == "intercept" else name: value for name, value in named.items()}
