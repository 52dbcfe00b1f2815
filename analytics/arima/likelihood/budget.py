"""Which way of computing the likelihood is cheapest for a problem, and what it will cost.

Costs are in seconds on a nominal core, from counts of operations. They never read a clock, so a
fit gives the same result on a busy machine as on an idle one.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from analytics.arima.likelihood.banded import banded_likelihood
from analytics.arima.likelihood.conditional import conditional_likelihood
from analytics.arima.likelihood.evaluation import Evaluation
from analytics.arima.likelihood.exact import exact_likelihood
from analytics.arima.likelihood.filters import Arma
from analytics.arima.likelihood.sample import Sample
from analytics.arima.model import Model

Method = Literal["ml", "css"]

MAX_STEP_SECONDS = 2.0
MAX_CELLS = 12_000_000
"""The most entries in the series and its regressors together."""
_MAX_BAND_CELLS = 40_000_000


@dataclass(frozen=True)
class Route:
    """A likelihood, and the cost of one step of the optimiser: its value and its gradient."""

    likelihood: Callable[[Sample, Arma], Evaluation]
    seconds: float


def choose_route(sample: Sample, model: Model, method: Method) -> Route:
    """The cheapest route. Its cost is infinite if it would take too much memory."""
    if method == "css":
        return Route(conditional_likelihood, _conditional_seconds(sample, model))
    exact = Route(exact_likelihood, _exact_seconds(sample, model))
    if not len(sample.gaps):
        return exact
    banded = Route(banded_likelihood, _banded_seconds(sample, model))
    return min(exact, banded, key=lambda route: route.seconds)


def _degree(model: Model) -> int:
    return max(model.degree("ar"), model.degree("ma"), 1)


def _terms(model: Model, kind: str) -> int:
    """A bound on the number of terms in the product of the factors of one kind."""
    terms = math.prod(len(f.lags) + 1 for f in model.factors if f.kind == kind)
    return min(terms, _degree(model) + 1)


def _pass_seconds(model: Model) -> float:
    """The cost of filtering one value forwards and backwards."""
    recursions = sum(
        12 + factor.lags[-1] / math.gcd(*factor.lags)
        for factor in model.factors
        if factor.kind == "ma"
    )
    return 1e-9 * (10 + 2 * _terms(model, "ar") + _terms(model, "ma") + 1.5 * recursions)


def _exact_seconds(sample: Sample, model: Model) -> float:
    n, width, r = len(sample.columns), sample.columns.shape[1] + len(sample.gaps), _degree(model)
    if n * width > MAX_CELLS:
        return math.inf
    filtering = 2 * n * (width + 1) * _pass_seconds(model)
    return 2e-4 + filtering + 2e-10 * n * width**2 + 5e-8 * r**2 + 6e-10 * r**3


def _banded_seconds(sample: Sample, model: Model) -> float:
    rows = len(sample.columns) + len(sample.gaps)
    reach = max(_degree(model), (model.degree("ar") + sample.start_up) // 2 + 1)
    crowding = np.searchsorted(sample.gaps, sample.gaps + reach) - np.arange(len(sample.gaps))
    width = reach + int(crowding.max())
    if rows * (3 * width + 12 * _terms(model, "ma")) > _MAX_BAND_CELLS:
        return math.inf
    per_row = 3e-7 + (1.5e-8 + 2e-9 * sample.columns.shape[1]) * width + 1e-10 * width**2
    return (len(model.names) + 1) * (1e-3 + rows * per_row + 2e-10 * _degree(model) ** 3)


def _conditional_seconds(sample: Sample, model: Model) -> float:
    seconds = 1e-4 + sample.columns.size * _pass_seconds(model)
    if not len(sample.gaps) or not model.degree("ma"):
        return seconds
    terms = _terms(model, "ma") + _terms(model, "ar") * 2 ** len(model.differences)
    if len(sample.columns) * terms > _MAX_BAND_CELLS / 2:
        return math.inf
    return (len(model.names) + 1) * (1e-3 + seconds + 2e-8 * terms * len(sample.columns))
