"""Series for tests: the bundled examples, and seeded simulations."""

import io

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from analytics.core.polynomials import multiply
from services.examples import EXAMPLES


def example(name):
    """The values of a bundled example."""
    return pd.read_csv(io.BytesIO(EXAMPLES[name].content())).iloc[:, -1].to_numpy(float)


def arma(ar, ma, n, seed=0):
    """A series from whole lag polynomials, so 1 - 0.7B is [1, -0.7]."""
    return lfilter(ma, ar, np.random.default_rng(seed).standard_normal(n + 200))[200:]


def with_gaps(values, share, seed=0):
    """The values with about this share of them missing."""
    return np.where(np.random.default_rng(seed).random(len(values)) < share, np.nan, values)


def hourly(weeks=8, seed=0):
    """A series with an AR(1) at each of lags 1, 24 and 168, as columns by name."""
    factors = [np.r_[1, np.zeros(lag - 1), -a] for lag, a in ((1, 0.6), (24, 0.5), (168, 0.5))]
    times = pd.date_range("2024-01-01", periods=168 * weeks, freq="h")
    return {"time": times, "load": arma(multiply(factors), [1], len(times), seed)}
