"""Which pairs of columns are linked, and which of them directly.

Each column is regressed on its own past and on the others' present and past. A pair is *linked* if
one's terms matter in the other's regression when the two are alone, and *directly* if they still do
beside every other column. That is what a non-zero inverse correlation shows. The regressions have a
trend, the season, and one lag more than is tested, which keeps the F tests valid for series that
wander (Toda and Yamamoto 1995).
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Literal, Self

import numpy as np
from scipy import special

from analytics.core.arrays import Floats, standardised
from analytics.core.gaps import interpolate
from analytics.core.polynomials import difference
from analytics.relations.columns import LONGEST_SEASON, Columns, fixed_terms, less

Kind = Literal["direct", "indirect", "joint", "unclear", "none"]

LEVEL = 0.01
"""For one pair. The orders are chosen from the same data, so the true rate is nearer 3%."""
_MOST_POINTS, _MOST_ORDER, _POINTS_PER_TERM = 4000, 30, 3
_RIDGE = 1e-11


@dataclass(frozen=True)
class Link:
    """Between two columns, by index. An indirect link runs `through` others, and a joint one shows
    only beside them. `leads` and `follows` say whether `second` helps to predict `first`, and the
    reverse. `p` is for the direct link.
    """

    first: int
    second: int
    kind: Kind
    p: float
    through: tuple[int, ...] = ()
    leads: bool = False
    follows: bool = False


@dataclass(frozen=True, eq=False)
class Regressions:
    """The cross-products of every column at every one of the `lags`, less the fixed terms."""

    products: Floats
    lags: tuple[int, ...]
    seasonal: tuple[int, ...]
    most: int
    count: int
    df: int

    @classmethod
    def of(cls, columns: Columns) -> Self:
        values = difference(columns.values, columns.differences)[-_MOST_POINTS:]
        n, count, period = len(values), len(columns.names), columns.period or 0
        seasonal = (period, period + 1, 2 * period)[: 2 + (n >= 10 * period)]
        seasonal *= 0 < period <= min(LONGEST_SEASON, n // 6) and n >= 20 * count
        most = max(min(int(10 * np.log10(n)), n // 8, _MOST_ORDER), 1)
        lags = tuple(sorted({*range(most + 2), *seasonal}))
        filled = np.column_stack([standardised(interpolate(column)) for column in values.T])
        table = np.hstack([filled[lags[-1] - lag : n - lag] for lag in lags])
        others = [difference(x, columns.differences)[-n:] for x in columns.others.values()]
        fixed = np.column_stack((fixed_terms(n, columns.period), *others))[lags[-1] :]
        seen = ~np.isnan(values[lags[-1] :]).any(axis=1)
        table = less(table[seen], fixed[seen])
        products = table.T @ table
        products += _RIDGE * len(table) * np.eye(len(products))
        return cls(products, lags, seasonal, most, count, len(table) - fixed.shape[1])

    def highest_order(self, count: int) -> int:
        """That leaves points enough for so many columns."""
        room = self.df // (_POINTS_PER_TERM * count) - 1 - len(self.seasonal)
        return max(min(room, self.most), 1)

    def order(self, among: Sequence[int], least: int = 1) -> int:
        """The one that AICc prefers for these columns' vector autoregression."""
        count, highest = len(among), self.highest_order(len(among))

        def criterion(order: int) -> float:
            past = self._terms(among, {*range(1, order + 1), *self.seasonal})
            spare = max(self.df - len(past) - count - 1, 1)
            misfit = np.linalg.slogdet(self._left(list(among), past))[1]
            return misfit + count * (self.df + len(past)) / spare

        return min(range(min(least, highest), highest + 1), key=criterion)

    def p(self, target: int, source: int, among: Sequence[int], order: int, first: int) -> float:
        """That the source, from lag `first` on, does nothing for the target."""
        lags = {*range(first, order + 2), *self.seasonal}
        every = [term for term in self._terms(among, lags) if term != target]
        tested = self._terms([source], set(range(first, order + 1)))
        rest = [term for term in every if term not in tested]
        full, reduced = (float(self._left([target], terms)[0, 0]) for terms in (every, rest))
        if (spare := self.df - len(every)) < 3 or not full > 0:
            return 1.0
        ratio = max(reduced / full - 1, 0) * spare / len(tested)
        return float(special.fdtrc(len(tested), spare, ratio))

    def pair_p(self, pair: tuple[int, int], among: Sequence[int], order: int) -> float:
        return min(2 * min(self.p(*way, among, order, 0) for way in (pair, pair[::-1])), 1.0)

    def _terms(self, columns: Sequence[int], lags: set[int]) -> list[int]:
        return [self.lags.index(lag) * self.count + one for lag in sorted(lags) for one in columns]

    def _left(self, targets: list[int], terms: list[int]) -> Floats:
        shared = self.products[np.ix_(terms, targets)]
        explained = shared.T @ np.linalg.solve(self.products[np.ix_(terms, terms)], shared)
        return self.products[np.ix_(targets, targets)] - explained


def links_among(regressions: Regressions, delays: Sequence[int]) -> tuple[list[Link], int]:
    """Every pair's link, and the order for all the columns together.

    `delays` has each column's clearest lag against the series, which an order must reach.
    """
    every, pairs = range(regressions.count), list(combinations(range(regressions.count), 2))
    level = LEVEL / max(1, (regressions.count - 1) / 2)
    orders = {(a, b): regressions.order((a, b), max(delays[b] * (a == 0), 1)) for a, b in pairs}
    alone = {pair: regressions.pair_p(pair, pair, orders[pair]) < level for pair in pairs}
    order = regressions.order(every, max([1, *(delays[b] for b in every[1:] if alone[0, b])]))
    highest = regressions.highest_order(regressions.count)
    # A pair's link may lie further back than the order that suits them all.
    orders = {pair: max(order, min(orders[pair], highest) * alone[pair]) for pair in pairs}
    beside = {pair: regressions.pair_p(pair, every, orders[pair]) for pair in pairs}
    direct = {pair for pair in pairs if beside[pair] < level}
    links = []
    for pair in pairs:
        between = _between(pair, direct - {pair})
        if pair not in direct:
            # Falling short of a strict test does not show that nothing is left.
            between *= alone[pair] and beside[pair] > 2 * LEVEL
            kind: Kind = "indirect" if between else "unclear" if alone[pair] else "none"
            links.append(Link(*pair, kind, beside[pair], between))
        elif not alone[pair] and pair[0] and len(between) == 1:
            links.append(Link(*pair, "joint", beside[pair], between))
        else:
            ways = (
                regressions.p(*way, every, orders[pair], 1) < LEVEL for way in (pair, pair[::-1])
            )
            links.append(Link(*pair, "direct", beside[pair], (), *ways))
    return links, max(orders.values())


def _between(pair: tuple[int, int], direct: set[tuple[int, int]]) -> tuple[int, ...]:
    """The columns on a shortest chain of direct links from one of the pair to the other."""
    chains, reached = [[pair[0]]], {pair[0]}
    for chain in chains:
        for other in sorted(sum(link) - chain[-1] for link in direct if chain[-1] in link):
            if other == pair[1]:
                return tuple(chain[1:])
            if other not in reached:
                reached.add(other)
                chains.append([*chain, other])
    return ()
