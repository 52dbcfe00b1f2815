"""The search over subset models: add the lag that the residuals call for, drop the weakest."""

from collections.abc import Iterator, Sequence

import numpy as np

from analytics.arima.model import KINDS, Kind, Model
from analytics.correlation.acf import autocorrelations
from analytics.search.penalties import PICKED_LAG, is_seasonal, picked_lags
from analytics.search.screening import RoughFit, Screening
from analytics.search.tentative import Tentative, with_orders

Factors = Sequence[tuple[Kind, Sequence[int]]]

_ROUNDS = 6
_LONGEST_LAG = 60
# In standard errors. A coefficient past this is worth more than its penalty.
_FIRM = 3.5


def search_lags(screening: Screening, tentative: Tentative) -> None:
    """Start from the IACF's lags and from the best orders, and go on while the score improves."""
    leader = screening.ranked()[0]
    starts = [leader]
    if tentative.ar_lags:
        model = _simplest([("ar", tentative.ar_lags)], leader.model, screening.period)
        screening.try_model(model, leader.constant, {})
        starts += [screening.fits[model]] if model in screening.fits else []
    for rough in dict.fromkeys(starts):
        for _ in range(_ROUNDS):
            better = _best_change(screening, rough, min(tentative.correlograms.depth, _LONGEST_LAG))
            if better is rough:
                break
            rough = better


def _best_change(screening: Screening, rough: RoughFit, reach: int) -> RoughFit:
    n = screening.sample(rough.model, rough.constant).size
    by_lag = {
        (factor.kind, lag): rough.coefficients[name]
        for factor in rough.model.factors
        for lag, name in zip(factor.lags, factor.names, strict=True)
    }
    best = rough
    for factors in (*_with_a_lag(rough, reach, n, screening.period), *_less_a_lag(rough, n)):
        model = _simplest(factors, rough.model, screening.period)
        start = {
            name: by_lag.get((factor.kind, lag), 0.0)
            for factor in model.factors
            for lag, name in zip(factor.lags, factor.names, strict=True)
        }
        screening.try_model(model, rough.constant, start)
        best = min(best, screening.fits.get(model, best), key=lambda other: other.score)
    return best


def _with_a_lag(rough: RoughFit, reach: int, n: int, period: int | None) -> Iterator[Factors]:
    """The residuals' strongest lag, in the regular factor of each kind and as a factor apart."""
    if not (shocks := rough.trial.evaluation.shocks):
        return
    gains = n * autocorrelations(shocks(), reach) ** 2
    lag = int(gains.argmax()) + 1
    if gains.max() < PICKED_LAG + np.log(n) / 2:
        return
    own = rough.model.factors
    factors: Factors = [(factor.kind, factor.lags) for factor in own]
    for kind in KINDS:
        if any(factor.kind == kind and lag in factor.lags for factor in own):
            continue
        yield [*factors, (kind, [lag])]
        for index, factor in enumerate(own):
            if factor.kind == kind and not is_seasonal(factor, period):
                yield [*factors[:index], (kind, [*factor.lags, lag]), *factors[index + 1 :]]
                break


def _less_a_lag(rough: RoughFit, n: int) -> Iterator[Factors]:
    """Without the smallest coefficient, and without all that are small."""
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


def _simplest(factors: Factors, like: Model, period: int | None) -> Model:
    """The model with these factors, by its orders if it has any. `like` gives the differences."""
    ordered = sorted(factors, key=lambda factor: min(factor[1], default=0))
    model = Model.from_lags(ordered, like.differences)
    places = [2 * is_seasonal(f, period) + KINDS.index(f.kind) for f in model.factors]
    if picked_lags(model, period) or len(set(places)) < len(places):
        return model
    sizes = {place: len(f.lags) for place, f in zip(places, model.factors, strict=True)}
    return with_orders(like, tuple(sizes.get(place, 0) for place in range(4)), period)
