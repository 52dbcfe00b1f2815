"""Which way of computing the likelihood is cheapest for a problem, and what it will cost.

Costs are in seconds on a nominal core, from counts of operations. They never read a clock, so a
fit gives the same result on a busy machine as on an idle one.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from analytics.arima.likelihood.banded import banded_likelihood
from analytics.arima.likelihood.conditional import conditional_likelihood
from analytics.arima.likelihood.dual import dual_likelihood, duals
from analytics.arima.likelihood.evaluation import Evaluation
from analytics.arima.likelihood.exact import exact_likelihood
from analytics.arima.likelihood.filters import Arma
from analytics.arima.likelihood.sample import Sample
from analytics.arima.likelihood.unknowns import block_edges
from analytics.arima.model import Model

Method = Literal["ml", "css"]

# A fit is refused if one step of the optimiser would take more nominal seconds than this.
MAX_STEP_SECONDS = 2.0
MAX_CELLS = 12_000_000
"""The most entries in the series and its regressors together."""
# Caps on the memory of the banded and the dual routes, in matrix entries of 8 bytes.
_MAX_BAND_CELLS = 40_000_000
_MAX_DUAL_CELLS = 7_000_000
# How many times the MA degree the dual's autocovariances are taken to last, before a fit. That is
# about how long a coefficient of 0.8 takes to become negligible.
_TYPICAL_MEMORY = 110

SECONDS_EACH = {
    "value filtered": 1e-8,
    "AR term applied": 2e-9,
    "MA term applied": 1e-9,
    "MA factor inverted": 1.8e-8,
    "MA lag inverted": 1.5e-9,
    "exact set-up": 2e-4,
    "exact cross-product": 2e-10,
    "exact degree squared": 5e-8,
    "exact degree cubed": 6e-10,
    "banded set-up": 1e-3,
    "banded row": 3e-7,
    "banded entry stored": 1.5e-8,
    "banded entry solved": 2e-9,
    "banded entry eliminated": 1e-10,
    "banded degree cubed": 2e-10,
    "dual set-up": 1e-3,
    "dual block": 1e-4,
    "dual lag": 3e-7,
    "dual entry": 4e-8,
    "dual product": 3e-11,
    "dual degree cubed": 3e-9,
    "conditional set-up": 1e-4,
    "sparse set-up": 1e-3,
    "sparse entry": 2e-8,
}
"""What each operation takes on the nominal core. `python -m benchmarks.budget` derives them.

They also decide which fits are refused and how many starts are tried, so they change only for a
route that has become quicker.
"""

Operations = dict[str, float]
"""How often each operation in SECONDS_EACH is done."""


@dataclass(frozen=True)
class Route:
    """A likelihood, and the work in one step of the optimiser: its value and its gradient."""

    likelihood: Callable[[Sample, Arma], Evaluation]
    operations: Operations
    possible: bool = True

    @cached_property
    def seconds(self) -> float:
        """The cost of a step: infinite if it would take too much memory, or lose precision."""
        if not self.possible:
            return math.inf
        return sum(SECONDS_EACH[name] * count for name, count in self.operations.items())


def choose_route(sample: Sample, model: Model, method: Method) -> Route:
    """The cheapest route, at typical coefficients."""
    return cheapest(routes(sample, model, method))


def routes(sample: Sample, model: Model, method: Method) -> list[Route]:
    """Every way of computing this likelihood."""
    if method == "css":
        return [_conditional(sample, model)]
    found = [_exact(sample, model)]
    if len(sample.gaps):
        found.append(_banded(sample, model))
        longer = len(sample.columns) > 2 * (_degree(model) + sample.start_up)
        dearer = cheapest(found).seconds > SECONDS_EACH["dual set-up"]
        if longer and dearer and sample.gaps[-1] >= sample.start_up:
            found.append(_dual(sample, model, [_TYPICAL_MEMORY * model.degree("ma")]))
    return found


def cheapest(among: Iterable[Route]) -> Route:
    """The route that costs least."""
    return min(among, key=lambda route: route.seconds)


def priced_at(route: Route, sample: Sample, model: Model, arma: Arma) -> Route:
    """A route with its cost at these coefficients. Only the dual's depends on them."""
    if route.likelihood is not dual_likelihood:
        return route
    found = duals(arma, len(sample.columns), sample.start_up)
    memories = [len(one.values) for one in found]
    return _dual(sample, model, memories) if found else replace(route, possible=False)


