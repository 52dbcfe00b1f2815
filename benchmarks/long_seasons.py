"""The automatic forecast of daily, hourly and weekly series, against stlf and Prophet.

Usage: python -m benchmarks.long_seasons

The series may not be redistributed. They and the peers' results are read from ../shared.
"""

import json
import time
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy.stats import gmean
from threadpoolctl import threadpool_limits

from analytics.analysis import Analysis
from analytics.forecasting import forecast_of
from analytics.reading import read
from analytics.settings import Settings

FOLDER = Path(__file__).parents[2] / "shared/data/long_seasons"
PEERS = ("stlf", "prophet")


def outcome(table: pd.DataFrame, origin: int, horizon: int) -> list[float]:
    """The MAE, the 95% interval's score and coverage, and the processor seconds."""
    settings = Settings.from_params({"horizon": horizon})
    reading = read(table[:origin].to_csv(index=False).encode(), settings.reading, ())
    start = time.process_time()
    forecast = forecast_of(Analysis(reading, settings))
    line, (lower, upper) = forecast.line.values, forecast.interval(95)
    seconds = time.process_time() - start
    actual = table.iloc[origin : origin + horizon, -1].to_numpy(float)
    missed = np.maximum(lower - actual, 0) + np.maximum(actual - upper, 0)
    scores = np.array([np.abs(actual - line), upper - lower + 40 * missed, missed == 0])
    return [*scores[:, ~np.isnan(actual)].mean(axis=1), seconds]


def ratios(case: dict[str, Any]) -> list[float]:
    """A series' MAE and score over each peer's, and then its coverage and seconds."""
    table, peers = pd.read_csv(FOLDER / case["file"]), case["peers"]
    outcomes = [outcome(table, origin, case["horizon"]) for origin in case["origins"]]
    mae, score, coverage, seconds = np.mean(outcomes, axis=0)
    errors = [mae / peers[peer]["mae"] for peer in PEERS]
    return [*errors, *(score / peers[peer]["interval"] for peer in PEERS), coverage, seconds]


def main() -> None:
    if not FOLDER.exists():
        print("The series are absent.")
        return
    heads = [f"{measure} over {peer}'s" for measure in ("MAE", "score") for peer in PEERS]
    print(f"| series | {' | '.join(heads)} | 95% covers | seconds |")
    print("| --- |" + " ---: |" * 6)
    rows = []
    for case in json.loads((FOLDER / "cases.json").read_text("utf-8")):
        rows.append(ratios(case))
        _print(case["file"].removesuffix(".csv"), rows[-1])
    _print("geometric mean", gmean(rows))


def _print(name: str, row: list[float]) -> None:
    figures = " | ".join(f"{ratio:.2f}" for ratio in row[:4])
    print(f"| {name} | {figures} | {row[4]:.0%} | {row[5]:.1f} |", flush=True)


if __name__ == "__main__":
    with threadpool_limits(1):
        main()
