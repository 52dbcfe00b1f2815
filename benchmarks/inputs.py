"""Transfer functions: what they cost to fit, and how often their links and delays are found."""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.signal import lfilter
from threadpoolctl import threadpool_limits

from analytics.advice.calendars import calendar_for
from analytics.analysis import Analysis
from analytics.arima.fitting import fit
from analytics.regressors.matrix import regressors_of, transfers_of
from analytics.relations.wording import proposals
from benchmarks.timing import best_seconds
from tests.analytics.analyses import analyse, dated
from tests.relation_samples import UNRELATED, common_driver, delayed, study, unrelated

SEEDS = range(1000, 1200)
AIRLINE = "(0,1,1)(0,1,1)[12]"


def _simulated(n: int, model: str, gaps: int = 0) -> Analysis:
    random = np.random.default_rng(n)
    x, noise = random.normal(size=n), lfilter([1, 0.4], [1, -0.6], random.normal(size=n))
    y = lfilter([0, 2], [1, -0.8], x) + (noise.cumsum() if ",1," in model else noise)
    y[random.integers(10, n - 1, gaps)] = np.nan
    return analyse({"y": y, "x": x}, column="y", period=1, model=model, transfer="x:1,0,1")


def speed() -> None:
    furnace = partial(analyse, "gas_furnace", column="co2", period=1, model="(2,0,0)")
    belts = partial(analyse, "seatbelts", column="drivers", transform="log", model=AIRLINE)
    cases = {
        "gas furnace, 3,2,1": furnace(transfer="gas_rate:3,2,1"),
        "gas furnace, 3,2,2": furnace(transfer="gas_rate:3,2,2"),
        "seat belts, a gradual shift": belts(regressor="log_petrol", event="gradual:1983-02"),
        "150 points, (0,1,1)": _simulated(150, "(0,1,1)"),
        "2,000 points with 20 gaps, (1,0,1)": _simulated(2000, "(1,0,1)", 20),
        "100,000 points, (1,0,1)": _simulated(100_000, "(1,0,1)"),
    }
    print("| case | without a denominator, ms | ratio |\n| --- | --- | --- |")
    for name, analysis in cases.items():
        values, regressors = analysis.prepared.series.values, regressors_of(analysis.inputs)
        plain = partial(fit, values, analysis.model, regressors=regressors)
        whole = partial(plain, transfers=transfers_of(analysis.inputs))
        without, taken = best_seconds({"without": plain, "with": whole}).values()
        print(f"| {name} | {1000 * without:.1f} | {taken / without:.1f} |")


def _finds_delay(seed: int) -> bool:
    table, delay = delayed(seed)
    return [one.orders.delay for one in proposals(study(table))[:1]] == [delay]


def _calls_linked(kind: str, seed: int) -> bool:
    table, period = unrelated(seed, kind)
    return study(table, period=period).links[0].kind != "none"


def _calls_indirect(seed: int) -> bool:
    return study(common_driver(seed)).links[1].kind == "indirect"


def _finds_a_calendar(seed: int) -> bool:
    shocks = np.random.default_rng(seed).normal(size=180)
    ma, ar = (np.convolve([1, a], np.r_[1, np.zeros(11), b]) for a, b in ((-0.4, -0.6), (-1, -1)))
    return bool(calendar_for(dated(lfilter(ma, ar, shocks), "MS"), (1, 12)).kinds)


def judgement() -> None:
    trials: dict[str, Callable[[int], bool]] = {"the true delay comes first": _finds_delay}
    trials |= {
        f"unrelated ({kind}) called linked": partial(_calls_linked, kind) for kind in UNRELATED
    }
    trials["a link through a common driver called indirect"] = _calls_indirect
    trials["calendar effects proposed where there are none"] = _finds_a_calendar
    print(f"\n| of {len(SEEDS)} simulations | share |\n| --- | --- |")
    for name, trial in trials.items():
        print(f"| {name} | {np.mean(list(map(trial, SEEDS))):.1%} |", flush=True)


if __name__ == "__main__":
    with threadpool_limits(1):
        speed()
        judgement()
