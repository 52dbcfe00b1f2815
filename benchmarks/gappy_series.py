"""Long daily and hourly series, simulated or real, with any share of their values missing."""

import numpy as np
import pandas as pd
from scipy.signal import lfilter


def days(length: int, seed: int = 0) -> pd.Series:
    """Sales with a week, a year, a wandering level and dips at Christmas and the new year."""
    random, times = np.random.default_rng(seed), pd.date_range(end="2024-12-31", periods=length)
    level, swings = random.normal(size=(2, length))
    logs = 0.003 * level.cumsum() + 0.04 * lfilter([1], [1, -0.6], swings)
    logs += 0.3 * random.random(7)[times.dayofweek] + 0.2 * np.sin(times.dayofyear / 58.13)
    logs -= 0.5 * times.strftime("%m-%d").isin(["12-25", "01-01"])
    return pd.Series(1000 * np.exp(np.asarray(logs)), times, name="sales")


def hours(length: int, seed: int = 0) -> pd.Series:
    """A load with a day and a week, whose departures from them last for days."""
    random = np.random.default_rng(seed)
    times = pd.date_range(end="2024-12-31", periods=length, freq="h")
    lasting = np.convolve([1, -0.9], np.r_[1, np.zeros(23), -0.5])
    logs = 0.015 * lfilter([1, 0.3], lasting, random.normal(size=length))
    logs += 0.3 * np.sin(times.hour / 3.82) * np.where(times.dayofweek < 5, 1, 0.6)
    logs -= 0.15 * (times.dayofweek > 4)
    return pd.Series(1000 * np.exp(np.asarray(logs)), times, name="load")


def with_gaps(series: pd.Series, percent: int) -> pd.Series:
    """The series with values missing at random, but for its first and its last."""
    missing = np.random.default_rng(percent).random(len(series)) < percent / 100
    missing[[0, -1]] = False
    return series.mask(missing)
