"""Seeded tables whose links are known. The series is called y."""

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from analytics.analysis import Analysis
from analytics.core.series import Series
from analytics.reading import Reading
from analytics.relations.study import study_of
from analytics.settings import Settings

UNRELATED = ("persistent", "walks", "lines", "smooth", "seasons", "growth")


def study(table, **params):
    columns = {name: np.asarray(values, float) for name, values in table.items()}
    reading = Reading(Series("y", columns.pop("y")), regressors=columns)
    settings = Settings.from_params({"period": 1, **params})
    return study_of(Analysis(reading, settings), list(columns))


def _ar(random, n, low=0.0, high=0.85):
    return lfilter([1], [1, -random.uniform(low, high)], random.normal(size=n + 100))[100:]


def _late(values, lag):
    return pd.Series(values).shift(lag, fill_value=0.0).to_numpy()


def delayed(seed, n=200):
    """An input, what it drives, and the delay. Every third input is a random walk."""
    random = np.random.default_rng(seed)
    delay, rate = int(random.integers(0, 8)), random.choice([0, 0.4, 0.7])
    weights = [[1], [1, 0.6], [1, 1.3, 0.8]][random.integers(3)]
    x, noise = _ar(random, n + 20), _ar(random, n + 20)
    if seed % 3 == 0:
        x, noise = x.cumsum(), noise.cumsum()
    size = random.choice([-1, 1]) * random.uniform(0.5, 1.5)
    y = size * lfilter(weights, [1, -rate], _late(x, delay)) + noise
    return {"y": y[20:], "x": x[20:]}, delay


def unrelated(seed, kind, n=200):
    """Two independent series of one of the `UNRELATED` kinds, and their period."""
    random, t = np.random.default_rng(seed), np.arange(n)

    def one():
        noise, wave = _ar(random, n), np.sin(2 * np.pi * t / 12 + random.uniform(0, 1))
        return {
            "persistent": _ar(random, n, 0.8, 0.98),
            "walks": (noise + random.uniform(0, 0.5)).cumsum(),
            "lines": noise + random.uniform(0.02, 0.3) * t,
            "smooth": noise.cumsum().cumsum(),
            "seasons": 4 * wave + lfilter([1], np.r_[1, np.zeros(11), -0.9], noise) + 0.1 * t,
            "growth": np.exp(0.01 * t + 0.03 * noise.cumsum()),
        }[kind]

    return {"y": one(), "x": one()}, 12 if kind == "seasons" else 1


def common_driver(seed, n=300):
    """a drives b and, later, y."""
    random = np.random.default_rng(seed)
    a, first = _ar(random, n), int(random.integers(0, 3))
    b = _late(a, first) + random.uniform(0.5, 1) * _ar(random, n, 0, 0.6)
    y = _late(a, first + int(random.integers(0, 4))) + random.uniform(0.5, 1) * _ar(
        random, n, 0, 0.6
    )
    return {"y": y, "a": a, "b": b}
