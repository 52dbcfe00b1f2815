"""How often the search puts the true orders first, and how long it takes, beside AutoARIMA.

Usage: python -m benchmarks.search [SEED]
"""

import sys
import time
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
from statsmodels.tsa.statespace.sarimax import SARIMAX
from threadpoolctl import threadpool_limits

from analytics.core.arrays import Floats
from analytics.search import suggest
from benchmarks.identification import PERIODS, REGULAR, SEASONAL, simulate
from benchmarks.speed import log_airline
from benchmarks.statsforecast_client import Statsforecast, statsforecast
from benchmarks.timing import best_seconds

CASES = 200
# AutoARIMA takes seconds for each series, so it gets only the first ones.
SHARED_CASES = 40
LENGTH = 240


@dataclass(frozen=True)
class Result:
    """The place of the true orders, from 1, and the processor time of the search."""

    rank: float
    seconds: float


def simulations(rng: np.random.Generator) -> Iterator[tuple[Floats, int, list[int]]]:
    """Each series, its period and its true orders: p, d, q, P, D, Q."""
    for _ in range(CASES):
        period = int(rng.choice(PERIODS))
        (p, q), (sp, sq) = rng.choice(REGULAR), rng.choice([(0, 0), *SEASONAL])
        yield simulate(rng, LENGTH, (p, q), (sp, sq), period), period, [p, 0, q, sp, 0, sq]


def ours(values: Floats, period: int, true: list[int]) -> Result:
    start = time.process_time()
    models = [candidate.fit.model for candidate in suggest(values, [period], []).candidates]
    seconds = time.process_time() - start
    orders = [[*(model.order or ()), *(model.seasonal_order or ())] for model in models]
    return Result(orders.index(true) + 1 if true in orders else np.inf, seconds)


def auto_arima(
    rival: Statsforecast, criterion: str, values: Floats, period: int, true: list[int]
) -> Result:
    """Run AutoARIMA, which is told the period and the differences too, and names one model."""
    found = rival.fit("AutoARIMA", values, season_length=period, d=0, D=0, ic=criterion)
    return Result(1 if found.orders == true else np.inf, found.seconds)


def print_simulations(rng: np.random.Generator, rival: Statsforecast | None) -> None:
    searches: dict[str, Callable[[Floats, int, list[int]], Result]] = {"Lagscope": ours}
    if rival:
        # AICc is its default, but BIC is the criterion that aims at the true orders.
        for criterion in ("AICc", "BIC"):
            name = f"statsforecast {rival.version} AutoARIMA, by {criterion}"
            searches[name] = partial(auto_arima, rival, criterion.lower())
    cases = list(simulations(rng))
    ranks = np.array([ours(*case).rank for case in cases])
    rows = [[search(*case) for search in searches.values()] for case in cases[:SHARED_CASES]]
    results = dict(zip(searches, zip(*rows, strict=True), strict=True))
    print(
        f"Of {CASES} series, true orders first: {np.mean(ranks == 1):.1%}; "
        f"in the first three: {np.mean(ranks <= 3):.1%}\n"
    )
    print(f"| on the first {SHARED_CASES} | true orders first | median ms | mean ms | ratio |")
    print("| --- |" + " ---: |" * 4)
    for name, own in results.items():
        seconds = np.array([one.seconds for one in own])
        ratio = seconds.sum() / sum(one.seconds for one in results["Lagscope"])
        print(
            f"| {name} | {sum(one.rank == 1 for one in own)} | {1000 * np.median(seconds):,.0f} "
            f"| {1000 * seconds.mean():,.0f} | {ratio:.1f} |"
        )


def print_airline(rival: Statsforecast | None) -> None:
    values = log_airline()
    sarimax = SARIMAX(values, order=(0, 1, 1), seasonal_order=(0, 1, 1, 12))
    best = best_seconds(
        {"ours": lambda: suggest(values, [12], [1, 12]), "one": lambda: sarimax.fit(disp=False)}
    )
    print(
        f"A search on log airline: {1000 * best['ours']:.0f} ms, "
        f"the time of {best['ours'] / best['one']:.2f} default SARIMAX fits"
    )
    if rival:
        runs = [rival.fit("AutoARIMA", values, season_length=12, d=1, D=1) for _ in range(3)]
        seconds = min(run.seconds for run in runs)
        print(f"AutoARIMA: {1000 * seconds:.0f} ms, {seconds / best['ours']:.1f} times as long")


def main() -> None:
    with statsforecast() as rival:
        print_simulations(np.random.default_rng(int(sys.argv[1]) if sys.argv[1:] else 1), rival)
        print()
        print_airline(rival)


if __name__ == "__main__":
    with threadpool_limits(1), warnings.catch_warnings(action="ignore"):
        main()
