"""The one shape in which every check reports."""

from dataclasses import dataclass
from typing import Literal

from analytics.core.findings import Action, Finding

Kind = Literal[
    "correlation",
    "outliers",
    "coefficients",
    "forecasts",
    "intervals",
    "stability",
    "recurring",
    "columns",
]


@dataclass(frozen=True)
class Check:
    """The outcome of one check of a fit.

    A failure that is `serious` makes a model poor, and any other makes it only usable. One that
    `follows` from another check's failure is mended by that one's remedy.
    """

    kind: Kind
    passes: bool
    text: str
    serious: bool = False
    remedy: Action | None = None
    follows: bool = False

    @property
    def finding(self) -> Finding:
        """The check in words. A failure comes with its remedy, or says that there is none."""
        if self.passes:
            return Finding(self.text)
        instead = "Mend the other faults first." if self.follows else "There is no remedy here."
        text = self.text if self.remedy else f"{self.text} {instead}"
        return Finding(text, "bad" if self.serious else "caution", self.remedy)
