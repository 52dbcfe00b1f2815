"""The links among some columns, with each part worked out when it is first asked for."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analytics.analysis import Analysis, stage
from analytics.core.arrays import Floats
from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.core.significance import z_test
from analytics.correlation.cross_correlation import CrossCorrelogram, cross_correlogram
from analytics.correlation.multivariate import Multivariate, multivariate_correlations
from analytics.regressors.columns import TransferOrders
from analytics.relations.columns import Columns, columns_of
from analytics.relations.links import LEVEL, Link, Regressions, links_among
from analytics.relations.orders import Candidate, candidates, forms_to_try
from analytics.settings import stages
from analytics.settings.inputs import MAX_RELATED

# The most columns times order in the vector autoregression, which bounds its equations.
_MOST_TERMS = 1000


@dataclass(frozen=True, eq=False)
class Study:
    """The links among a series and other columns. Each is known by index, and the series is 0."""

    columns: Columns

    @property
    def others(self) -> range:
        return range(1, len(self.columns.names))

    @cached_property
    def lacking(self) -> list[tuple[int, ...]]:
        """The differences that each column still lacks."""
        return [self.columns.lacking(at) for at in range(len(self.columns.names))]

    def whitening(self, column: int) -> tuple[int, ...]:
        """The further differences that are part of a column's prewhitening."""
        return tuple(sorted({*self.lacking[0], *self.lacking[column]}))

    @cached_property
    def prewhitened(self) -> dict[int, CrossCorrelogram]:
        """Each column's cross-correlogram with the series."""
        pairs = ((at, self.columns.differenced(self.whitening(at))) for at in self.others)
        period = self.columns.period
        return {at: cross_correlogram(both[:, 0], both[:, at], (), period) for at, both in pairs}

    @cached_property
    def _tested(self) -> tuple[list[Link], int]:
        delays = [0, *(abs(next(iter(x.clear_lags), 0)) for x in self.prewhitened.values())]
        return links_among(Regressions.of(self.columns), delays)

    @cached_property
    def links(self) -> list[Link]:
        """Every pair's link, except between two on/off columns, which are only schedules."""
        switches = {at for at in self.others if len(np.unique(self._seen(at))) <= 2}
        links = (one for one in self._tested[0] if not {one.first, one.second} <= switches)
        return [self._by_fitting(one) if not one.first else one for one in links]

    def _as_switch(self, column: int) -> list[Candidate]:
        """Fit a column that is set once at lag 0, since it changes too seldom to correlate."""
        if not self.is_set_once(column):
            return []
        return candidates(self.columns, column, [TransferOrders(0, 0, 0)], self._lags(column), {})

    def _by_fitting(self, link: Link) -> Link:
        fitted = self._as_switch(link.second)
        p = z_test("it has no effect", fitted[0].strength).p if fitted else 1.0
        return Link(0, link.second, "direct", p, link.order, leads=True) if p < LEVEL else link

    def _lags(self, column: int) -> list[int]:
        return sorted((*self.columns.differences, *self.whitening(column)))

    def _seen(self, column: int) -> Floats:
        return self.columns.values[~np.isnan(self.columns.values[:, column]), column]

    @property
    def ranked(self) -> list[Link]:
        """Each column's link with the series: first those that can act on it."""

        def rank(link: Link) -> tuple[bool, bool, float, float]:
            tallest = np.abs(self.prewhitened[link.second].correlations).max()
            return not self.acts(link), link.kind == "none", link.p, -tallest

        return sorted((link for link in self.links if link.first == 0), key=rank)

    def acts(self, link: Link) -> bool:
        """Whether a link may be direct, and is more than the column following the series."""
        return link.kind in ("direct", "unclear") and (
            link.leads or link.together or not link.follows
        )

    def has_feedback(self, link: Link) -> bool:
        """Whether the series and a link's column each act on the other."""
        return (link.leads or link.together) and link.follows and not self.is_set_once(link.second)

    def is_set_once(self, column: int) -> bool:
        """Whether a column changes value at most twice, as one for a law does."""
        return bool(np.count_nonzero(np.diff(self._seen(column))) <= 2)

    @cached_property
    def forms(self) -> dict[int, list[Candidate]]:
        """The candidate transfer functions of each column that acts, given the stronger ones'."""
        found: dict[int, list[Candidate]] = {}
        known: dict[str, Floats] = {}
        for link in filter(self.acts, self.ranked):
            at = link.second
            forms = forms_to_try(self.prewhitened[at], link.reach)
            fitted = self._as_switch(at) or candidates(
                self.columns, at, forms, self._lags(at), known
            )
            if fitted:
                found[at], effect = fitted, fitted[0].effect
                before = len(self.columns.values) - len(effect)
                known[f"\0effect{at}"] = np.r_[np.full(before, np.nan), effect]
        return found

    def correlations(self, order: int | None = None, lags: int | None = None) -> Multivariate:
        """The multivariate cross-correlations and inverse correlations.

        Unless they are given, the order is the one that the tests use, and the lags are a few more.
        """
        values = self.columns.differenced()
        n, count = values.shape
        highest = min((n - 2) // (count + 1), _MOST_TERMS // count)
        if order is not None and order > highest:
            raise InputError(
                f"With {count} columns and {n:,} points, the autoregression's order can be "
                f"{highest} at most, not {order}. Use a lower order, or fewer columns.",
                "iacf_order",
                [Action("Choose it for me", {"iacf_order": None})],
            )
        order = order or max(min(self._tested[1], highest), 1)
        with suppress(np.linalg.LinAlgError):
            return multivariate_correlations(values, order, min(lags or max(order + 2, 10), n - 1))
        raise InputError(
            "One of these columns can be worked out exactly from the others. Leave it out.",
            "related",
        )


def study_of(analysis: Analysis, wanted: Sequence[str]) -> Study:
    """Study the links among the series and the `wanted` columns of its file."""
    if len(set(wanted)) > MAX_RELATED:
        raise InputError(
            f"Up to {MAX_RELATED} columns can be compared with the series at once, not "
            f"{len(set(wanted))}. Choose fewer.",
            "regressor",
        )
    return _study(analysis, analysis.model.differences, *wanted)


@stage(stages.INPUTS)
def _study(analysis: Analysis, lags: tuple[int, ...], *wanted: str) -> Study:
    """The cached study. It is keyed by the model's differences alone, so that models share it."""
    return Study(columns_of(analysis, wanted))


def likeliest(analysis: Analysis, wanted: Sequence[str], kept: Sequence[str]) -> list[str]:
    """Choose the columns to study: those `kept`, then those most correlated, up to the limit."""

    def strength(name: str) -> float:
        with suppress(InputError):
            return float(np.abs(study_of(analysis, [name]).prewhitened[1].correlations).max())
        return 0.0

    others = [name for name in wanted if name not in kept]
    if len(wanted) > MAX_RELATED:
        others.sort(key=strength, reverse=True)
    chosen = [*dict.fromkeys(kept), *others][:MAX_RELATED]
    return [name for name in wanted if name in chosen]
