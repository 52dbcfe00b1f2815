"""The adviser's steps, as a caller gets them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Self

import pandas as pd

from lagscope._text import as_html

_PLAIN = ("transform", "model", "constant", "residuals_pass", "remaining", "grade")

if TYPE_CHECKING:
    from lagscope._analysis import Analysis


@dataclass(frozen=True, eq=False, repr=False)
class Advice:
    """The steps left to take, and where they end, as in `lagscope advise --json`.

    Attributes
    ----------
    steps : DataFrame
        Each step's `kind`, its `text`, and all the `options` once it is taken.
    transform, model : str
        Those at the end.
    constant : bool
        Whether that model has a mean or a drift.
    residuals_pass : bool
        Whether its residuals pass for white noise.
    grade : {"good", "usable", "poor"}
        The verdict on it.
    checks : DataFrame
        The checks that decide the grade.
    remaining : list of str
        What is still wrong.
    analysis : Analysis
        The analysis after every step.
    follower : str or None
        A word on a column that this series leads, and which may be the one to model.

    Examples
    --------
    >>> advice = lagscope.analyse("airline.csv").advise(calendar="none")
    >>> advice.steps.kind.tolist()
    ['transform', 'differences', 'model']
    >>> advice.analysis.fit().model == advice.model
    True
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
    follower: str | None = None

    @classmethod
    def _of(cls, record: dict[str, Any], end: Analysis, summary: str) -> Self:
        return cls(
            **{name: record[name] for name in _PLAIN},
            steps=pd.DataFrame(record["steps"], columns=["kind", "text", "options"]),
            checks=pd.DataFrame(record["checks"]).set_index("kind"),
            analysis=end,
            follower=record["follower"],
            _summary=summary,
        )

    def __repr__(self) -> str:
        return self._summary

    def _repr_html_(self) -> str:
        return as_html(self._summary)
