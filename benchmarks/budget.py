"""Derives the cost of each operation in analytics/arima/likelihood/budget.py from timed steps.

One step of the optimiser is timed by every route on a seeded spread of problems. The costs are the
non-negative least-squares fit of those times to the counts of operations, in relative error.

Usage: python -m benchmarks.budget
"""

from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy.optimize import nnls
from threadpoolctl import threadpool_limits

from analytics.arima.estimation.objective import Objective
from analytics.arima.likelihood.budget import (
    MAX_STEP_SECONDS,
    SECONDS_EACH,
    Method,
    priced_at,
    routes,
)
from analytics.arima.likelihood.sample import make_sample
from analytics.arima.notation import parse_model
from analytics.core.arrays import Floats
from benchmarks.timing import best_seconds

PROBLEMS = 120
LENGTHS = (150, 1_000, 10_000, 100_000, 500_000)
MISSING = (0, 0, 0.001, 0.01, 0.1)
REGRESSORS = (0, 0, 4, 30)
MODELS = (
    "(1,0,0)",
    "(0,1,1)",
    "(2,1,2)",
    "(12,0,0)",
    "(0,0,12)",
    "ar[1,7] ma[1,30]",
    "(0,1,1)(0,1,1)[12]",
    "(3,0,0)(2,1,0)[24]",
    "(1,0,1)(0,1,1)[52]",
    "(1,0,1)(1,0,1)[24](0,1,1)[168]",
    "(1,0,1)(0,1,1)[365]",
    "(1,0,0)(2,0,1)[365]",
)
METHODS: tuple[Method, ...] = ("ml", "css")


def objectives() -> Iterator[Objective]:
    """Each problem by each of its routes, up to twice the cost at which a fit is refused."""
    random = np.random.default_rng(0)
    for number in range(PROBLEMS):
        model = parse_model(MODELS[number % len(MODELS)])
        reach = max(model.degree("ar"), model.degree("ma")) + sum(model.differences)
        n = random.choice([n for n in LENGTHS if n > 4 * reach])
        values = np.where(random.random(n) < random.choice(MISSING), np.nan, random.normal(size=n))
        columns = {f"x{at}": random.normal(size=n) for at in range(random.choice(REGRESSORS))}
        sample = make_sample(values, model.differences, False, columns, {})
        for method in METHODS:
            for route in routes(sample, model, method):
                if route.seconds < 2 * MAX_STEP_SECONDS:
                    objective = Objective(sample, model, method, {})
                    objective.routes = [route]
                    terms = objective.space.factors(start(objective))
                    arma = objective.space.arma(terms)
                    objective.route = priced_at(route, sample, model, arma)
                    yield objective


def start(objective: Objective) -> Floats:
    """Coefficients that are not zero. Lone MA terms have a memory as long as is typical."""
    lone = (f.names[0] for f in objective.space.model.factors if (f.kind, len(f.lags)) == ("ma", 1))
    return objective.space.point_of(
        dict.fromkeys(objective.space.names, 0.05) | dict.fromkeys(lone, -0.8)
    )


def step(objective: Objective) -> Floats:
    """The value and the gradient."""
    trial = objective.at(start(objective))
    if trial is None:
        raise RuntimeError(f"The likelihood of {objective.space.model} cannot be computed.")
    return trial.gradient


def main() -> None:
    timed = [
        (one.route, best_seconds({"": partial(step, one)}, rounds=2)[""]) for one in objectives()
    ]
    counts = np.array([[r.operations.get(name, 0) for name in SECONDS_EACH] for r, _ in timed])
    relative = counts / np.array([seconds for _, seconds in timed])[:, None]
    sizes = relative.max(axis=0)
    derived = nnls(relative / sizes, np.ones(len(timed)))[0] / sizes
    in_use = np.array(list(SECONDS_EACH.values()))

    print("| operation | in use, ns | derived, ns |\n| --- | ---: | ---: |")
    for name, *costs in zip(SECONDS_EACH, 1e9 * in_use, 1e9 * derived, strict=True):
        print(f"| {name} | " + " | ".join(f"{float(f'{cost:.2g}'):,.10g}" for cost in costs) + " |")
    print("\nMeasured over predicted time: the median, and the 5th to the 95th percentile.\n")
    print("| route | steps | costs in use | derived costs |\n| --- |" + " ---: |" * 3)
    names = np.array([route.likelihood.__name__ for route, _ in timed])
    for name in dict.fromkeys(names):
        own = relative[names == name]
        spreads = (np.percentile(1 / (own @ costs), [50, 5, 95]) for costs in (in_use, derived))
        cells = " | ".join("{:.2f} ({:.2f} to {:.2f})".format(*spread) for spread in spreads)
        print(f"| {name} | {len(own)} | {cells} |")


if __name__ == "__main__":
    with threadpool_limits(1):
        main()
