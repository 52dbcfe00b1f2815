"""A model built factor by factor, in Cleveland's manner. Its text keeps the order of the steps."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Self

from analytics.arima.model import Kind, Model
from analytics.core.findings import Changes


@dataclass(frozen=True)
class Steps:
    """A model's factors in the order in which they were added, such as "ar[12]", "ar[1,3,5]"."""

    factors: tuple[str, ...]
    differences: Sequence[int]

    @classmethod
    def of(cls, model: Model, text: str | None) -> Self:
        typed = re.findall(r"(?:ar|ma)\[[^]]*]", re.sub(r"\s", "", (text or "").lower()))
        return cls(tuple(typed or map(str, model.factors)), model.differences)

    def adding(self, kind: Kind, lags: Iterable[int]) -> Changes:
        return self._changes([*self.factors, f"{kind}[{','.join(map(str, sorted(lags)))}]"])

    def undoing(self) -> Changes:
        return self._changes(self.factors[:-1])

    def clearing(self) -> Changes:
        return self._changes(())

    def _changes(self, factors: Sequence[str]) -> Changes:
        text = " ".join([*factors, *(f"diff[{lag}]" for lag in self.differences)])
        return {"model": text or None, "pick": None}