def _degree(model: Model) -> int:
    return max(model.degree("ar"), model.degree("ma"), 1)


def _terms(model: Model, kind: str) -> int:
    """A bound on the number of terms in the product of the factors of one kind."""
    terms = math.prod(len(f.lags) + 1 for f in model.factors if f.kind == kind)
    return min(terms, _degree(model) + 1)


def _times(count: float, operations: Operations) -> Operations:
    return {name: count * each for name, each in operations.items()}


def _filtering(model: Model) -> Operations:
    """The work of filtering one value forwards and backwards."""
    orders = [f.lags[-1] / math.gcd(*f.lags) for f in model.factors if f.kind == "ma"]
    return {
        "value filtered": 1,
        "AR term applied": _terms(model, "ar"),
        "MA term applied": _terms(model, "ma"),
        "MA factor inverted": len(orders),
        "MA lag inverted": sum(orders),
    }


def _exact(sample: Sample, model: Model) -> Route:
    n, width, r = len(sample.columns), sample.columns.shape[1] + len(sample.gaps), _degree(model)
    operations = _times(2 * n * (width + 1), _filtering(model)) | {
        "exact set-up": 1,
        "exact cross-product": n * width**2,
        "exact degree squared": r**2,
        "exact degree cubed": r**3,
    }
    return Route(exact_likelihood, operations, n * width <= MAX_CELLS)


def _banded(sample: Sample, model: Model) -> Route:
    """Cost the banded route. Its gradient is numerical: one more value for each coefficient."""
    rows = len(sample.columns) + len(sample.gaps)
    reach = max(_degree(model), (model.degree("ar") + sample.start_up) // 2 + 1)
    crowding = np.searchsorted(sample.gaps, sample.gaps + reach) - np.arange(len(sample.gaps))
    width = reach + int(crowding.max())
    value: Operations = {
        "banded set-up": 1,
        "banded row": rows,
        "banded entry stored": rows * width,
        "banded entry solved": rows * width * sample.columns.shape[1],
        "banded entry eliminated": rows * width**2,
        "banded degree cubed": _degree(model) ** 3,
    }
    cells = rows * (3 * width + 12 * _terms(model, "ma"))
    return Route(banded_likelihood, _times(len(model.names) + 1, value), cells <= _MAX_BAND_CELLS)


def _dual(sample: Sample, model: Model, memories: Sequence[int]) -> Route:
    """Cost the dual route. The memory of 1 / θ(B) decides how many gaps touch each other."""
    depth = max(_degree(model), model.degree("ar") + sample.start_up)
    memory, gaps = min(max(memories), len(sample.columns)), len(sample.gaps)
    sizes = np.diff(block_edges(sample.gaps, memory + depth)).astype(float)
    neighbours = sizes + np.append(sizes[1:], 0)
    entries = float(sizes @ neighbours)
    cells = entries + 2 * depth * (gaps + 2 * depth)
    eliminated = sizes**2 @ (6 * neighbours - 5 * sizes)
    step = _times(2 * len(sample.columns) * (sample.columns.shape[1] + 1), _filtering(model)) | {
        "dual set-up": 1,
        "dual block": len(sizes),
        "dual lag": memory,
        "dual entry": cells,
        "dual product": float(eliminated) + 16 * depth * (entries + depth * gaps),
        "dual degree cubed": depth**3,
    }
    return Route(dual_likelihood, _times(len(memories), step), cells <= _MAX_DUAL_CELLS)


def _conditional(sample: Sample, model: Model) -> Route:
    """Cost least squares. Gaps with MA terms need a sparse solve and a numerical gradient."""
    value = _times(sample.columns.size, _filtering(model)) | {"conditional set-up": 1}
    if not len(sample.gaps) or not model.degree("ma"):
        return Route(conditional_likelihood, value)
    terms = _terms(model, "ma") + _terms(model, "ar") * 2 ** len(model.differences)
    entries = terms * len(sample.columns)
    value |= {"sparse set-up": 1, "sparse entry": entries}
    step = _times(len(model.names) + 1, value)
    return Route(conditional_likelihood, step, entries <= _MAX_BAND_CELLS / 2)
