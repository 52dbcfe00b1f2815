"""How evidence is judged: the one shape in which tests report, and the grades of BIC."""

import math
from dataclasses import dataclass
from typing import ClassVar, Literal

LEVEL = 0.05
"""The significance level of every test: the conventional 5%."""

Evidence = Literal["slight", "positive", "strong"]


@dataclass(frozen=True)
class TestResult:
    """A test's outcome, with its null hypothesis in words.

    `null` is a clause that can follow "that", such as "the series has a unit root". Where a
    p-value is read from a table that ends, `p` is the table's end and `p_bound` says on which side
    of it the true value lies. `lags` is the number of lags that the test used.
    """

    __test__: ClassVar[bool] = False  # keeps pytest from collecting it by its name

    name: str
    null: str
    statistic: float
    p: float
    p_bound: Literal["<", ">"] | None = None
    df: int | None = None
    lags: int | None = None

    @property
    def rejects(self) -> bool:
        """Whether the null hypothesis is rejected at the 5% level."""
        return self.p < LEVEL

    @property
    def p_text(self) -> str:
        """The p-value as it is printed: "0.032", "< 0.001" or "> 0.1"."""
        if self.p_bound:
            return f"{self.p_bound} {self.p:g}"
        return "< 0.001" if self.p < 0.001 else f"{self.p:.3f}"

    @property
    def p_phrase(self) -> str:
        """The p-value as it stands in a sentence: "p = 0.032" or "p < 0.001"."""
        return f"p {self.p_text}" if self.p_text[0] in "<>" else f"p = {self.p_text}"


def z_test(null: str, z: float) -> TestResult:
    """The two-sided test of an estimate that is `z` standard errors from zero."""
    return TestResult("z", null, z, math.erfc(abs(z) / math.sqrt(2)))


def bic_evidence(gap: float) -> Evidence:
    """How firmly a BIC that is lower by `gap` favours its model (Kass and Raftery 1995)."""
    return "slight" if gap < 2 else "positive" if gap <= 6 else "strong"
