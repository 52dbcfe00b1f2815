"""How evidence is judged: the one shape in which tests report, and the grades of BIC."""

from dataclasses import dataclass
from typing import ClassVar, Literal

LEVEL = 0.05
"""The significance level behind every verdict."""

Evidence = Literal["slight", "positive", "strong"]


@dataclass(frozen=True)
class TestResult:
    """A test's outcome, with its hypotheses in words.

    `null` and `alternative` are clauses that can follow "that", such as "the series has a unit
    root". Where a p-value is read from a table that ends, `p` is the table's end and `p_bound`
    says on which side of it the true value lies. `lags` is the number of lags that the test used.
    """

    __test__: ClassVar[bool] = False  # keeps pytest from collecting it by its name

    name: str
    null: str
    statistic: float
    p: float
    p_bound: Literal["<", ">"] | None = None
    alternative: str = ""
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
    def conclusion(self) -> str:
        """What may be said at the 5% level, as a sentence."""
        if not self.rejects:
            return f"The data do not rule out that {self.null}."
        if self.alternative:
            return f"The data suggest that {self.alternative}."
        return f"The data speak against the idea that {self.null}."


def bic_evidence(gap: float) -> Evidence:
    """How firmly a BIC that is lower by `gap` favours its model (Kass and Raftery 1995)."""
    return "slight" if gap < 2 else "positive" if gap <= 6 else "strong"
