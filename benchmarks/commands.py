"""The time of the whole `lagscope fit` command: called in-process, and as a new process.

Usage: python -m benchmarks.commands
"""

import io
import os
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Callable, Iterator
from contextlib import redirect_stdout
from functools import partial
from pathlib import Path

import pandas as pd
from threadpoolctl import threadpool_limits

import cli
from analytics.reading.cells import date_shapes, kinds, number_shapes
from benchmarks.speed import AIRLINE, WEEKLY, fastest_sarimax
from benchmarks.timing import best_seconds

ROOT = Path(__file__).parent.parent
LIBRARIES = "import numpy, pandas, scipy.linalg"
# What the installed `lagscope` script does.
LAGSCOPE = "from lagscope.__main__ import main; main()"
# The reader remembers what it has made of each shape of cell.
SHAPE_CACHES = [
    function
    for module in (date_shapes, kinds, number_shapes)
    for function in vars(module).values()
    if hasattr(function, "cache_clear")
]


def weekly_commands(folder: Path) -> Iterator[tuple[str, list[str]]]:
    table = pd.DataFrame({"sales": WEEKLY.values})
    table.index = pd.date_range("2010-01-03", periods=len(table), freq="W", name="week")
    for name, dated in (("weekly with dates", True), ("weekly without dates", False)):
        file = folder / f"{name}.csv"
        table.to_csv(file, index=dated)
        yield from _both_outputs(name, [str(file), "--model", str(WEEKLY.model)])


def airline_commands() -> Iterator[tuple[str, list[str]]]:
    options = ["--model", "(0,1,1)(0,1,1)[12]", "--transform", "log"]
    return _both_outputs("log airline", [str(AIRLINE), *options])


def _both_outputs(name: str, arguments: list[str]) -> Iterator[tuple[str, list[str]]]:
    yield name, ["fit", *arguments]
    yield f"{name}, --json", ["fit", *arguments, "--json"]


def in_process(arguments: list[str]) -> None:
    """As a first call. Results are kept under the reading, which is new each time."""
    for remembered in SHAPE_CACHES:
        remembered.cache_clear()
    with redirect_stdout(io.StringIO()):
        try:
            cli.main(arguments)
        except SystemExit as end:
            if end.code:
                raise


def new_process(bytecode: Path, code: str, *arguments: str) -> None:
    """On one thread, and with compiled modules kept, as they are in any installation."""
    changes = {
        "OPENBLAS_NUM_THREADS": "1",
        "PYTHONDONTWRITEBYTECODE": "",
        "PYTHONPYCACHEPREFIX": str(bytecode),
    }
    command = [sys.executable, "-c", code, *arguments]
    subprocess.run(command, cwd=ROOT, env=os.environ | changes, check=True, stdout=subprocess.PIPE)


def print_speed_ups(commands: dict[str, list[str]]) -> None:
    runs: dict[str, Callable[[], object]] = {
        name: partial(in_process, arguments) for name, arguments in commands.items()
    }
    best = best_seconds(runs | {"SARIMAX": fastest_sarimax(WEEKLY)})
    print(f"| in-process | ms | speed-up over SARIMAX's {1000 * best['SARIMAX']:,.0f} ms |")
    print("| --- | ---: | ---: |")
    for name in commands:
        print(f"| {name} | {1000 * best[name]:.1f} | {best['SARIMAX'] / best[name]:.1f} |")


def print_start_ups(commands: dict[str, list[str]], bytecode: Path) -> None:
    runs = {
        name: partial(new_process, bytecode, LAGSCOPE, *arguments)
        for name, arguments in commands.items()
    }
    best = best_seconds(runs | {LIBRARIES: partial(new_process, bytecode, LIBRARIES)}, rounds=7)
    print(f"| new process | ms | over the {1000 * best[LIBRARIES]:,.0f} ms of `{LIBRARIES}` |")
    print("| --- | ---: | ---: |")
    for name in commands:
        print(f"| {name} | {1000 * best[name]:,.0f} | {best[name] / best[LIBRARIES]:.2f} |")


def main() -> None:
    print("Processor time of `lagscope fit`, from the file to the output, on one thread.\n")
    with tempfile.TemporaryDirectory() as folder:
        weekly = dict(weekly_commands(Path(folder)))
        print_speed_ups(weekly)
        print(flush=True)
        print_start_ups(dict(airline_commands()) | weekly, Path(folder) / "bytecode")


if __name__ == "__main__":
    with threadpool_limits(1), warnings.catch_warnings(action="ignore"):
        main()
