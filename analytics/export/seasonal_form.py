"""A model in the one form that R's `arima` and statsmodels' `SARIMAX` take."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import permutations

from analytics.arima.model import KINDS, Factor, Model
from analytics.core.formatting import listed


class Inexpressible(ValueError):
    """Says why a model is outside the form, as a clause about "this model"."""


@dataclass(frozen=True)
class SeasonalForm:
    """A regular and a seasonal factor of each kind, and differences at lag 1 and at `period`.

    Each factor holds its coefficients' names by step: a lag, or for a seasonal factor a multiple
    of the period. `period` is 0 where there is nothing seasonal.
    """

    ar: dict[int, str]
    ma: dict[int, str]
    seasonal_ar: dict[int, str]
    seasonal_ma: dict[int, str]
    diff: int
    seasonal_diff: int
    period: int

    @property
    def factors(self) -> tuple[dict[int, str], ...]:
        """The four factors, in the order in which both programs list the coefficients."""
        return self.ar, self.ma, self.seasonal_ar, self.seasonal_ma

    @property
    def overlaps(self) -> list[int]:
        """The lags that a regular factor shares with the seasonal one of its kind."""
        pairs = ((self.ar, self.seasonal_ar), (self.ma, self.seasonal_ma))
        shared = (set(one) & {step * self.period for step in other} for one, other in pairs)
        return sorted(set().union(*shared))


def seasonal_form(model: Model) -> SeasonalForm:
    """Arrange a model's factors as a `SeasonalForm`, or raise `Inexpressible`.

    Subset models fit too, as does a second season whose factor can pass as the regular one.
    """
    seasonal = sorted({lag for lag in model.differences if lag > 1})
    if len(seasonal) > 1:
        raise Inexpressible(
            f"takes seasonal differences at one period, "
            f"and this model has them at {listed(seasonal)}"
        )
    by_kind = {kind: [factor for factor in model.factors if factor.kind == kind] for kind in KINDS}
    for kind, factors in by_kind.items():
        if len(factors) > 2:
            raise Inexpressible(
                f"takes at most two {kind.upper()} factors, and this model has {len(factors)}"
            )
    for period in seasonal or _periods(model):
        ar, ma = (_split(by_kind[kind], period) for kind in KINDS)
        if ar and ma:
            diff = model.differences.count(1)
            return SeasonalForm(
                ar[0], ma[0], ar[1], ma[1], diff, len(model.differences) - diff, period
            )
    raise Inexpressible(
        "takes one regular factor and one seasonal factor of each kind, at a single period, "
        "and this model's factors cannot be arranged so"
    )


def _periods(model: Model) -> Iterator[int]:
    """The periods to try: the model's own, then none, then any spacing of a factor's lags."""
    yield from reversed(model.periods)
    yield 0
    spacings = [math.gcd(*factor.lags) for factor in model.factors]
    shared = {math.gcd(one, other) for one in spacings for other in spacings}
    yield from sorted(shared - {1}, reverse=True)


def _split(factors: list[Factor], period: int) -> tuple[dict[int, str], dict[int, str]] | None:
    """The regular factor and the seasonal one, with the shortest regular one that will do."""
    named = [dict(zip(factor.lags, factor.names, strict=True)) for factor in factors]
    ways = [
        (regular, {lag // period: name for lag, name in seasonal.items()})
        for regular, seasonal in permutations([*named, {}, {}][:2])
        if all(period and lag % period == 0 for lag in seasonal)
    ]
    return min(ways, key=lambda way: max(way[0], default=0), default=None)
