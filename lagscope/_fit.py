"""A fitted model, as a caller gets it."""

from dataclasses import dataclass
from typing import Self

import pandas as pd

from analytics.fit_result import FitResult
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
    """A fitted model's estimates and checks, under the names that `lagscope fit --json` uses.

    Attributes
    ----------
    model, equation, method : str
        The model's notation, the model written out, and "ml" or "css".
    n : int
        The number of observations that the differences leave.
    boxcox_lambda : float or None
        The power of a Box-Cox transform.
    coefficients, std_errors, p_values : Series
        By the coefficient's name.
    effects, left_out : DataFrame
        What each input did, and what each span that is left out came to.
    sigma2, loglik, aic, aicc, bic : float
        The residual variance, the log-likelihood and the information criteria.
    converged : bool
        Whether the optimiser reached a maximum.
    residuals, fitted : Series
        In the modelled units and the original ones, indexed as `Analysis.series` is. They are NaN
        where the differences use up the first points.
    tests, checks : DataFrame
        The tests of the residuals, and the checks that decide the grade.
    grade : {"good", "usable", "poor"}
        Whether an analyst would sign the model.
    verdict, warnings : list of str
        Sentences on the residuals, and on the estimates.

    Examples
    --------
    >>> fit = lagscope.analyse("airline.csv", transform="log").fit("(0,1,1)(0,1,1)[12]")
    >>> round(fit.loglik, 1), fit.n
    (244.7, 131)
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
    def _of(cls, result: FitResult, labels: Labels) -> Self:
        record, fit, prepared = result.record(), result.analysis.fit, result.analysis.prepared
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
            _summary=paragraphs(*result.blocks("terminal"), remedy if result.failed else None),
        )

    def summary(self) -> str:
        """Give the equation, the estimates and the verdict, as `lagscope fit` prints them.

        Returns
        -------
        str

        Examples
        --------
        >>> lagscope.analyse("airline.csv").fit("(0,1,1)").summary().splitlines()[0]
        '(0,1,1) for passengers, by exact likelihood on 143 points'
        """
        return Text(self._summary)

    def __repr__(self) -> str:
        return self._summary

    def _repr_html_(self) -> str:
        return as_html(self._summary)
