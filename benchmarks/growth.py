"""How the time and memory of a fit, and of reading a file, grow with the length.

Usage: python -m benchmarks.growth
"""

import io
import tracemalloc
from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from analytics.arima.fitting import fit
from analytics.arima.notation import parse_model
from analytics.reading import read
from analytics.settings.reading import ReadingOptions
from benchmarks.speed import simulated
from benchmarks.timing import best_seconds


def peak_megabytes(run: Callable[[], object]) -> float:
    tracemalloc.start()
    run()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def clean_file(rows: int) -> bytes:
    times = pd.date_range("2001-01-01", periods=rows, freq="min", name="time")
    return pd.Series(simulated(rows, 24).round(3), times, name="value").to_csv().encode()


def with_pandas(content: bytes) -> object:
    return pd.to_datetime(pd.read_csv(io.BytesIO(content))["time"])


def main() -> None:
    model = parse_model("(1,0,1)(0,1,1)[24]")
    print(f"| fit of {model} | ms | peak MB |\n| --- | ---: | ---: |")
    for missing in (0, 0.01):
        for n in (10_000, 100_000):
            gaps = np.random.default_rng(0).random(n) < missing
            run = partial(fit, np.where(gaps, np.nan, simulated(n, 24)), model)
            seconds = best_seconds({"": run}, rounds=2)[""]
            case = f"{n:,} points, {missing:.0%} missing"
            print(f"| {case} | {1000 * seconds:,.0f} | {peak_megabytes(run):,.0f} |", flush=True)
    print("\n| reading | ms | peak MB | pandas, ms | ratio |\n| --- |" + " ---: |" * 4)
    for rows in (100_000, 1_000_000):
        content = clean_file(rows)
        ours = partial(read, content, ReadingOptions())
        best = best_seconds({"ours": ours, "pandas": partial(with_pandas, content)}, rounds=3)
        print(
            f"| {rows:,} rows | {1000 * best['ours']:,.0f} | {peak_megabytes(ours):,.0f} "
            f"| {1000 * best['pandas']:,.0f} | {best['ours'] / best['pandas']:.2f} |"
        )


if __name__ == "__main__":
    with threadpool_limits(1):
        main()
