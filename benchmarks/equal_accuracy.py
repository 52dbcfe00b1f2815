"""How often a whole backtest, at its defaults, tells two models apart.

Usage: python -m benchmarks.equal_accuracy [SIMULATIONS]

The series is the sum of two columns and noise, and each model is given one of the columns. They are
equally good unless one column has the larger effect.
"""

import sys

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from analytics.analysis import Analysis
from analytics.forecasting.backtest import backtest
from analytics.forecasting.equal_accuracy import p_of_a_difference
from analytics.reading import read
from analytics.settings import Settings

SHAPES = {"monthly": ("MS", 96), "daily": ("D", 300)}
SETTINGS = Settings.from_params(
    {
        "column": "y",
        "compare": ["(0,1,1);regressor=a", "(0,1,1);regressor=b"],
        "known_regressors": True,
    }
)


def outcome(step: str, length: int, effect: float, seed: int) -> tuple[bool, bool, bool]:
    """Whether the two differ, the second is worse than the best, and any forecast has won."""
    a, b, noise = np.random.default_rng(seed).normal(size=(3, length)).cumsum(axis=1)
    times = pd.date_range("2015-01-01", periods=length, freq=step)
    table = pd.DataFrame({"time": times, "y": effect * a + b + noise / 2, "a": a, "b": b})
    reading = read(table.to_csv(index=False).encode(), SETTINGS.reading, ("a", "b"))
    result = backtest(Analysis(reading, SETTINGS))
    ranked = result.contenders
    first, second = (next(x for x in ranked if f"'{column}'" in x.name) for column in "ab")
    p = p_of_a_difference(np.array(first.losses), np.array(second.losses), result.steps[-1])
    return p < 0.05, second.is_worse, all(one.is_worse for one in ranked[1:])


def main(count: int) -> None:
    print("shape    effect  told apart  second worse than best  a winner")
    for shape, (step, length) in SHAPES.items():
        for effect, runs in ((1, count), (3, count // 4)):
            shares = np.mean([outcome(step, length, effect, seed) for seed in range(runs)], axis=0)
            print(f"{shape:8} {effect:6} {shares[0]:11.1%} {shares[1]:23.1%} {shares[2]:9.1%}")


if __name__ == "__main__":
    with threadpool_limits(1):
        main(int(sys.argv[1]) if sys.argv[1:] else 100)
