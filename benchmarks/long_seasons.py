"""The automatic forecast of daily, hourly and weekly series, against stlf, Prophet and release 1.

Usage: python -m benchmarks.long_seasons

The series may not be redistributed. They and the peers' results are read from ../shared. Release 1
is taken from the git history, and takes turns with this version, each in a process of its own.
"""

import io
import json
import os
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy.stats import gmean

ROOT = Path(__file__).parents[1]
FOLDER = ROOT.parent / "shared/data/long_seasons"
RELEASE_1 = "5052d3b"
PEERS = ("stlf", "prophet")
_ONE_FORECAST = """
import json, sys, time
from analytics.analysis import Analysis
from analytics.forecasting import forecast_of
from analytics.reading import read
from analytics.settings import Settings

settings = Settings.from_params({"horizon": sys.argv[1]})
analysis = Analysis(read(sys.stdin.buffer.read(), settings.reading, ()), settings)
start = time.process_time()
record = forecast_of(analysis).record()
print(json.dumps(record | {"seconds": time.process_time() - start}))
"""


def forecast(source: Path, past: pd.DataFrame, horizon: int) -> dict[str, Any]:
    done = subprocess.run(
        [sys.executable, "-c", _ONE_FORECAST, str(horizon)],
        input=past.to_csv(index=False).encode(),
        cwd=source,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        stdout=subprocess.PIPE,
        check=True,
    )
    return json.loads(done.stdout)


def outcome(table: pd.DataFrame, origin: int, horizon: int, released: Path) -> list[float]:
    """The MAE, the 95% interval's score and coverage, and the seconds now and in release 1."""
    now, then = (forecast(source, table[:origin], horizon) for source in (ROOT, released))
    actual = table.iloc[origin : origin + horizon, -1].to_numpy(float)
    line, lower, upper = (np.array(now[key], float) for key in ("mean", "lower", "upper"))
    missed = np.maximum(lower - actual, 0) + np.maximum(actual - upper, 0)
    scores = np.array([np.abs(actual - line), upper - lower + 40 * missed, missed == 0])
    return [*scores[:, ~np.isnan(actual)].mean(axis=1), now["seconds"], then["seconds"]]


def ratios(case: dict[str, Any], released: Path) -> list[float]:
    table, peers = pd.read_csv(FOLDER / case["file"]), case["peers"]
    outcomes = [outcome(table, origin, case["horizon"], released) for origin in case["origins"]]
    mae, score, coverage, now, then = np.mean(outcomes, axis=0)
    errors = [mae / peers[peer]["mae"] for peer in PEERS]
    return [*errors, *(score / peers[peer]["interval"] for peer in PEERS), coverage, now / then]


def main() -> None:
    if not FOLDER.exists():
        print("The series are absent.")
        return
    heads = [f"{measure} over {peer}'s" for measure in ("MAE", "score") for peer in PEERS]
    print(f"| series | {' | '.join(heads)} | 95% covers | time over release 1's |")
    print("| --- |" + " ---: |" * 6)
    archive = subprocess.check_output(["git", "archive", RELEASE_1, "analytics"], cwd=ROOT)
    rows = []
    with (
        tempfile.TemporaryDirectory() as released,
        tarfile.open(fileobj=io.BytesIO(archive)) as tar,
    ):
        tar.extractall(released, filter="data")
        for case in json.loads((FOLDER / "cases.json").read_text("utf-8")):
            rows.append(ratios(case, Path(released)))
            _print(case["file"].removesuffix(".csv"), rows[-1])
    _print("geometric mean", gmean(rows))


def _print(name: str, row: list[float]) -> None:
    figures = " | ".join(f"{ratio:.2f}" for ratio in row[:4])
    print(f"| {name} | {figures} | {row[4]:.0%} | {row[5]:.1f} |", flush=True)


if __name__ == "__main__":
    main()
