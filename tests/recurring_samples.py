"""Simulated series with holidays, recurring days or drivers, and without."""

import holidays
import numpy as np
import pandas as pd
from scipy import signal

COUNTRIES = "US GB DE FR ES IT NL SE PL BR MX CA AU NZ JP KR IN ZA TR AR"
WEEK = np.array([0.05, 0.08, 0.06, 0.04, 0.1, -0.15, -0.3])


def _noise(random, n, size):
    phi = random.uniform(0, 0.8)
    return signal.lfilter([size], [1, -phi], random.standard_normal(n))


def days(seed, years=3, start=None):
    """Daily logs with a weekday pattern, a trend, a yearly wave and AR(1) noise of 3%."""
    random = np.random.default_rng(seed)
    times = pd.date_range(
        start or f"{random.integers(2012, 2021)}-01-01", periods=int(365.25 * years)
    )
    t = np.arange(len(times)) / 365.25
    wave = random.uniform(0, 0.15) * np.sin(2 * np.pi * (t + random.uniform()))
    logs = 7 + random.uniform(-0.05, 0.1) * t + wave + WEEK[times.day_of_week]
    return pd.Series(logs + _noise(random, len(t), 0.03), times)


def table(logs):
    return {"date": logs.index, "y": np.exp(logs.to_numpy()).round(2)}


def with_holidays(seed, code, years=3, depth=0.2):
    """Each holiday takes off 0.6 to 1.4 times `depth`, and a third of that at weekends."""
    logs, random = days(seed, years), np.random.default_rng([seed, 1])
    country, _, region = code.partition("-")
    listed = holidays.country_holidays(country, subdiv=region or None, years=set(logs.index.year))
    depths = {name: depth * random.uniform(0.6, 1.4) for name in sorted(set(listed.values()))}
    dips = np.array([depths[listed[day]] if day in listed else 0.0 for day in logs.index.date])
    return table(logs - dips * np.where(logs.index.day_of_week < 5, 1, 1 / 3))


def with_nothing(seed, step="D"):
    """No day recurs. One series in three has a few wild values, and one in three long tails."""
    random = np.random.default_rng([seed, 2])
    if step == "D":
        logs = days(seed, random.choice([1, 2, 3, 5]))
    else:
        a_year = 52.18 if step == "7D" else 12
        t = np.arange(int(a_year * random.integers(5, 15))) / a_year
        times = pd.date_range(f"{random.integers(1995, 2010)}-01-01", periods=len(t), freq=step)
        shape = 0.1 * np.sin(2 * np.pi * t) + 0.04 * np.cos(4 * np.pi * t)
        logs = pd.Series(7 + 0.03 * t + shape + _noise(random, len(t), 0.03), times)
    if seed % 3 == 1:
        logs.iloc[random.integers(len(logs), size=4)] += random.choice([-0.4, 0.4], 4)
    elif seed % 3 == 2:
        logs += 0.02 * random.standard_t(3, len(logs))
    return table(logs)


def four_columns(seed, *, driven, n=150):
    """A monthly series beside four columns, and any one that drives it, after 0 to 3 steps.

    The columns are white, persistent, wandering and seasonal. The driver's surprises move the
    series by about as much as its own.
    """
    random = np.random.default_rng([seed, 3])
    shocks = random.standard_normal((4, n + 3))
    columns = {
        "a": 20 + shocks[0],
        "b": 50 + signal.lfilter([1], [1, -0.8], shocks[1]),
        "c": 100 + shocks[2].cumsum(),
        "d": 30 + 3 * np.sin(np.arange(n + 3) * np.pi / 6) + shocks[3],
    }
    noise = _noise(random, n, 1.0) if seed % 2 else random.standard_normal(n).cumsum()
    values = 200 + noise + 4 * np.sin(np.arange(n) * np.pi / 6 + 1)
    driver, delay = "abcd"[random.integers(4)], random.integers(4)
    if driven:
        values += (
            random.choice([-1, 1]) * random.uniform(0.8, 1.5) * columns[driver][3 - delay :][:n]
        )
    times = pd.date_range("2010-01-01", periods=n, freq="MS")
    found = {"month": times, "y": values + 200} | {name: x[3:] for name, x in columns.items()}
    return found, driver if driven else None
