"""A small series' correlograms on the default server, alone and beside eight slow fits.

The fits are asked for as residual downloads, of eight models of 100,000 points with 1% missing.

Usage: python -m benchmarks.crowding
"""

import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from benchmarks.speed import simulated
from tests.browser.server import Server
from tests.client import Client

POINTS = 100_000
MODELS = [f"({p},0,{q})(1,1,1)[24]" for p in (1, 2, 3, 4) for q in (1, 2)]
PAUSE_SECONDS = 0.1


def long_file() -> bytes:
    gaps = np.random.default_rng(0).random(POINTS) < 0.01
    hours = pd.date_range("2001-01-01", periods=POINTS, freq="h", name="hour")
    values = np.where(gaps, np.nan, simulated(POINTS, 24).round(3))
    return pd.Series(values, hours, name="load").to_csv().encode()


def seconds(request: Callable[[], object]) -> float:
    start = time.perf_counter()
    request()
    return time.perf_counter() - start


def looks(server: Server, lags: Iterator[int], going_on: Callable[[int], bool]) -> np.ndarray:
    """The times of correlograms that are in no cache, and of the health check."""
    client, times = Client(server.url), list[tuple[float, float]]()

    def correlograms() -> None:
        number = next(lags)
        fresh = {
            "lags": str(12 + number % 36),
            "start": f"{1949 + number // 432 % 3}-{1 + number // 36 % 12:02}",
        }
        if "Correlograms" not in client.panel("identify", {"data": "airline", **fresh}):
            raise RuntimeError("The correlograms were not drawn.")

    while going_on(len(times)):
        times.append((seconds(correlograms), seconds(lambda: server.get("/healthz"))))
        time.sleep(PAUSE_SECONDS)
    return np.array(times)


def main(folder: Path) -> None:
    with Server(folder) as server, ThreadPoolExecutor(len(MODELS)) as pool:
        client, lags = Client(server.url), count()
        params = client.upload(long_file())

        def download(model: str) -> None:
            address, query = f"{server.url}/export/residuals", params | {"model": model}
            if client.session.get(address, params=query, timeout=900).text.count("\n") < POINTS:
                raise RuntimeError(f"The residuals of {model} did not come.")

        alone = looks(server, lags, lambda done: done < 25)[5:]
        start, downloads = time.perf_counter(), [pool.submit(download, one) for one in MODELS]
        crowded = looks(server, lags, lambda _: not all(one.done() for one in downloads))
        for one in downloads:
            one.result()
        print(f"All {len(MODELS)} files came within {time.perf_counter() - start:.0f} s.\n")
    print("| request | slow fits | times asked | median, ms | slowest, ms |")
    print("| --- |" + " ---: |" * 4)
    for at, name in enumerate(("correlograms", "/healthz")):
        for fits, times in ((0, 1000 * alone[:, at]), (len(MODELS), 1000 * crowded[:, at])):
            print(
                f"| {name} | {fits} | {len(times)} | {np.median(times):.0f} | {times.max():.0f} |"
            )


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        main(Path(folder))
