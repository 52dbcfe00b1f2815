"""Disruptions and the verdict: on US retail sales through 2020, and on simulations.

Usage: python -m benchmarks.disruptions [retail|simulations] [--each]

The retail series and X-13's results are read from ../shared, if that exists. With --each, every
series gets a line.
"""

import json
import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from analytics.advice.path import advise
from analytics.advice.preparation import disruptions_for
from analytics.analysis import Analysis
from analytics.core.arrays import Floats
from analytics.core.polynomials import difference_polynomial, divided_by
from analytics.forecasting import forecast_of
from analytics.forecasting.accuracy import mase_scale
from analytics.reading import read
from analytics.search.penalties import picked_lags
from analytics.settings import Settings
from analytics.verdict import verdict_of
from benchmarks.identification import REGULAR, analysis_of, simulate

FOLDER = Path(__file__).parents[2] / "shared/data/disruptions"
BEFORE, HORIZON, LAGS, FAR = "2019-12", 12, 26, 0.15
CASES, LENGTHS = 200, (120, 240, 480)


def retail(column: str, **params: object) -> Analysis:
    settings = Settings.from_params({"column": column, **params})
    return Analysis(read((FOLDER / "us_retail.csv").read_bytes(), settings.reading, ()), settings)


def distance(whole: Analysis, spans: object) -> float:
    """The largest change in a bar of the ACF or the PACF, from that of the years before."""
    working = whole.changed({"transform": "log", "diff": 1, "seasonal_diff": 1, "lags": LAGS})
    changes: Any = {"leave_out": spans}
    now, then = (working.changed(x).correlograms for x in (changes, {"end": BEFORE}))
    return float(np.abs(np.r_[now.acf - then.acf, now.pacf - then.pacf]).max())


def scores(analysis: Analysis, scale: float) -> Floats:
    """The mean absolute error, and the mean score of the 95% interval, over the scale."""
    forecast = forecast_of(analysis)
    actual, (lower, upper) = forecast.ahead.values, forecast.interval(95)
    misses = np.maximum(lower - actual, 0) + np.maximum(actual - upper, 0)
    errors = [np.abs(actual - forecast.line.values), upper - lower + 40 * misses]
    return np.mean(errors, axis=1) / scale


def one_series(results: list[dict[str, Any]]) -> dict[str, Any]:
    """Measure one retail series against X-13's `results` for it, from each origin."""
    whole = retail(results[0]["series"])
    now, then = (advise(one).end for one in (whole, whole.changed({"end": BEFORE})))
    scale = mase_scale(then.prepared.original.whole, 12)
    ratios, picked, grades = [], 0, []
    for result in results:
        start = whole.changed({"end": result["origin"], "horizon": HORIZON})
        advice, x13 = advise(start), [result["mase"], result["interval_score"]]
        ratios.append(np.r_[scores(advice.end, scale) / x13, scores(start, scale) / x13])
        picked += bool(picked_lags(advice.end.model, [12]))
        grades.append(advice.verdict.grade)
    choices = [(one.prepared.transform.name, one.model.differences) for one in (now, then)]
    return {
        "name": results[0]["series"],
        "as it is": distance(whole, None),
        "distance": distance(whole, now.settings.preparation.leave_out),
        "same": choices[0] == choices[1],
        "picked": picked,
        "ratios": np.log(ratios).mean(axis=0),
        "grades": grades,
        "found": [*now.settings.preparation.leave_out, *now.settings.inputs.event],
        "choices": choices,
    }


def on_retail(pool: ProcessPoolExecutor) -> None:
    if not FOLDER.exists():
        print("The retail series are absent.")
        return
    results = json.loads((FOLDER / "us_retail_x13.json").read_text("utf-8"))["results"]
    names = dict.fromkeys(result["series"] for result in results)
    rows = list(pool.map(one_series, [[x for x in results if x["series"] == n] for n in names]))
    for row in rows if "--each" in sys.argv else ():
        figures = np.round([row["distance"], *np.exp(row["ratios"])], 2)
        print(f"{row['name'][:20]:20}", figures, row["found"], row["choices"], row["grades"])
    print("\n| | |\n| --- | ---: |")
    for name, figure in summary(rows).items():
        print(f"| {name} | {figure} |", flush=True)


def summary(rows: list[dict[str, Any]]) -> dict[str, str]:
    ratios = np.exp(np.mean([row["ratios"] for row in rows], axis=0))
    grades = [grade for row in rows for grade in row["grades"]]
    return {
        "Series": str(len(rows)),
        "Median distance as they are": f"{np.median([row['as it is'] for row in rows]):.3f}",
        "Median distance": f"{np.median([row['distance'] for row in rows]):.3f}",
        f"Series over {FAR}": str(sum(row["distance"] > FAR for row in rows)),
        "The earlier years' transform and differences": str(sum(row["same"] for row in rows)),
        "Runs with picked lags": str(sum(row["picked"] for row in rows)),
        "Advised model: error": f"{ratios[0]:.3f}",
        "Advised model: interval score": f"{ratios[1]:.3f}",
        "Automatic forecast: error": f"{ratios[2]:.3f}",
        "Automatic forecast: interval score": f"{ratios[3]:.3f}",
        "Good, usable, poor": ", ".join(str(grades.count(x)) for x in ("good", "usable", "poor")),
    }


def simulated(n: int, seed: int) -> list[bool]:
    """For one simulated series: whether it gets a span, and is good when clean and with faults."""
    rng = np.random.default_rng([n, seed])
    (p, q), (d, seasonal) = REGULAR[rng.integers(6)], rng.integers(2, size=2).tolist()
    differences = difference_polynomial([1] * d + [12] * seasonal)
    model = f"({p},{d},{q})(0,1,1)[12]" if seasonal else f"({p},{d},{q})"
    noise = simulate(rng, n, (p, q), (0, seasonal), 12)

    def analysis(noise: Floats, added: Floats | float = 0.0) -> Analysis:
        return analysis_of(divided_by(noise, differences) + added, period=12, model=model)

    def is_good(analysis: Analysis) -> bool:
        return verdict_of(analysis).grade == "good"

    clean, lag = analysis(noise), np.r_[1, np.zeros(rng.integers(3, 10)), -0.3]
    season = divided_by(noise, np.r_[1, np.zeros(11), -0.6]) if not seasonal else noise
    no_season = analysis(season).changed({"model": f"({p},{d},{q})"})
    return [
        bool(disruptions_for(clean.changed({"model": None})).spans),
        is_good(clean),
        is_good(no_season),
        is_good(analysis(divided_by(noise, lag))),
        is_good(analysis(noise, 8.0 * (np.arange(n) == rng.integers(n)))),
    ]


def on_simulations(pool: ProcessPoolExecutor) -> None:
    print("\n| Points | A span | Good | Good: season missed | lag missed | outlier left in |")
    print("| ---: |" + " ---: |" * 5)
    for n in LENGTHS:
        shares = np.mean(list(pool.map(simulated, [n] * CASES, range(CASES))), axis=0)
        print(f"| {n} | {' | '.join(f'{share:.1%}' for share in shares)} |", flush=True)


def main() -> None:
    parts: dict[str, Callable[[ProcessPoolExecutor], None]] = {
        "retail": on_retail,
        "simulations": on_simulations,
    }
    with ProcessPoolExecutor(initializer=threadpool_limits, initargs=(1,)) as pool:
        for name in [name for name in parts if name in sys.argv] or parts:
            parts[name](pool)


if __name__ == "__main__":
    main()
