"""Analyses of small tables, for tests."""

import pandas as pd

from analytics.analysis import Analysis
from analytics.reading import read
from analytics.settings import Settings
from services.examples import EXAMPLES


def analyse(data, **params):
    """`data` is an example's name, a file's bytes, or columns by name."""
    if isinstance(data, str):
        data = EXAMPLES[data].content()
    elif not isinstance(data, bytes):
        data = pd.DataFrame(data).to_csv(index=False, na_rep="NA").encode()
    settings = Settings.from_params(params)
    return Analysis(read(data, settings.reading, settings.inputs.regressor), settings)
