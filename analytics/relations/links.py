"""Which pairs of columns are linked, and which of them directly.

Each column is regressed on its own past and on the others' present and past. A pair is *linked* if
one's terms matter in the other's regression when the two are alone, and *directly* if they still do
beside every other column. That is what a non-zero inverse correlation shows. The regressions have a
trend, the season, and a lag or two more than is tested, which keeps the F tests valid for series
that wander (Toda and Yamamoto 1995). Each is weighted by the local size of its errors, since two
series whose swings both grow would otherwise seem linked.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Literal, Self

import numpy as np
from scipy import linalg, special
from scipy.ndimage import uniform_filter1d

from analytics.core.arrays import Floats, standardised
from analytics.core.gaps import interpolate
from analytics.core.polynomials import difference
from analytics.relations.columns import LONGEST_SEASON, Columns, fixed_terms, less

Kind = Literal["direct", "indirect", "joint", "unclear", "none"]

LEVEL = 0.01
"""The level of one pair's test. The orders come from the same data, so the true rate is 2-5%."""
# The level of the test for feedback. It is laxer: a warning is cheap, and missing it is not.
_FEEDBACK = 0.04
# Caps on the latest points that are tested and on the autoregression's order, to bound the time.
_MOST_POINTS = 4000
_MOST_ORDER = 30
# The fewest degrees of freedom for each coefficient, which limits the order in a short series.
_POINTS_PER_TERM = 3
# Added, for each point, to the cross-products' diagonal, so that collinear lags can be solved for.
_RIDGE = 1e-11
# The fewest points in the window of the local variance, so that the weights are not mostly noise.
_NARROWEST = 30
# The least local variance, as a share of the whole, so that no row's weight is over 10.
_LEAST_VARIANCE_SHARE = 0.01


@dataclass(frozen=True)
class Link:
    """The link between two columns, which are given by index.

    An indirect link runs `through` others, and a joint one shows only beside them. `leads` and
    `follows` say whether `second` helps to predict `first`, and the reverse, and `together` whether
    they move in the same step. `p` is for the direct link, which was sought up to lag `order`.
    """

    first: int
    second: int
    kind: Kind
    p: float
    order: int
    through: tuple[int, ...] = ()
    leads: bool = False
    follows: bool = False
    together: bool = False

    @property
    def reach(self) -> int:
        """The longest lag at which `second` was found to act."""
        return self.order if self.leads else 0


