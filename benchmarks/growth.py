"""How the time and memory of a fit, and of reading a file, grow with the length and with gaps.

Usage: python -m benchmarks.growth
"""

import io
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import pandas as pd
from scipy.signal import lfilter
from threadpoolctl import threadpool_limits

from analytics.arima.fitting import fit
from analytics.arima.notation import parse_model
from analytics.core.arrays import Floats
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


def cases() -> Iterator[tuple[str, str, Floats]]:
    """A model, a remark and a series. A fixed season puts the seasonal MA roots on the circle."""
    hourly, n = "(1,0,1)(0,1,1)[24]", 100_000
    yield hourly, "", simulated(n // 10, 24)
    yield hourly, "", simulated(n, 24)
    noise = lfilter([1, -0.3], [1, -0.7], np.random.default_rng(1).standard_normal(n))
    yield hourly, ", of a fixed season", noise + 10 * np.sin(2 * np.pi * np.arange(n) / 24)
    yield "(1,0,1)(0,1,1)[168]", "", simulated(n, 168)
    yield "(1,0,1)", "", noise


def main() -> None:
    print("| fit | points | ms | peak MB | 1% missing, ms | peak MB | ratio |")
    print("| --- |" + " ---: |" * 6)
    for text, remark, values in cases():
        n = len(values)
        gaps = np.random.default_rng(0).random(n) < 0.01
        series = {"complete": values, "gaps": np.where(gaps, np.nan, values)}
        runs = {name: partial(fit, own, parse_model(text)) for name, own in series.items()}
        best = best_seconds(runs, rounds=3)
        cells = (f"{1000 * best[name]:,.0f} | {peak_megabytes(runs[name]):,.0f}" for name in runs)
        ratio = best["gaps"] / best["complete"]
        print(f"| {text}{remark} | {n:,} | {' | '.join(cells)} | {ratio:.1f} |", flush=True)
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
