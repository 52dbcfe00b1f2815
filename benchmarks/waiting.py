"""How long advice and the automatic forecast take on long series with gaps, against release 1.1.

Usage: python -m benchmarks.waiting

The real series may not be redistributed, and are read from ../shared if they are there.
"""

import io
import subprocess
import sys
import tarfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
from scipy.stats import gmean

from benchmarks.gappy_series import days, hours, with_gaps
from benchmarks.long_seasons import FOLDER

ROOT, RELEASE = Path(__file__).parents[1], "74ff967"
REAL = {
    "real hours": ("victoria_demand_hourly", "england_demand", "swiss_load", "kentucky_load"),
    "real days": (
        "wikipedia_athlete",
        "us_births_2014",
        "melbourne_minimum",
        "victoria_demand_daily",
    ),
}
PERCENTS = (0, 1, 10)
# A new process makes one call, after the same call on a short series has loaded what it needs.
_CALL = """
import resource, sys, time, warnings
import lagscope
warnings.simplefilter("ignore")
method, file = sys.argv[1:]
getattr(lagscope.analyse("services/example_data/airline.csv"), method)()
start = time.process_time()
getattr(lagscope.analyse(file), method)()
print(time.process_time() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024)
"""


def groups() -> Iterator[tuple[str, list[pd.Series]]]:
    for name, files in REAL.items() if FOLDER.exists() else ():
        yield name, [pd.read_csv(FOLDER / f"{x}.csv", index_col=0).iloc[:, 0] for x in files]
    for simulate, length in (hours, 1344), (hours, 13_440), (days, 730), (days, 7300):
        yield f"{length:,} {simulate.__name__}", [simulate(length)]


def cost(tree: Path, method: str, file: Path) -> list[float]:
    """One call's processor seconds, and its process's peak megabytes."""
    command = [sys.executable, "-c", _CALL, method, str(file)]
    return [float(x) for x in subprocess.check_output(command, cwd=tree).split()]


def main(folder: Path) -> None:
    archive = subprocess.check_output(["git", "archive", RELEASE], cwd=ROOT)
    with tarfile.open(fileobj=io.BytesIO(archive)) as release:
        release.extractall(folder, filter="data")
    print("| series | call | missing | seconds | MB | times as fast as 1.1 | over complete |")
    print("| --- | --- |" + " ---: |" * 5)
    for (name, members), method in product(groups(), ("advise", "forecast")):
        for percent in PERCENTS:
            files = [folder / f"{at}.csv" for at in range(len(members))]
            for series, file in zip(members, files, strict=True):
                with_gaps(series, percent).rename_axis("time").to_csv(file)
            with ThreadPoolExecutor(2) as pool:
                runs = [pool.submit(cost, x, method, y) for y in files for x in (ROOT, folder)]
            now, then = gmean(np.reshape([run.result() for run in runs], (-1, 2, 2)))
            if not percent:
                complete = now[0]
            figures = (
                f"{now[0]:.1f} | {now[1]:.0f} | {then[0] / now[0]:.1f} | {now[0] / complete:.1f}"
            )
            print(f"| {name} | {method} | {percent}% | {figures} |", flush=True)


if __name__ == "__main__":
    with TemporaryDirectory() as name:
        main(Path(name))
