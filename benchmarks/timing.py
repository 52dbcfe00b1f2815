"""Timing for benchmarks that share a machine with other work."""

import os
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
                start = _processor_seconds()
                run()
                seconds = _processor_seconds() - start
                best[name], spent = min(best[name], seconds), spent + seconds
    return best


def _processor_seconds() -> float:
    """Of this process, and of those that it has waited for."""
    times = os.times()
    return time.process_time() + times.children_user + times.children_system
