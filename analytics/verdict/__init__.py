"""Whether an analyst would sign a fitted model: several checks, and one grade for them all."""

from dataclasses import dataclass, replace
from typing import Any, Literal, Self

from analytics.analysis import Analysis, stage
from analytics.core.findings import Finding, Tone
from analytics.settings import stages
from analytics.verdict.check import Check
from analytics.verdict.fit_checks import (
    SEARCH,
    check_coefficients,
    check_correlation,
    check_outliers,
)
from analytics.verdict.omissions import check_columns, check_recurring
from analytics.verdict.past_forecasts import check_past_forecasts
from analytics.verdict.stability import check_stability

__all__ = ["TONES", "Check", "Grade", "Verdict", "verdict_of"]

Grade = Literal["good", "usable", "poor"]
TONES: dict[Grade, Tone] = {"good": "good", "usable": "caution", "poor": "bad"}


@dataclass(frozen=True)
class Verdict:
    """A fit's checks, which decide its grade. `remarks` are cautions that do not lower it."""

    checks: tuple[Check, ...]
    remarks: tuple[Finding, ...] = ()

    @classmethod
    def unchecked(cls, reason: str) -> Self:
        """Make the verdict on a fit that has no residuals to check."""
        return cls((Check("correlation", False, reason),))

    @property
    def failed(self) -> list[Check]:
        """The checks that fail, the gravest first. Omissions lead, as they may cause the rest."""
        failed = (x for x in self.checks if not x.passes)
        return sorted(failed, key=lambda x: (not x.serious, x.kind not in ("recurring", "columns")))

    @property
    def grade(self) -> Grade:
        if not self.failed:
            return "good"
        return "poor" if self.failed[0].serious else "usable"

    @property
    def summary(self) -> str:
        """How many checks pass or fail, as the clause that follows the grade."""
        if not self.failed:
            return f"it passes all {len(self.checks)} checks"
        return f"it fails {len(self.failed)} of {len(self.checks)} checks"

    @property
    def findings(self) -> list[Finding]:
        """The grade, the failed checks, the correlation check if it passes, and the remarks."""
        grade = Finding(f"The model is {self.grade}: {self.summary}.", TONES[self.grade])
        said = [*self.failed, *(check for check in self.checks[:1] if check.passes)]
        return [grade, *(check.finding for check in said), *self.remarks]

    @property
    def passed(self) -> list[Finding]:
        """The checks that `findings` leaves out."""
        return [check.finding for check in self.checks[1:] if check.passes]

    def after_a_search(self) -> Self:
        """Withdraw the search as a remedy, once it has found no better model."""
        checks = (
            replace(check, text=f"{check.text} The search found no better model.", remedy=None)
            if check.remedy == SEARCH
            else check
            for check in self.checks
        )
        return replace(self, checks=_linked(tuple(checks)))

    def record(self) -> dict[str, Any]:
        """Give the grade and the checks as plain values for JSON."""
        checks = [{"kind": x.kind, "passes": x.passes, "text": x.finding.text} for x in self.checks]
        return {"grade": self.grade, "checks": checks}


@stage(stages.DIAGNOSTICS)
def verdict_of(analysis: Analysis) -> Verdict:
    """Check and grade the analysis's fit. Raises InputError if it has no residuals to check."""
    correlation, outliers = check_correlation(analysis), check_outliers(analysis)
    coefficients = check_coefficients(analysis)
    stability = check_stability(analysis, in_doubt=not correlation.passes)
    omissions = (*check_recurring(analysis), *check_columns(analysis))
    checks = (
        correlation,
        outliers,
        coefficients,
        *check_past_forecasts(analysis),
        stability,
        *omissions,
    )
    # The only remark with a follow-up is of large residuals, which a failed check has spoken of.
    remarks = (
        one
        for one in analysis.diagnostics.verdict[1:]
        if one.tone == "caution" and (outliers.passes or not one.action)
    )
    warnings = (one for one in analysis.fit.warnings if one.text != coefficients.text)
    return Verdict(_linked(checks), (*remarks, *warnings))


def _linked(checks: tuple[Check, ...]) -> tuple[Check, ...]:
    """Mark the forecast checks, which have no remedy, as following from any fault that has one."""
    mendable = any(check.remedy for check in checks)
    return tuple(
        replace(check, follows=mendable and check.kind in ("forecasts", "intervals"))
        for check in checks
    )
