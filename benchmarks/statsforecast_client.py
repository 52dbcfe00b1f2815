"""statsforecast, in a process and an environment of its own, since it needs an older pandas.

`make bench` creates that environment. STATSFORECAST_PYTHON names the Python of any other.
"""

import json
import os
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

from analytics.core.arrays import Floats

ROOT = Path(__file__).parent.parent


@dataclass(frozen=True)
class Outcome:
    """`seconds` is processor time, as `best_seconds` takes it. `orders` are p, d, q, P, D, Q."""

    seconds: float
    loglik: float
    orders: list[int]


@dataclass(frozen=True)
class Statsforecast:
    version: str
    requests: IO[str]
    answers: IO[str]

    def fit(self, model: str, values: Floats, **options: Any) -> Outcome:
        """Fit a class of `statsforecast.models`."""
        print(json.dumps([model, options, values.tolist()]), file=self.requests, flush=True)
        return Outcome(**json.loads(self.answers.readline()))


@contextmanager
def statsforecast() -> Iterator[Statsforecast | None]:
    """Warmed up and on one thread, or None where it is not installed."""
    usual = ROOT / ".venv" / "statsforecast" / "bin" / "python"
    named = os.environ.get("STATSFORECAST_PYTHON")
    if not named and not usual.exists():
        print("statsforecast is left out. `make bench` installs it.")
        yield None
        return
    with subprocess.Popen(
        [named or usual, "-m", "benchmarks.statsforecast_worker"],
        cwd=ROOT,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    ) as worker:
        if not (worker.stdin and worker.stdout and (version := worker.stdout.readline().strip())):
            raise SystemExit("statsforecast did not start.")
        yield Statsforecast(version, worker.stdin, worker.stdout)
