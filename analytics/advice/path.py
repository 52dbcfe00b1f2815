"""All the steps from an analysis to a model, and an account of where they end."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from analytics.advice.calendars import calendar_for
from analytics.advice.decisions.differences import name_differences
from analytics.advice.decisions.transform import NOUNS
from analytics.advice.preparation import differences_for, transform_for
from analytics.advice.steps import DECISIONS, Step, take_steps
from analytics.analysis import Analysis
from analytics.arima.diagnostics import residuals_pass
from analytics.arima.presentation import describe
from analytics.core.errors import InputError
from analytics.core.findings import Changes, Finding
from analytics.core.formatting import listed
from analytics.effects.responses import is_checkable, left_in_residuals
from analytics.settings import Settings
from analytics.verdict import Verdict, verdict_of


@dataclass(frozen=True, eq=False)
class Advice:
    """`settings` has those after each of the `steps`, and `end` is the analysis after them all.

    `passes` is the test for white noise there. `remaining` is what is still wrong, the gravest
    first. `calendar` has the calendar effects that pay, if a named model passes without them and
    so was left as it is.
    """

    steps: tuple[Step, ...]
    settings: tuple[Settings, ...]
    end: Analysis
    passes: bool
    verdict: Verdict
    remaining: tuple[Finding, ...]
    calendar: tuple[str, ...]

    @property
    def changes(self) -> Changes:
        """All the steps as one change."""
        return {name: value for step in self.steps for name, value in step.action.changes.items()}

    @property
    def outcome(self) -> str:
        """The model at the end, such as "(0,1,1) with drift on logs"."""
        fit, transform = self.end.fit, self.end.prepared.transform.name
        scale = f" on {NOUNS[transform]}" if transform in NOUNS else ""
        inputs = self.end.settings.inputs.kinds
        return (
            describe(fit.model, fit.constant)
            + scale
            + (f" (plus {listed(inputs)})" if inputs else "")
        )

    @property
    def conclusion(self) -> str:
        """What may be done with the model at the end."""
        opening = f"The model {self.outcome} is {self.verdict.grade}"
        if self.verdict.failed:
            return f"{opening}: {self.verdict.summary}."
        better = " Calendar effects would improve it." * bool(self.calendar)
        return f"{opening}: forecast or share it.{better}"


def advise(analysis: Analysis) -> Advice:
    """Take each next step in turn, and grade the model at the end."""
    taken = list(take_steps(analysis, DECISIONS))
    end = taken[-1][1] if taken else analysis
    verdict = _verdict(end)
    return Advice(
        tuple(step for step, _ in taken),
        tuple(after.settings for _, after in taken),
        end,
        residuals_pass(end.fit, *end.prepared.periods),
        verdict,
        tuple(_remaining(end, verdict)),
        () if end.settings.inputs.calendar else calendar_for(end).kinds,
    )


def _verdict(end: Analysis) -> Verdict:
    """The search has been made, and is no remedy any more."""
    try:
        verdict = verdict_of(end)
    except InputError as error:
        return Verdict.unchecked(f"The residuals cannot be checked. {error}")
    return verdict.after_a_search()


def _remaining(analysis: Analysis, verdict: Verdict) -> Iterator[Finding]:
    """The fit's faults and then, if it has any, the analyst's choices that may cause them."""
    found = [*(check.finding for check in verdict.failed), *verdict.remarks]
    for one in {x.column: x for x in analysis.inputs if is_checkable(x)}.values():
        with suppress(InputError):
            found.insert(0, left_in_residuals(analysis, one)[1])
    if not (faults := [one for one in found if one.tone in ("bad", "caution")]):
        return
    yield from sorted(faults, key=lambda one: one.tone != "bad")
    transform = transform_for(analysis).name
    if transform != "none" and analysis.prepared.transform.name == "none":
        text = f"The series is untransformed, though the evidence points to {NOUNS[transform]}."
        yield Finding(text, "caution")
    decision, taken = differences_for(analysis), analysis.model.differences
    if decision.lags != taken and decision.rival is None:
        yield Finding(
            f"The model has {name_differences(taken)}, though the evidence points to "
            f"{name_differences(decision.lags)}.",
            "caution",
        )
