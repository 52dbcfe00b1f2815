"""Fits statsforecast's models on request, a line of JSON for each, in its own environment."""

import json
import sys
import warnings
from importlib.metadata import version
from typing import Any

import numpy as np
from statsforecast import models

from benchmarks.timing import best_seconds


def answer(name: str, options: dict[str, Any], values: list[float]) -> dict[str, Any]:
    model, series = getattr(models, name)(**options), np.array(values)
    seconds = best_seconds({name: lambda: model.fit(series)}, rounds=1)[name]
    p, q, sp, sq, _, d, sd = map(int, model.model_["arma"])
    return {
        "seconds": seconds,
        "loglik": float(model.model_["loglik"]),
        "orders": [p, d, q, sp, sd, sq],
    }


def main() -> None:
    answer("AutoARIMA", {"season_length": 4}, np.random.default_rng(0).random(60).tolist())
    print(version("statsforecast"), flush=True)
    for line in sys.stdin:
        print(json.dumps(answer(*json.loads(line))), flush=True)


if __name__ == "__main__":
    with warnings.catch_warnings(action="ignore"):
        main()
