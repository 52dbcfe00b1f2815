"""Twenty analysts at once, and a batch, on PostgreSQL, Redis, Celery and gunicorn on loopback.

Usage: python -m benchmarks.load
"""

import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from benchmarks.speed import simulated
from tests.browser.server import Server
from tests.client import Client
from tests.team.services import Postgres, Redis, Worker

ANALYSTS = 20
STEPS = 12
SERIES = 40
LABELS = {"identify": "correlograms", "interpretation": "their reading", "estimates": "fit"}


def table(names: list[str], length: int, seed: int) -> bytes:
    noise = np.random.default_rng(seed).standard_normal((length, len(names)))
    months = pd.date_range("1980-01-01", periods=length, freq="MS", name="month")
    values = simulated(length, 12)[:, None] + noise
    return pd.DataFrame(values.round(3), months, names).to_csv().encode()


def analyst(url: str, pause: float, number: int) -> list[tuple[str, float]]:
    """Changes controls and fits in turn, and checks that each answer is of this analyst's data."""
    client, rng, name = Client(url), np.random.default_rng(number), f"analyst_{number}_sales"
    params, times = client.upload(table([name], 240 + number, number)), []
    for step in range(STEPS):
        time.sleep(rng.uniform(0, 2 * pause))
        d, order = step // 2 % 2, step // 4
        panel, more = "identify", {"diff": str(d), "lags": str(24 + step)}
        if step % 2:
            panel, more = "estimates", {"model": f"({order},{d},{1 - min(order, 1)})(0,1,1)[12]"}
        start = time.perf_counter()
        answer = client.panel(panel, params | more)
        times.append((panel, time.perf_counter() - start))
        if panel == "identify":
            start = time.perf_counter()
            answer += client.panel("interpretation", params | more)
            times.append(("interpretation", time.perf_counter() - start))
        points = 240 + number - d - 12 * (step % 2)
        if name not in answer or f"{points} points" not in answer or '"problem"' in answer:
            raise RuntimeError(f"Analyst {number} got an error or another's answer.")
    return times


def print_latency(url: str) -> None:
    print("| pause between requests | request | median, ms | 95th percentile, ms |")
    print("| --- | --- | ---: | ---: |")
    for pause in (2.0, 0.0):
        with ThreadPoolExecutor(ANALYSTS) as pool:
            runs = list(pool.map(partial(analyst, url, pause), range(ANALYSTS)))
        for panel, label in LABELS.items():
            seconds = [spent for run in runs for kind, spent in run if kind == panel]
            median, slow = 1000 * np.percentile(seconds, [50, 95])
            print(f"| {pause:g} s | {label} | {median:,.0f} | {slow:,.0f} |", flush=True)


def series_a_minute(url: str) -> float:
    client, seconds = Client(url), 0.0
    for count in (4, SERIES):  # The first batch warms the workers up.
        params = client.upload(table([f"s{at}" for at in range(count)], 144, count))
        start = time.perf_counter()
        client.job("start", "batch", params)
        client.wait_for("batch", params, pause=0.5)
        seconds = time.perf_counter() - start
    return 60 * SERIES / seconds


def main(folder: Path) -> None:
    with Postgres() as postgres, Redis() as redis:
        shared = {"LAGSCOPE_DATABASE_URL": postgres.url, "LAGSCOPE_BROKER_URL": redis.url}
        with Server(folder, LAGSCOPE_PROCESSES="2", **shared) as server:
            print_latency(server.url)
            for workers in ("1", "2"):
                with Worker(LAGSCOPE_WORKERS=workers, **shared):
                    rate = series_a_minute(server.url)
                print(f"A batch with {workers} worker(s): {rate:.0f} series a minute")


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        main(Path(folder))
