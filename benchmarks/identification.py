"""How often the reading in words is right, on seeded series of known structure, and its speed.

Usage: python -m benchmarks.identification [SEED]
"""

import sys
from collections.abc import Callable, Sequence

import numpy as np
from scipy.signal import lfilter
from threadpoolctl import threadpool_limits

from analytics.advice.interpretation import interpret
from analytics.core.arrays import Floats
from analytics.core.findings import Finding
from analytics.correlation.acf import ar_polynomial
from analytics.correlation.correlograms import correlograms
from analytics.patterns import PatternFit, estimate_pattern
from analytics.settings.correlograms import CorrelogramOptions, PatternOptions
from benchmarks.timing import best_seconds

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


def read(
    values: Floats, period: int, diff: int = 0, seasonal_diff: int = 0
) -> tuple[PatternFit, Sequence[Finding]]:
    """Everything that runs when a control changes."""
    estimates = correlograms(values, CorrelogramOptions(), period)
    pattern = estimate_pattern(estimates, PatternOptions())
    assert pattern is not None
    return pattern, interpret(estimates, pattern, diff, seasonal_diff)


def orders_named(rng: np.random.Generator, n: int) -> list[float]:
    """The shares with the season noticed, and the seasonal, regular and both orders right."""
    outcomes = []
    for case in range(CASES):
        regular, seasonal = REGULAR[rng.integers(6)], SEASONAL[rng.integers(3)]
        period = PERIODS[case % 3]
        found = read(simulate(rng, n, regular, seasonal, period), period)[0].structure
        right = (found.seasonal.order == seasonal, found.regular.order == regular)
        outcomes.append((found.seasonal.size > 0, *right, all(right)))
    return np.mean(outcomes, axis=0).tolist()


def false_seasons(rng: np.random.Generator, n: int, orders: Sequence[Order]) -> float:
    """The share of series without a season in which the reading claims one."""
    found = [
        read(simulate(rng, n, orders[int(rng.integers(len(orders)))]), PERIODS[case % 3])[
            0
        ].structure
        for case in range(CASES)
    ]
    return float(np.mean([structure.seasonal.size > 0 or structure.wave for structure in found]))


def differencing_advice(rng: np.random.Generator, n: int) -> list[float]:
    """How often each advice comes when it is due, and when the differencing is already right."""

    def advised(change: Callable[[Floats], Floats], advice: dict[str, int], *taken: int) -> float:
        hits = 0
        for _ in range(CASES // 3):
            regular, seasonal = REGULAR[rng.integers(6)], ((0, 0), *SEASONAL)[rng.integers(3)]
            findings = read(change(simulate(rng, n, regular, seasonal, 12)), 12, *taken)[1]
            hits += any(f.action is not None and f.action.changes == advice for f in findings)
        return hits / (CASES // 3)

    faults: list[tuple[Callable[[Floats], Floats], dict[str, int], tuple[int, int]]] = [
        (np.cumsum, {"diff": 1}, (0, 0)),
        (lambda x: x.reshape(-1, 12).cumsum(axis=0).ravel(), {"seasonal_diff": 1}, (0, 0)),
        (np.diff, {"diff": 0}, (1, 0)),
        (lambda x: x[12:] - x[:-12], {"seasonal_diff": 0}, (0, 1)),
    ]
    return [
        advised(change, advice, *taken)
        for fault, advice, taken in faults
        for change in (fault, np.asarray)
    ]


def print_speed(rng: np.random.Generator, n: int, period: int, missing: float = 0) -> None:
    whole = simulate(rng, n, (1, 0), (0, 1), period)
    values = np.where(rng.random(n) < missing, np.nan, whole.cumsum() if missing else whole)
    ours = best_seconds({"": lambda: read(values, period)}, rounds=2)[""]
    print(f"{n:>9} {period:>4} {missing:>5.0%} {1000 * ours:9.1f} ms")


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
        print("Advice when due and when not: difference; seasonal difference; undo each")
        for n in (120, 480):
            row(n, differencing_advice(rng, n))
        print("Points, period, gaps, and the time of the whole reading")
        for n, period in ((1000, 12), (100_000, 24), (1_000_000, 24), (1_000_000, 365)):
            print_speed(rng, n, period)
        print_speed(rng, 1_000_000, 24, missing=0.01)


if __name__ == "__main__":
    main()
