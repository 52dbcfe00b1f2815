"""How often the search puts the true orders first, and how long it takes.

Usage: python -m benchmarks.search [SEED]
"""

import sys
import warnings

import numpy as np
from statsmodels.tsa.statespace.sarimax import SARIMAX
from threadpoolctl import threadpool_limits

from analytics.search import suggest
from benchmarks.identification import PERIODS, REGULAR, SEASONAL, simulate
from benchmarks.speed import log_airline
from benchmarks.timing import best_seconds

CASES = 200
LENGTH = 240


def true_ranks(rng: np.random.Generator) -> list[float]:
    """For each simulated series the place of its true orders, from 1."""
    ranks = []
    for _ in range(CASES):
        period = int(rng.choice(PERIODS))
        (p, q), (sp, sq) = rng.choice(REGULAR), rng.choice([(0, 0), *SEASONAL])
        found = suggest(simulate(rng, LENGTH, (p, q), (sp, sq), period), [period], [])
        orders = [(c.fit.model.order, c.fit.model.seasonal_order) for c in found.candidates]
        true = ((p, 0, q), (sp, 0, sq))
        ranks.append(orders.index(true) + 1 if true in orders else np.inf)
    return ranks


def main() -> None:
    ranks = np.array(true_ranks(np.random.default_rng(int(sys.argv[1]) if sys.argv[1:] else 1)))
    print(
        f"True orders first: {np.mean(ranks == 1):.1%}; "
        f"in the first three: {np.mean(ranks <= 3):.1%}"
    )
    values = log_airline()
    rival = SARIMAX(values, order=(0, 1, 1), seasonal_order=(0, 1, 1, 12))
    best = best_seconds(
        {"ours": lambda: suggest(values, [12], [1, 12]), "one": lambda: rival.fit(disp=False)}
    )
    print(
        f"A search on log airline: {1000 * best['ours']:.0f} ms, "
        f"the time of {best['ours'] / best['one']:.2f} default SARIMAX fits"
    )


if __name__ == "__main__":
    with threadpool_limits(1), warnings.catch_warnings(action="ignore"):
        main()
