"""The time of one fit, beside SARIMAX, and R and statsforecast where they are installed.

Usage: python -m benchmarks.speed
"""

import shutil
import subprocess
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

import numpy as np
from scipy.signal import lfilter
from statsmodels.tsa.statespace.sarimax import SARIMAX
from threadpoolctl import threadpool_limits

from analytics.arima.fitting import fit
from analytics.arima.model import Model
from analytics.core.arrays import Floats
from analytics.core.polynomials import difference
from benchmarks.timing import best_seconds

AIRLINE = Path(__file__).parent.parent / "services" / "example_data" / "airline.csv"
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


def statsforecast_seconds(case: Case) -> float | None:
    if not find_spec("statsforecast"):
        return None
    from statsforecast.models import ARIMA

    model = ARIMA(order=case.order, seasonal_order=(0, 1, 1), season_length=case.period)
    return best_seconds({"": lambda: model.fit(case.values)}, rounds=1)[""]


def r_seconds(case: Case) -> float | None:
    if not shutil.which("Rscript"):
        return None
    script = R_SCRIPT.format(order=case.order, period=case.period)
    numbers = "\n".join(map(repr, case.values.tolist()))
    run = subprocess.run(["Rscript", "-e", script], input=numbers, capture_output=True, text=True)
    return float(run.stdout) if run.returncode == 0 else None


def row(case: Case) -> list[str]:
    model, sarimax = case.model, fastest_sarimax(case)
    runs: dict[str, Callable[[], object]] = {"ours": lambda: fit(case.values, model)}
    best = best_seconds(runs | ({"sarimax": sarimax} if case.rivals else {}))
    cells = [f"{case.name}, {len(case.values):,} points, {model}", _milliseconds(best["ours"])]
    if not case.rivals:
        return [*cells, *["not tried"] * 5]
    return [
        *cells,
        _milliseconds(best["sarimax"]),
        f"{best['sarimax'] / best['ours']:.1f}",
        f"{fit(case.values, model).loglik - sarimax():+z.3f}",
        _milliseconds(r_seconds(case)),
        _milliseconds(statsforecast_seconds(case)),
    ]


def _milliseconds(seconds: float | None) -> str:
    if seconds is None:
        return "not installed"
    return f"{1000 * seconds:,.{1 if seconds < 0.1 else 0}f}"


def main() -> None:
    print("Processor milliseconds for one fit, on one thread.\n")
    print("| case | Lagscope | SARIMAX | ratio | log-likelihood gained | R | statsforecast |")
    print("| --- |" + " ---: |" * 6)
    for case in (
        Case("log airline", log_airline(), (0, 1, 1), 12),
        WEEKLY,
        Case("hourly", simulated(8760, 24), (1, 0, 1), 24),
        Case("daily", simulated(3650, 365), (1, 0, 1), 365, rivals=False),
    ):
        print(f"| {' | '.join(row(case))} |", flush=True)


if __name__ == "__main__":
    with threadpool_limits(1), warnings.catch_warnings(action="ignore"):
        main()
