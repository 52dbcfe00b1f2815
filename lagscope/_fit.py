"""A fitted model, as a caller gets it."""

from dataclasses import dataclass
from typing import Self

import pandas as pd

from components.fit_account import FitAccount
from components.plain_text import paragraphs
from lagscope._labels import Labels
from lagscope._text import Text, as_html

_BY_NAME = ("coefficients", "std_errors", "p_values")
_PLAIN = ("model", "equation", "method", "n", "boxcox_lambda", "converged", "warnings", "verdict")
_NUMBERS = ("sigma2", "loglik", "aic", "aicc", "bic")
_EFFECT = ["name", "estimate", "lower", "upper", "p", "text"]
_COST = ["span", "observed", "expected", "difference", "lower", "upper", "text"]


@dataclass(frozen=True, eq=False, repr=False)
class Fit:
    """Estimates and checks, under the names that `lagscope fit --json` gives them.

    `residuals` are in the modelled units and `fitted` in the original ones. Both are indexed as
    `Analysis.series` is: by the data's index, or by its column of dates if that gives the times.
    They are NaN where the differences use up the first points.
    """

    model: str
    equation: str
    method: str
    n: int
    boxcox_lambda: float | None
    coefficients: pd.Series
    std_errors: pd.Series
    p_values: pd.Series
    effects: pd.DataFrame
    sigma2: float
    loglik: float
    aic: float
    aicc: float
    bic: float
    converged: bool
    residuals: pd.Series
    fitted: pd.Series
    tests: pd.DataFrame
    verdict: list[str]
    warnings: list[str]
    grade: str
    checks: pd.DataFrame
    left_out: pd.DataFrame
    _summary: str

    @classmethod
    def _of(cls, account: FitAccount, labels: Labels) -> Self:
        record, fit, prepared = account.record(), account.analysis.fit, account.analysis.prepared
        effects = pd.DataFrame(record["effects"], columns=None if record["effects"] else _EFFECT)
        tests = pd.DataFrame(record["tests"], columns=["name", "statistic", "df", "p"])
        remedy = "With the same options, advise() says what to do next."
        return cls(
            **{name: record[name] for name in _PLAIN},
            **{name: pd.Series(record[name], dtype=float, name=name) for name in _BY_NAME},
            **{name: float(record[name]) for name in _NUMBERS},  # type: ignore[arg-type]
            effects=effects.set_index("name"),
            residuals=labels.past(prepared.original, fit.residuals, "residuals"),
            fitted=labels.past(prepared.original, prepared.restore(fit.fitted), "fitted"),
            tests=tests.set_index("name"),
            grade=record["grade"],
            checks=pd.DataFrame(record["checks"]).set_index("kind"),
            left_out=pd.DataFrame(record["left_out"], columns=_COST).set_index("span"),
            _summary=paragraphs(*account.summary(), remedy * account.failed),
        )

    def summary(self) -> str:
        """The equation, the estimates and the verdict, as `lagscope fit` prints them."""
        return Text(self._summary)

    def __repr__(self) -> str:
        return self._summary

    def _repr_html_(self) -> str:
        return as_html(self._summary)
