"""The time of one fit, beside SARIMAX, and R and statsforecast where they are installed.

Usage: python -m benchmarks.speed
"""

import shutil
import subprocess
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
from scipy.signal import lfilter
from statsmodels.tsa.statespace.sarimax import SARIMAX
from threadpoolctl import threadpool_limits

from analytics.arima.fitting import fit
from analytics.arima.model import Model
from analytics.core.arrays import Floats
from analytics.core.polynomials import difference
from benchmarks.statsforecast_client import Outcome, Statsforecast, statsforecast
from benchmarks.timing import best_seconds

AIRLINE = Path(__file__).parent.parent / "services" / "example_data" / "airline.csv"
ROUNDS = 5
R_SCRIPT = """
y <- scan(file("stdin"), quiet = TRUE)
once <- function() arima(y, c{order}, list(order = c(0, 1, 1), period = {period}))
seconds <- function(times) system.time(for (i in 1:times) once())[["user.self"]] / times
first <- seconds(1)
cat(if (first < 0.2) min(replicate(5, seconds(10))) else first)
"""


@dataclass(frozen=True, eq=False)
class Case:
    """A series and its regular orders. The seasonal orders are always (0,1,1)."""

    name: str
    values: Floats
    order: tuple[int, int, int]
    period: int
    rivals: bool = True

    @property
    def model(self) -> Model:
        return Model.from_orders(self.order, (0, 1, 1), self.period)


def log_airline() -> Floats:
    return np.log(np.loadtxt(AIRLINE, delimiter=",", skiprows=1, usecols=1))


def simulated(n: int, period: int) -> Floats:
    """(1,0,1)(0,1,1) with coefficients 0.7, -0.3 and -0.6, and a fixed seasonal swing."""
    shocks = np.random.default_rng(period).standard_normal(n + period)
    steps = lfilter([1, -0.3], [1, -0.7], shocks[period:] - 0.6 * shocks[:-period])
    seasons = np.resize(steps, (-(-n // period), period)).cumsum(axis=0).ravel()[:n]
    return seasons + 10 * np.sin(2 * np.pi * np.arange(n) / period)


WEEKLY = Case("weekly", simulated(520, 52), (1, 0, 1), 52)


def fastest_sarimax(case: Case) -> Callable[[], float]:
    """Differenced input, the variance concentrated out, no smoothing and no standard errors."""
    differenced = difference(case.values, case.model.differences)
    orders = {"order": (case.order[0], 0, case.order[2]), "seasonal_order": (0, 0, 1, case.period)}

    def run() -> float:
        model = SARIMAX(differenced, **orders, concentrate_scale=True)
        return float(model.fit(disp=False, low_memory=True, cov_type="none").llf)

    return run


def fastest_statsforecast(case: Case, rival: Statsforecast) -> Outcome:
    """Differenced input, as SARIMAX has, and its default method."""
    return rival.fit(
        "ARIMA",
        difference(case.values, case.model.differences),
        order=(case.order[0], 0, case.order[2]),
        seasonal_order=(0, 0, 1),
        season_length=case.period,
        include_mean=False,
    )


def r_seconds(case: Case) -> float | None:
    if not shutil.which("Rscript"):
        return None
    script = R_SCRIPT.format(order=case.order, period=case.period)
    numbers = "\n".join(map(repr, case.values.tolist()))
    run = subprocess.run(["Rscript", "-e", script], input=numbers, capture_output=True, text=True)
    return float(run.stdout) if run.returncode == 0 else None


def row(case: Case, rival: Statsforecast | None) -> list[str]:
    ours, sarimax = partial(fit, case.values, case.model), fastest_sarimax(case)
    name = f"{case.name}, {len(case.values):,} points, {case.model}"
    if not case.rivals:
        return [name, _milliseconds(best_seconds({"ours": ours})["ours"]), *["not tried"] * 7]
    rounds, outcomes = [], []
    for _ in range(ROUNDS):
        rounds.append(best_seconds({"ours": ours, "sarimax": sarimax}, rounds=1))
        outcomes += [fastest_statsforecast(case, rival)] if rival else []
    best, loglik = min(one["ours"] for one in rounds), ours().loglik

    def beside(seconds: float, reached: float) -> list[str]:
        return [_milliseconds(seconds), f"{seconds / best:.1f}", f"{loglik - reached:+z.3f}"]

    quickest = min(outcomes, key=lambda one: one.seconds, default=None)
    return [
        name,
        _milliseconds(best),
        *beside(min(one["sarimax"] for one in rounds), sarimax()),
        *(beside(quickest.seconds, quickest.loglik) if quickest else ["not installed"] * 3),
        _milliseconds(r_seconds(case)),
    ]


def _milliseconds(seconds: float | None) -> str:
    if seconds is None:
        return "not installed"
    return f"{1000 * seconds:,.{1 if seconds < 0.1 else 0}f}"


def main() -> None:
    cases = (
        Case("log airline", log_airline(), (0, 1, 1), 12),
        WEEKLY,
        Case("hourly", simulated(8760, 24), (1, 0, 1), 24),
        Case("daily", simulated(3650, 365), (1, 0, 1), 365, rivals=False),
    )
    with statsforecast() as rival:
        name = f"statsforecast {rival.version}" if rival else "statsforecast"
        beside = "ratio | log-likelihood gained"
        print("Processor milliseconds for one fit, on one thread.\n")
        print(f"| case | Lagscope | SARIMAX | {beside} | {name} | {beside} | R |")
        print("| --- |" + " ---: |" * 8)
        for case in cases:
            print(f"| {' | '.join(row(case, rival))} |", flush=True)


if __name__ == "__main__":
    with threadpool_limits(1), warnings.catch_warnings(action="ignore"):
        main()
