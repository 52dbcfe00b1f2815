"""The search over each part's (p, q): sweep its orders, then try the leaders' neighbours."""

from collections.abc import Iterator, Mapping
from itertools import product

from analytics.arima.model import Group, Model
from analytics.search.screening import RoughFit, Screening

OrdersByPeriod = Mapping[int, tuple[int, int]]
"""(p, q) by period. The regular part has period 1."""

# These are judgements, which trade the search's reach against its time.

# Every (p, q) up to this order is tried: in the regular part, the first season and the second.
SWEPT = (3, 2, 1)
# The highest order of each of those parts that a leader's neighbour may have.
HIGHEST = (5, 3, 1)
# How many of the best models have their neighbours tried.
_LEADERS = 3
# A leader's score is within this of the best. A larger gap in BIC is strong evidence.
CONTENDING = 6.0
_MOVES = ((-1, 0), (0, -1), (1, 0), (0, 1), (1, -1), (-1, 1), (-1, -1))


def with_orders(model: Model, orders: OrdersByPeriod) -> Model:
    """The model with these orders, and the differences of `model`."""
    groups = []
    for period in sorted({1, *orders, *model.differences}):
        p, q = orders.get(period, (0, 0))
        groups.append(Group(p, model.differences.count(period), q, period))
    return Model.from_groups(groups)


def orders_of(model: Model) -> OrdersByPeriod:
    return {group.period: (group.p, group.q) for group in model.groups}


def search_orders(screening: Screening) -> None:
    """Go on from the models already tried until no neighbour of a leader is left to try."""
    _follow_leaders(screening)
    for period, highest in zip((1, *screening.periods), SWEPT, strict=False):
        _sweep(screening, period, highest)
    _follow_leaders(screening)


def _follow_leaders(screening: Screening) -> None:
    followed: set[RoughFit] = set()
    while leader := next((a for a in _leaders(screening) if a not in followed), None):
        followed.add(leader)
        screening.try_other_constant(leader)
        for orders in _neighbours(orders_of(leader.model), screening.periods):
            model = with_orders(leader.model, orders)
            screening.try_model(model, leader.constant, leader.coefficients)


def ranked_by_orders(screening: Screening) -> list[RoughFit]:
    """The fits of the models that are given by their orders, best first."""
    return [rough for rough in screening.ranked() if rough.model.groups]


def _leaders(screening: Screening) -> list[RoughFit]:
    ranked = ranked_by_orders(screening)[:_LEADERS]
    return [rough for rough in ranked if rough.score < ranked[0].score + CONTENDING]


def _sweep(screening: Screening, period: int, highest: int) -> None:
    """Try every pair of orders for one part, with the other parts as the leader has them.

    This finds a model whose neighbours are all poor, such as an AR(3) with one large term.
    """
    leader = ranked_by_orders(screening)[0]

    def model_at(p: int, q: int) -> Model:
        return with_orders(leader.model, {**orders_of(leader.model), period: (p, q)})

    for p, q in product(range(highest + 1), repeat=2):
        nested = [model_at(*less) for less in ((p - 1, q), (p, q - 1)) if min(less) >= 0]
        parents = [screening.fits[model] for model in nested if model in screening.fits]
        parent = min(parents, key=lambda rough: rough.deviance, default=leader)
        screening.try_model(model_at(p, q), leader.constant, parent.coefficients)


def _neighbours(orders: OrdersByPeriod, periods: tuple[int, ...]) -> Iterator[OrdersByPeriod]:
    parts = zip((1, *periods), HIGHEST, strict=False)
    for (ar, ma), (period, highest) in product(_MOVES, parts):
        p, q = orders.get(period, (0, 0))
        if min(p + ar, q + ma) >= 0 and max(p + ar, q + ma) <= highest:
            yield {**orders, period: (p + ar, q + ma)}
