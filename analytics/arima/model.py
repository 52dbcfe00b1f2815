"""The structure of an ARIMA model: a product of AR factors, MA factors and differences.

Signs follow R and statsmodels: AR factors are 1 - a B^k and MA factors are 1 + m B^k.
"""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple, Self

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.polynomials import difference_polynomial, multiply

Kind = Literal["ar", "ma"]
KINDS: tuple[Kind, Kind] = ("ar", "ma")


class Group(NamedTuple):
    """The orders (p, d, q) at one period. The regular group has period 1."""

    p: int
    d: int
    q: int
    period: int = 1

    def __str__(self) -> str:
        return f"({self.p},{self.d},{self.q})" + (f"[{self.period}]" if self.period > 1 else "")


@dataclass(frozen=True)
class Factor:
    """One polynomial of a model, with a named coefficient at each of its ascending lags."""

    kind: Kind
    lags: tuple[int, ...]
    names: tuple[str, ...]

    @property
    def sign(self) -> float:
        """What a coefficient is multiplied by to give its term of the polynomial."""
        return -1.0 if self.kind == "ar" else 1.0

    def polynomial(self, coefficients: Mapping[str, float]) -> Floats:
        """The factor in ascending powers of B, with a leading 1."""
        terms = np.zeros(self.lags[-1] + 1)
        terms[0] = 1.0
        terms[list(self.lags)] = [self.sign * coefficients[name] for name in self.names]
        return terms

    def __str__(self) -> str:
        return f"{self.kind}[{','.join(map(str, self.lags))}]"


@dataclass(frozen=True)
class Model:
    """A model's structure, without its coefficients. `str` gives its canonical notation.

    `differences` holds the lag of each difference, such as (1, 12). `groups` holds the orders,
    the regular ones first, and is empty for a subset model.
    """

    factors: tuple[Factor, ...] = ()
    differences: tuple[int, ...] = ()
    groups: tuple[Group, ...] = ()

    @classmethod
    def from_groups(cls, groups: Sequence[Group]) -> Self:
        """The model with these regular orders, followed by any seasonal ones."""
        kept = (groups[0], *(group for group in groups[1:] if any(group[:3])))
        factors = []
        for position, group in enumerate(kept):
            prefix = "s" if position else ""
            suffix = f"_{group.period}" if position > 1 else ""
            for kind, order in zip(KINDS, (group.p, group.q), strict=True):
                if steps := range(1, order + 1):
                    lags = tuple(step * group.period for step in steps)
                    names = tuple(f"{prefix}{kind}{step}{suffix}" for step in steps)
                    factors.append(Factor(kind, lags, names))
        differences = sorted(group.period for group in kept for _ in range(group.d))
        return cls(tuple(factors), tuple(differences), kept)

    @classmethod
    def from_orders(
        cls,
        order: Sequence[int],
        seasonal_order: Sequence[int] = (0, 0, 0),
        period: int | None = None,
    ) -> Self:
        """ARIMA(p,d,q)(P,D,Q)[period]. Without a period above 1 the seasonal orders are unused."""
        groups = [Group(*map(int, order))]
        if period is not None and period > 1:
            groups.append(Group(*map(int, (*seasonal_order, period))))
        return cls.from_groups(groups)

    @classmethod
    def from_differences(cls, lags: Sequence[int]) -> Self:
        """The model with a difference at each of these lags, and nothing else."""
        return cls.from_groups([Group(0, lags.count(lag), 0, lag) for lag in sorted({1, *lags})])

    @classmethod
    def from_lags(
        cls, factors: Iterable[tuple[Kind, Iterable[int]]], differences: Iterable[int] = ()
    ) -> Self:
        """The subset model with these factors, such as [("ar", (1, 6)), ("ma", (12,))]."""
        uses: Counter[str] = Counter()
        named = []
        for kind, given in sorted(factors, key=lambda factor: factor[0]):
            if lags := tuple(sorted({int(lag) for lag in given})):
                stems = [f"{kind}{lag}" for lag in lags]
                uses.update(stems)
                names = tuple(stem if uses[stem] == 1 else f"{stem}_{uses[stem]}" for stem in stems)
                named.append(Factor(kind, lags, names))
        ordered = tuple(sorted(differences))
        if not named and not ordered:
            return cls.from_orders((0, 0, 0))
        return cls(tuple(named), ordered)

    def with_differences(self, diff: int, seasonal_diff: int, period: int | None) -> Self:
        """The same factors with d regular differences and D at `period`.

        Differences at the model's other seasonal periods stay.
        """
        wanted = {1: diff} | ({period: seasonal_diff} if period is not None and period > 1 else {})
        if not self.groups:
            kept = [lag for lag in self.differences if lag not in wanted]
            added = [lag for lag, count in wanted.items() for _ in range(count)]
            if not self.factors:
                return self.from_lags((), kept + added)
            return replace(self, differences=tuple(sorted(kept + added)))
        present = {group.period for group in self.groups}
        groups = [*self.groups, *(Group(0, 0, 0, lag) for lag in wanted if lag not in present)]
        return self.from_groups([g._replace(d=wanted.get(g.period, g.d)) for g in groups])

    @property
    def names(self) -> tuple[str, ...]:
        """The names of the ARMA coefficients."""
        return tuple(name for factor in self.factors for name in factor.names)

    @property
    def periods(self) -> tuple[int, ...]:
        """The seasonal periods: those of the groups, or a subset model's seasonal differences."""
        if self.groups:
            return tuple(group.period for group in self.groups[1:])
        return tuple(sorted({lag for lag in self.differences if lag > 1}))

    @property
    def order(self) -> tuple[int, int, int] | None:
        """(p, d, q), or None for a subset model."""
        return self.groups[0][:3] if self.groups else None

    @property
    def seasonal_order(self) -> tuple[int, int, int] | None:
        """(P, D, Q) at the first seasonal period, zeros without one, or None for a subset model."""
        if not self.groups:
            return None
        return self.groups[1][:3] if len(self.groups) > 1 else (0, 0, 0)

    def degree(self, kind: Kind) -> int:
        """The highest lag of the product of the AR factors, or of the MA factors."""
        return sum(factor.lags[-1] for factor in self.factors if factor.kind == kind)

    def polynomials(self, coefficients: Mapping[str, float]) -> tuple[Floats, Floats]:
        """The AR and MA polynomials multiplied out, each with a leading 1. No differences."""
        ar, ma = (
            multiply(f.polynomial(coefficients) for f in self.factors if f.kind == kind)
            for kind in KINDS
        )
        return ar, ma

    def seasonal_sum(self, kind: Kind, period: int, coefficients: Mapping[str, float]) -> float:
        """Evaluate the AR or MA factors in B^period at B = 1. A unit root among them gives 0."""
        own = (f for f in self.factors if f.kind == kind and math.gcd(*f.lags) % period == 0)
        return math.prod(float(factor.polynomial(coefficients).sum()) for factor in own)

    @property
    def difference_polynomial(self) -> Floats:
        """The product of the differences, with a leading 1."""
        return difference_polynomial(self.differences)

    def __str__(self) -> str:
        if self.groups:
            return "".join(map(str, self.groups))
        return " ".join([*map(str, self.factors), *(f"diff[{lag}]" for lag in self.differences)])
