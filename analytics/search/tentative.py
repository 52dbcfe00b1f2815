"""Tentative identification: the few models that the correlograms point to, each then fitted."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from analytics.arima.long_series import once_if_long
from analytics.arima.model import Model
from analytics.core.arrays import Floats
from analytics.core.errors import InputError
from analytics.correlation.correlograms import Correlograms, correlograms
from analytics.correlation.subsets import subset_autoregression
from analytics.patterns.cepstrum import Order
from analytics.patterns.structure import Structure, match_structure
from analytics.search.lags import simplest
from analytics.search.orders import HIGHEST, orders_of, with_orders
from analytics.search.penalties import LAGS_TO_PICK_FROM, NEAR_LAGS
from analytics.search.screening import RoughFit, Screening
from analytics.search.window import affordable_window
from analytics.settings.correlograms import CorrelogramOptions

# The most lags of a subset autoregression that is tried. Set by judgement.
MOST_SUBSET_LAGS = 8
# What a difference leaves behind if the level, or the season, changes slowly.
_UNDOING = (0, 1)


@dataclass(frozen=True, eq=False)
class Tentative:
    """The models that the correlograms point to, in a `screening` that a search can go on from.

    `first` is the best of them. `subset` has the lags that a long autoregression, the source of the
    IACF, cannot do without.
    """

    screening: Screening
    first: RoughFit
    subset: RoughFit | None = None


def identify_tentatively(
    values: Floats,
    periods: Sequence[int],
    differences: Sequence[int],
    regressors: Mapping[str, Floats],
    *,
    constant: bool | None = None,
    regular: Order | None = None,
) -> Tentative:
    """Fit the models that the correlograms of the differenced `values` point to.

    A `regular` part that is given is kept.
    """
    return _identified(values, tuple(periods), tuple(differences), regressors, constant, regular)


@once_if_long
def _identified(
    values: Floats,
    periods: tuple[int, ...],
    differences: tuple[int, ...],
    regressors: Mapping[str, Floats],
    constant: bool | None,
    regular: Order | None,
) -> Tentative:
    bare = Model.from_differences(differences)
    typical = with_orders(bare, {1: (1, 1)})
    window = affordable_window(values, regressors, typical, max(periods, default=None))
    screening = Screening(window, bare, periods, constant)
    usual = screening.usual_constant
    sample, subset = screening.sample(usual), None
    with np.errstate(all="ignore"):  # A trial step may overflow; BFGS then rejects it.
        screening.try_model(bare, usual, {})
        if not screening.fits:
            raise InputError(
                "The observed values do not determine any model with these differences. "
                "Try fewer differences, or a range with fewer gaps.",
                "diff",
            )
        screening.try_other_constant(screening.fits[bare])
        working = np.where(sample.complete_rows, sample.columns[:, -1], np.nan)
        try:
            period, second, *_ = *periods, None, None
            read = correlograms(working, CorrelogramOptions(), period, second)
        except InputError:
            return Tentative(screening, screening.ranked()[0])
        _try_orders(screening, read, regular)
        if regular is None:
            subset = _try_subset(screening, read)
        for rough in screening.ranked()[:2]:
            screening.try_other_constant(rough)
    return Tentative(screening, _best(screening, regular), subset)


def _best(screening: Screening, regular: Order | None) -> RoughFit:
    """The best fit so far: among those with the `regular` part given, if any could be fitted."""
    ranked = screening.ranked()
    return next((a for a in ranked if regular and orders_of(a.model).get(1) == regular), ranked[0])


def _try_orders(screening: Screening, read: Correlograms, regular: Order | None) -> None:
    """Try the pattern's match, and then for each part in turn the other orders that suit it."""
    structure = match_structure(read, regular)
    components = (structure.regular, structure.seasonal, structure.second)
    parts = dict(zip((1, *screening.periods), components, strict=False))
    matched = with_orders(screening.bare, {period: part.order for period, part in parts.items()})
    estimates: dict[str, float] = {}
    for factor in matched.factors:
        terms = factor.sign * getattr(parts[factor.lags[0]], factor.kind)[1:]
        estimates |= dict(zip(factor.names, terms.tolist(), strict=True))
    screening.try_model(matched, screening.usual_constant, estimates)
    screening.try_other_constant(_best(screening, regular))
    alternatives = [
        (period, list(_seasonal(screening, read, structure, period)))
        for period in screening.periods
    ]
    if regular is None:
        alternatives.append((1, list(_regular(screening, read, structure))))
    for period, orders in alternatives:
        leader = _best(screening, regular)
        for order in orders:
            model = with_orders(leader.model, {**orders_of(leader.model), period: order})
            screening.try_model(model, leader.constant, leader.coefficients)


def _seasonal(
    screening: Screening, read: Correlograms, structure: Structure, period: int
) -> Iterator[Order]:
    """Seasonal orders to try: for what a difference left, the runners-up, and a missed spike."""
    if period in screening.bare.differences:
        yield _UNDOING
    if period != read.period:
        if period not in screening.bare.differences:
            yield 1, 1
    elif structure.seasonal.size or structure.wave:
        yield from ((0, 0), (1, 1))
        if structure.seasonal_rival:
            yield structure.seasonal_rival.order
    if not structure.seasonal.size and period in read.significant("pacf"):
        yield from ((1, 0), (0, 1), (1, 1))


def _regular(screening: Screening, read: Correlograms, structure: Structure) -> Iterator[Order]:
    """Regular orders to try: the pattern's runner-up, the PACF's cut-off, and the simplest."""
    if structure.regular_rival:
        yield structure.regular_rival.order
    longest = min(HIGHEST[0], *(period - 1 for period in screening.periods), read.depth)
    yield int(np.argmin(read.profile.criterion(np.log(read.effective_n))[: longest + 1])), 0
    yield from ((1, 0), (0, 1), (1, 1))


def _try_subset(screening: Screening, read: Correlograms) -> RoughFit | None:
    """Try the IACF's lags, and the same without the far ones, which are more often chance."""
    found, constant = subset_autoregression(read).lags, screening.ranked()[0].constant
    models = []
    for reach in (LAGS_TO_PICK_FROM, NEAR_LAGS):
        lags = [lag for lag in found if lag <= max([reach, *(p + 1 for p in screening.periods)])]
        if 0 < len(lags) <= MOST_SUBSET_LAGS:
            models.append(simplest([("ar", lags)], screening.bare, screening.periods))
            screening.try_model(models[-1], constant, {})
    return next((rough for rough in screening.ranked() if rough.model in models), None)
