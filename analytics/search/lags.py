"""The search over subset models: add the lag that the residuals call for, drop the weakest."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from analytics.arima.model import KINDS, Kind, Model
from analytics.core.arrays import Floats
from analytics.correlation.acf import centred, lagged_products
from analytics.search.orders import with_orders
from analytics.search.penalties import LAGS_TO_PICK_FROM, PICKED_LAG, picked_lags, step_of
from analytics.search.screening import RoughFit, Screening

Factors = Sequence[tuple[Kind, Sequence[int]]]

# The most changes of lags from one start, which bounds the time. Set by judgement.
_ROUNDS = 6
# A coefficient of so many standard errors is worth more than its penalty, so it is never dropped.
# Its square is about log n plus `PICKED_LAG`.
_FIRM = 3.5


def search_lags(screening: Screening, starts: Iterable[RoughFit]) -> None:
    """From each starting model, add and drop lags while the score improves."""
    for rough in dict.fromkeys(starts):
        for _ in range(_ROUNDS):
            n = screening.sample(rough.constant).size
            worth = PICKED_LAG + np.log(n) / 2
            changes = [*_with_a_lag(screening, rough, worth), *_less_a_lag(rough, n)]
            better = min([rough, *_tried(screening, rough, changes)], key=lambda one: one.score)
            if better is rough:
                break
            rough = better


def _tried(screening: Screening, rough: RoughFit, changes: Iterable[Factors]) -> list[RoughFit]:
    by_lag = {
        (factor.kind, lag): rough.coefficients[name]
        for factor in rough.model.factors
        for lag, name in zip(factor.lags, factor.names, strict=True)
    }
    models = [simplest(factors, rough.model, screening.periods) for factors in changes]
    for model in models:
        start = {
            name: by_lag.get((factor.kind, lag), 0.0)
            for factor in model.factors
            for lag, name in zip(factor.lags, factor.names, strict=True)
        }
        screening.try_model(model, rough.constant, start)
    return [screening.fits[model] for model in models if model in screening.fits]


def _with_a_lag(screening: Screening, rough: RoughFit, worth: float) -> Iterator[Factors]:
    """Add the residuals' strongest lag, to each kind's regular factor and as a factor apart."""
    if rough.shocks is None:
        return
    n = screening.sample(rough.constant).size
    gains = _lag_gains(rough.shocks, min(LAGS_TO_PICK_FROM, max(n // 3, 2)))
    lag = int(gains.argmax()) + 1
    if gains.max() < worth:
        return
    own = rough.model.factors
    factors: Factors = [(factor.kind, factor.lags) for factor in own]
    for kind in KINDS:
        if any(factor.kind == kind and lag in factor.lags for factor in own):
            continue
        yield [*factors, (kind, [lag])]
        for index, factor in enumerate(own):
            if factor.kind == kind and step_of(factor, screening.periods) == 1:
                yield [*factors[:index], (kind, [*factor.lags, lag]), *factors[index + 1 :]]
                break


def _lag_gains(shocks: Floats, lags: int) -> Floats:
    """The deviance that a term at each lag would save, and no more than its robust t squared.

    Where the variance changes, two large shocks make a correlation at the distance between them.
    The sum of the squared products allows for that (Diebold 1986).
    """
    shocks = centred(shocks)
    products, squares = lagged_products(shocks, lags), lagged_products(shocks**2, lags)
    return products[1:] ** 2 / np.maximum(squares[1:], products[0] ** 2 / len(shocks))


def _less_a_lag(rough: RoughFit, n: int) -> Iterator[Factors]:
    """Drop the smallest coefficient, and then all the small ones."""
    sizes = {name: abs(value) * n**0.5 for name, value in rough.coefficients.items()}
    weak = sorted((name for name in sizes if sizes[name] < _FIRM), key=sizes.__getitem__)
    for dropped in (weak[:1], weak) if weak else ():
        yield [
            (
                f.kind,
                [lag for lag, name in zip(f.lags, f.names, strict=True) if name not in dropped],
            )
            for f in rough.model.factors
        ]


def simplest(factors: Factors, like: Model, periods: Sequence[int]) -> Model:
    """The model with these factors, by its orders if it has any. `like` gives the differences."""
    ordered = sorted(factors, key=lambda factor: min(factor[1], default=0))
    model = Model.from_lags(ordered, like.differences)
    sizes = {(step_of(f, periods), f.kind): len(f.lags) for f in model.factors}
    if picked_lags(model, periods) or len(sizes) < len(model.factors):
        return model
    return with_orders(
        like, {at: (sizes.get((at, "ar"), 0), sizes.get((at, "ma"), 0)) for at in (1, *periods)}
    )
