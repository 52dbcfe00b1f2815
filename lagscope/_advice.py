"""The adviser's steps, as a caller gets them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import pandas as pd

from lagscope._text import as_html

if TYPE_CHECKING:
    from lagscope._analysis import Analysis


@dataclass(frozen=True, eq=False, repr=False)
class Advice:
    """The steps left to take, and where they end, as in `lagscope advise --json`.

    Each of the `steps` has a `kind`, a `text`, and all the `options` once it is taken.
    `analysis` is the one at the end, and `remaining` is what is still wrong there.
    """

    steps: pd.DataFrame
    transform: str
    model: str
    constant: bool
    residuals_pass: bool
    remaining: list[str]
    analysis: Analysis
    _summary: str
    grade: str
    checks: pd.DataFrame

    def __repr__(self) -> str:
        return self._summary

    def _repr_html_(self) -> str:
        return as_html(self._summary)
