"""Timing for benchmarks that share a machine with other work."""

import time
from collections.abc import Callable, Mapping

_LEAST_SECONDS = 0.2


def best_seconds(runs: Mapping[str, Callable[[], object]], rounds: int = 5) -> dict[str, float]:
    """The least processor time of each. They take turns, so a busy spell slows them all."""
    best = dict.fromkeys(runs, float("inf"))
    for _ in range(rounds):
        for name, run in runs.items():
            spent = 0.0
            while spent < _LEAST_SECONDS:
                start = time.process_time()
                run()
                seconds = time.process_time() - start
                best[name], spent = min(best[name], seconds), spent + seconds
    return best
