"""How often the first model and the differences are right, on seeded series of known structure.

Usage: python -m benchmarks.identification [SEED]
"""

import sys
from collections.abc import Callable, Sequence

import numpy as np
from scipy.signal import lfilter
from threadpoolctl import threadpool_limits

from analytics.advice.first_fits import first_fits
from analytics.advice.path import advise
from analytics.advice.preparation import differences_for
from analytics.analysis import Analysis
from analytics.core.arrays import Floats
from analytics.core.series import Series
from analytics.correlation.acf import ar_polynomial
from analytics.reading import Reading
from analytics.search.orders import orders_of
from analytics.settings import Settings

Order = tuple[int, int]
CASES = 300
PERIODS = (4, 7, 12)
REGULAR = ((0, 0), (1, 0), (0, 1), (2, 0), (0, 2), (1, 1))
SEASONAL = ((1, 0), (0, 1), (2, 0))


def simulate(
    rng: np.random.Generator, n: int, regular: Order, seasonal: Order = (0, 0), period: int = 1
) -> Floats:
    """A stationary series whose factors have partials of size 0.3 to 0.75, of either sign."""
    values = rng.standard_normal(n + 1000)
    for (p, q), step in ((regular, 1), (seasonal, period)):
        ar, ma = (rng.uniform(0.3, 0.75, k) * rng.choice([-1, 1], k) for k in (p, q))
        if p and q:
            ma[0] = -np.sign(ar[0]) * abs(ma[0])  # so that the two factors do not cancel
        numerator, denominator = (
            np.kron(ar_polynomial(partials), np.eye(step)[0]) for partials in (ma, ar)
        )
        values = lfilter(numerator, denominator, values)
    return values[-n:]


def analysis_of(values: Floats, **params: object) -> Analysis:
    return Analysis(Reading(Series("y", values)), Settings.from_params(params))


def first_orders(values: Floats, period: int) -> tuple[Order | None, Order | None]:
    """The first model's regular and seasonal orders, which a subset model does not have."""
    model = first_fits(analysis_of(values, period=period), ())[0].model
    orders = orders_of(model)
    return orders.get(1), orders.get(period, (0, 0)) if orders else None


def orders_named(rng: np.random.Generator, n: int) -> list[float]:
    """The shares with the season noticed, and the seasonal, regular and both orders right."""
    outcomes = []
    for case in range(CASES):
        regular, seasonal = REGULAR[rng.integers(6)], SEASONAL[rng.integers(3)]
        period = PERIODS[case % 3]
        found = first_orders(simulate(rng, n, regular, seasonal, period), period)
        right = (found[1] == seasonal, found[0] == regular)
        outcomes.append((found[1] not in ((0, 0), None), *right, all(right)))
    return np.mean(outcomes, axis=0).tolist()


def false_seasons(rng: np.random.Generator, n: int, orders: Sequence[Order]) -> float:
    """The share of series without a season whose first model has a seasonal part."""
    series = (simulate(rng, n, orders[int(rng.integers(len(orders)))]) for _ in range(CASES))
    found = [first_orders(values, PERIODS[case % 3])[1] for case, values in enumerate(series)]
    return float(np.mean([order not in ((0, 0), None) for order in found]))


def differences_right(rng: np.random.Generator, n: int) -> list[float]:
    """The shares with the true differences: none, a regular one and a seasonal one."""
    kinds: dict[tuple[int, ...], Callable[[Floats], Floats]] = {
        (): np.asarray,
        (1,): np.cumsum,
        (12,): lambda x: x.reshape(-1, 12).cumsum(axis=0).ravel(),
    }
    shares = []
    for lags, integrate in kinds.items():
        series = (simulate(rng, n, REGULAR[rng.integers(6)]) for _ in range(CASES // 3))
        found = [differences_for(analysis_of(integrate(x), period=12)).lags for x in series]
        shares.append(found.count(lags) / len(found))
    return shares


def needless_steps(rng: np.random.Generator, n: int) -> list[float]:
    """The shares of plain random walks that are given a transform, drift and disruptions."""
    walks = (simulate(rng, n, REGULAR[rng.integers(3)]).cumsum() for _ in range(CASES // 3))
    paths = [advise(analysis_of(x - x.min() + np.ptp(x) / 2, period=12)).steps for x in walks]
    return [
        float(np.mean([any(step.kind == kind for step in steps) for steps in paths]))
        for kind in ("transform", "constant", "disruptions")
    ]


def main() -> None:
    rng = np.random.default_rng(int(sys.argv[1]) if len(sys.argv) > 1 else 1)

    def row(n: int, shares: Sequence[float]) -> None:
        print(f"{n:>6}", *(f"{share:6.0%}" for share in shares), flush=True)

    with threadpool_limits(1):
        print("Seasonal series: season noticed; seasonal, regular and both orders right")
        for n in (120, 240, 1200):
            row(n, orders_named(rng, n))
        print("Season claimed in: white noise; ARMA to order 2; ARMA of order 3")
        families = ([(0, 0)], [*REGULAR[1:], (2, 1), (1, 2), (2, 2)], [(3, 0), (0, 3), (3, 1)])
        for n in (60, 240, 1200):
            row(n, [false_seasons(rng, n, orders) for orders in families])
        print("Differences right where the truth is: none; a regular one; a seasonal one")
        for n in (120, 480):
            row(n, differences_right(rng, n))
        print("Needless steps on random walks: a transform; drift; disruptions")
        for n in (120, 480):
            row(n, needless_steps(rng, n))


if __name__ == "__main__":
    main()
