"""The search over (p, q, P, Q): sweep each part's orders, then try the leaders' neighbours."""

from collections.abc import Iterator
from itertools import product

from analytics.arima.model import Model
from analytics.search.screening import RoughFit, Screening
from analytics.search.tentative import with_orders

Orders = tuple[int, ...]

SWEPT_REGULAR = 3
MOST_REGULAR = 5
MOST_SEASONAL = 2
_LEADERS = 3
_CONTENDING = 6.0
_MOVES = ((-1, 0), (0, -1), (1, 0), (0, 1), (1, -1), (-1, 1), (-1, -1))


def search_orders(screening: Screening) -> None:
    """Go on from the models already tried until no neighbour of a leader is left to try."""
    _follow_leaders(screening)
    _sweep(screening, 0, SWEPT_REGULAR)
    if screening.period:
        _sweep(screening, 2, MOST_SEASONAL)
    _follow_leaders(screening)


def _follow_leaders(screening: Screening) -> None:
    followed: set[RoughFit] = set()
    while leader := next((a for a in _leaders(screening) if a not in followed), None):
        followed.add(leader)
        # A constant is a level without differences and a drift with one. With more it is a curve.
        if len(leader.model.differences) == 1:
            screening.try_model(leader.model, not leader.constant, leader.coefficients)
        for orders in _neighbours(_orders(leader.model), screening.period):
            model = with_orders(leader.model, orders, screening.period)
            screening.try_model(model, leader.constant, leader.coefficients)


def _leaders(screening: Screening) -> list[RoughFit]:
    ranked = screening.ranked()[:_LEADERS]
    return [rough for rough in ranked if rough.score < ranked[0].score + _CONTENDING]


def _sweep(screening: Screening, part: int, highest: int) -> None:
    """Every pair of orders for one part, with the other part as the leader has it.

    This finds a model whose neighbours are all poor, such as an AR(3) with one large term.
    """
    leader = screening.ranked()[0]
    held = _orders(leader.model)

    def model_at(p: int, q: int) -> Model:
        return with_orders(leader.model, (*held[:part], p, q, *held[part + 2 :]), screening.period)

    for p, q in product(range(highest + 1), repeat=2):
        nested = [model_at(*less) for less in ((p - 1, q), (p, q - 1)) if min(less) >= 0]
        parents = [screening.fits[model] for model in nested if model in screening.fits]
        parent = min(parents, key=lambda rough: rough.trial.value, default=leader)
        screening.try_model(model_at(p, q), leader.constant, parent.coefficients)


def _neighbours(orders: Orders, period: int | None) -> Iterator[Orders]:
    parts = [(0, MOST_REGULAR), (2, MOST_SEASONAL)] if period else [(0, MOST_REGULAR)]
    for (ar, ma), (part, highest) in product(_MOVES, parts):
        moved = (orders[part] + ar, orders[part + 1] + ma)
        if min(moved) >= 0 and max(moved) <= highest:
            yield (*orders[:part], *moved, *orders[part + 2 :])


def _orders(model: Model) -> Orders:
    (p, _, q), (sp, _, sq) = model.order or (0, 0, 0), model.seasonal_order or (0, 0, 0)
    return p, q, sp, sq
