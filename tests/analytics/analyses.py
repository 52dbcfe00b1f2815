"""Analyses of small tables, for tests."""

import json
from functools import cache, partial

import numpy as np
import pandas as pd

from analytics.analysis import Analysis
from analytics.core.series import Series
from analytics.reading import Reading, read
from analytics.settings import Settings
from services.examples import EXAMPLES
from tests.shared_data import ROOT, shared_file


def analyse(data, **params):
    """`data` is an example's name, a file's bytes, or columns by name."""
    if isinstance(data, str):
        data = EXAMPLES[data].content()
    elif not isinstance(data, bytes):
        data = pd.DataFrame(data).to_csv(index=False, na_rep="NA").encode()
    settings = Settings.from_params(params)
    read_columns = cache(partial(read, data, settings.reading))
    return Analysis(read_columns(settings.inputs.columns), settings, read_columns)


def of_values(values, **params):
    """Of an undated series, with no period unless one is given."""
    settings = Settings.from_params({"period": 1, **params})
    return Analysis(Reading(Series("y", np.asarray(values, float))), settings)


def dated(values, step, **params):
    times = pd.date_range("2015-01-05", periods=len(values), freq=step)
    return analyse({"time": times, "y": values}, **params)


def trading_days(count, last):
    """Weekdays up to the `last`, less the New York Stock Exchange's holidays in 2023."""
    closed = "01-02 01-16 02-20 04-07 05-29 06-19 07-04 09-04 11-23 12-25"
    holidays = [f"2023-{day}" for day in closed.split()]
    return pd.bdate_range(end=last, periods=count, freq="C", holidays=holidays)


def reference(name):
    """Results from R or X-13, for the models with inputs."""
    return json.loads((ROOT / f"tests/data/inputs/{name}.json").read_text("utf-8"))


def textbook():
    """The textbook series by name, each with the book's transform, differences and model."""
    cases = json.loads(shared_file("data/textbook.json").read_text("utf-8"))
    return {case["name"]: case for case in cases}


def from_book(name, *kept, **params):
    """A textbook series, with its period and the book's settings that are named."""
    case = textbook()[name]
    return of_values(case["values"], **{key: case[key] for key in ("period", *kept)}, **params)


def situation(name, **params):
    return analyse((ROOT / f"tests/data/situations/{name}.csv").read_bytes(), **params)


def recurring_case(name, **params):
    return analyse((ROOT / f"tests/data/recurring/{name}.csv").read_bytes(), **params)
