"""All the steps from an analysis to a model, and an account of where they end."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from analytics.advice.calendars import calendar_for
from analytics.advice.decisions.differences import name_differences
from analytics.advice.decisions.transform import NOUNS
from analytics.advice.groundwork import differences_for, transform_for
from analytics.advice.steps import Step, due_steps
from analytics.analysis import Analysis
from analytics.arima.diagnostics import residuals_pass
from analytics.arima.presentation import describe
from analytics.core.errors import InputError
from analytics.core.findings import Changes
from analytics.core.formatting import listed
from analytics.core.progress import Progress, unreported
from analytics.effects.responses import is_checkable, left_in_residuals
from analytics.settings import Settings


@dataclass(frozen=True, eq=False)
class Advice:
    """`settings` has those after each of the `steps`, and `end` is the analysis after them all.

    `remaining` is what is still wrong there, the gravest first. `calendar` has the calendar effects
    that pay, if a named model passes without them and so was left as it is.
    """

    steps: tuple[Step, ...]
    settings: tuple[Settings, ...]
    end: Analysis
    passes: bool
    remaining: tuple[str, ...]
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
        if self.passes:
            better = " Calendar effects would improve it." * bool(self.calendar)
            return f"The model {self.outcome} passes: forecast or share it.{better}"
        return f"The model {self.outcome} does not pass, but the search found none clearly better."


def advise(analysis: Analysis, progress: Progress = unreported) -> Advice:
    """Take each next step in turn. No kind of step is taken twice, so there are at most seven."""
    steps: list[Step] = []
    settings = []
    while step := _next(analysis, steps, progress):
        analysis = analysis.changed(step.action.changes)
        steps.append(step)
        settings.append(analysis.settings)
    passes = residuals_pass(analysis.fit, analysis.prepared.period)
    calendar = () if analysis.settings.inputs.calendar else calendar_for(analysis).kinds
    remaining = tuple(_remaining(analysis))
    return Advice(tuple(steps), tuple(settings), analysis, passes, remaining, calendar)


def _next(analysis: Analysis, taken: list[Step], progress: Progress) -> Step | None:
    progress(0, 0)
    kinds = {step.kind for step in taken}
    return next((step for step in due_steps(analysis, progress) if step.kind not in kinds), None)


def _remaining(analysis: Analysis) -> Iterator[str]:
    """The fit's faults and then, if it has any, the analyst's choices that may cause them."""
    found = list(analysis.fit.warnings)
    with suppress(InputError):
        found[:0] = analysis.diagnostics.verdict
    for one in {x.column: x for x in analysis.inputs if is_checkable(x)}.values():
        with suppress(InputError):
            found.insert(0, left_in_residuals(analysis, one)[1])
    if not (faults := [one for one in found if one.tone in ("bad", "caution")]):
        return
    yield from (one.text for one in sorted(faults, key=lambda one: one.tone != "bad"))
    transform = transform_for(analysis).name
    if transform != "none" and analysis.prepared.transform.name == "none":
        yield f"The series is untransformed, though the evidence points to {NOUNS[transform]}."
    decision, taken = differences_for(analysis), analysis.model.differences
    if decision.lags != taken and decision.rival is None:
        yield (
            f"The model has {name_differences(taken)}, though the evidence points to "
            f"{name_differences(decision.lags)}."
        )