@dataclass(frozen=True, eq=False)
class Regressions:
    """The cross-products of every column at every one of the `lags`, less the fixed terms.

    There is a matrix of them for each column's weights. `extra` lags are fitted and not tested.
    """

    products: Floats
    lags: tuple[int, ...]
    seasonal: tuple[int, ...]
    most: int
    extra: int
    count: int
    df: int

    @classmethod
    def of(cls, columns: Columns) -> Self:
        values = difference(columns.values, columns.differences)[-_MOST_POINTS:]
        n, count, period = len(values), len(columns.names), columns.period or 0
        seasonal: tuple[int, ...] = ()
        if 0 < period <= min(LONGEST_SEASON, n // 6) and n >= 20 * count:
            seasonal = (
                (period, period + 1, 2 * period) if n >= 10 * period else (period, period + 1)
            )
        most = max(min(int(10 * np.log10(n)), n // 8, _MOST_ORDER), 1)
        extra = 2 if n >= 50 * count else 1
        lags = tuple(sorted({*range(most + extra + 1), *seasonal}))
        filled = np.column_stack([standardised(interpolate(column)) for column in values.T])
        table = np.hstack([filled[lags[-1] - lag : n - lag] for lag in lags])
        others = [difference(x, columns.differences)[-n:] for x in columns.others.values()]
        fixed = np.column_stack((fixed_terms(n, columns.period), *others))[lags[-1] :]
        seen = ~np.isnan(values[lags[-1] :]).any(axis=1)
        table, fixed = table[seen], np.column_stack([standardised(x) for x in fixed[seen].T])
        fixed = np.column_stack((np.ones(len(table)), fixed))
        products = np.array([_weighted(table, fixed, table[:, at::count]) for at in range(count)])
        df = len(table) - int(np.linalg.matrix_rank(fixed))
        return cls(products, lags, seasonal, most, extra, count, df)

    def highest_order(self, count: int) -> int:
        """The highest order that leaves points enough for `count` columns."""
        room = self.df // (_POINTS_PER_TERM * count) - self.extra - len(self.seasonal)
        return max(min(room, self.most), 1)

    def order(self, among: Sequence[int], least: int = 1) -> int:
        """The order that AICc prefers for these columns' vector autoregression."""
        count, highest = len(among), self.highest_order(len(among))

        def criterion(order: int) -> float:
            past = self._terms(among, {*range(1, order + 1), *self.seasonal})
            spare = max(self.df - len(past) - count - 1, 1)
            misfit = np.linalg.slogdet(self._left(list(among), past))[1]
            return misfit + count * (self.df + len(past)) / spare

        return min(range(min(least, highest), highest + 1), key=criterion)

    def p(self, target: int, source: int, among: Sequence[int], order: int, at: range) -> float:
        """The F test's p-value for the source's lags `at`, in a regression with no earlier lags."""
        lags = {*range(at.start, order + self.extra + 1), *self.seasonal}
        every = [term for term in self._terms(among, lags) if term != target]
        tested = self._terms([source], set(at))
        rest = [term for term in every if term not in tested]
        full, reduced = (float(self._left([target], terms)[0, 0]) for terms in (every, rest))
        if (spare := self.df - len(every)) < 3 or not full > 0:
            return 1.0
        ratio = max(reduced / full - 1, 0) * spare / len(tested)
        return float(special.fdtrc(len(tested), spare, ratio))

    def pair_p(self, pair: tuple[int, int], among: Sequence[int], order: int) -> float:
        return min(
            2 * min(self.p(*way, among, order, range(order + 1)) for way in (pair, pair[::-1])), 1.0
        )

    def ways(
        self, pair: tuple[int, int], among: Sequence[int], order: int
    ) -> tuple[bool, bool, bool]:
        """Whether the pair's second column leads, follows, and moves with the first."""
        past = range(1, order + 1)
        leads, follows = (self.p(*way, among, order, past) for way in (pair, pair[::-1]))
        return leads < LEVEL, follows < _FEEDBACK, self.p(*pair, among, order, range(1)) < LEVEL

    def _terms(self, columns: Sequence[int], lags: set[int]) -> list[int]:
        return [self.lags.index(lag) * self.count + one for lag in sorted(lags) for one in columns]

    def _left(self, targets: list[int], terms: list[int]) -> Floats:
        products = self.products[targets[0]]
        shared = products[np.ix_(terms, targets)]
        explained = shared.T @ np.linalg.solve(products[np.ix_(terms, terms)], shared)
        return products[np.ix_(targets, targets)] - explained


def _weighted(table: Floats, fixed: Floats, own: Floats) -> Floats:
    """The cross-products, with rows weighted for the column whose lags are `own`."""
    squares = less(own[:, :1], np.hstack((fixed, own[:, 1:4])))[:, 0] ** 2
    local = uniform_filter1d(squares, max(len(squares) // 5, _NARROWEST))
    weights = np.maximum(local / (squares.mean() or 1), _LEAST_VARIANCE_SHARE)[:, None] ** -0.5
    basis = linalg.orth(fixed * weights, 1e-9)
    left = table * weights - basis @ (basis.T @ (table * weights))
    return left.T @ left + _RIDGE * len(table) * np.eye(table.shape[1])


def links_among(regressions: Regressions, delays: Sequence[int]) -> tuple[list[Link], int]:
    """Every pair's link, and the order for all the columns together.

    `delays` has each column's clearest lag against the series, which an order must reach.
    """
    every, pairs = range(regressions.count), list(combinations(range(regressions.count), 2))
    level = LEVEL / max(1, (regressions.count - 1) / 2)
    orders = {
        (a, b): regressions.order((a, b), max(delays[b], 1) if a == 0 else 1) for a, b in pairs
    }
    alone = {pair: regressions.pair_p(pair, pair, orders[pair]) < level for pair in pairs}
    order = regressions.order(every, max([1, *(delays[b] for b in every[1:] if alone[0, b])]))
    highest = regressions.highest_order(regressions.count)
    # A pair's link may lie further back than the order that suits them all.
    orders = {
        pair: max(order, min(orders[pair], highest)) if alone[pair] else order for pair in pairs
    }
    beside = {pair: regressions.pair_p(pair, every, orders[pair]) for pair in pairs}
    direct = {pair for pair in pairs if beside[pair] < level}
    links = []
    for pair in pairs:
        between, tested = _between(pair, direct - {pair}), (beside[pair], orders[pair])
        if pair not in direct:
            # Falling short of a strict test does not show that nothing is left.
            between = between if alone[pair] and beside[pair] > 2 * LEVEL else ()
            kind: Kind = "indirect" if between else "unclear" if alone[pair] else "none"
            ways = regressions.ways(pair, pair, orders[pair]) if kind == "unclear" else ()
            links.append(Link(*pair, kind, *tested, between, *ways))
        elif not alone[pair] and pair[0] and len(between) == 1:
            links.append(Link(*pair, "joint", *tested, between))
        else:
            links.append(
                Link(*pair, "direct", *tested, (), *regressions.ways(pair, every, orders[pair]))
            )
    return [_as_joint(link, links) for link in links], max(orders.values())


def _as_joint(link: Link, links: Sequence[Link]) -> Link:
    """Mark an unlinked pair as joint if both lead a third, which gives an inverse correlation."""
    led = [
        {x.first for x in links if x.leads and x.second == one}
        | {x.second for x in links if x.follows and x.first == one}
        for one in (link.first, link.second)
    ]
    shared = tuple(sorted(led[0] & led[1]))
    return replace(link, kind="joint", through=shared) if link.kind == "none" and shared else link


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
