"""Series for tests: the bundled examples, and seeded simulations."""

import io

import numpy as np
import pandas as pd
from scipy.signal import lfilter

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
