"""All the steps from an analysis to a model, and an account of where they end."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from analytics.advice.calendars import calendar_for
from analytics.advice.decisions.differences import name_differences
from analytics.advice.decisions.transform import NOUNS
from analytics.advice.preparation import differences_for, transform_for
from analytics.advice.regressors import offer_of_a_follower
from analytics.advice.steps import DECISIONS, Step, take_steps
from analytics.analysis import Analysis
from analytics.arima.diagnostics import residuals_pass
from analytics.arima.model import Model
from analytics.arima.presentation import describe
from analytics.core.blocks import Block, Findings, Sentence, Steps, Surface, recorded
from analytics.core.errors import InputError
from analytics.core.findings import Changes, Finding
from analytics.core.formatting import listed
from analytics.effects.responses import is_checkable, left_in_residuals
from analytics.settings import Settings
from analytics.settings.preparation import TransformName
from analytics.verdict import Verdict, verdict_of


@dataclass(frozen=True, eq=False)
class Advice:
    """The steps from an analysis to a model, and what that model is worth.

    `settings` has those after each of the `steps`, and `end` is the analysis after them all. Its
    `model`, `constant` and `transform` are kept here, so that showing them fits nothing. `passes`
    is its test for white noise. `remaining` is what is still wrong, the gravest first. `calendar`
    has the calendar effects that pay, if a named model passes without them and so was left alone.
    `follower` offers to model another column, which this series leads.
    """

    steps: tuple[Step, ...]
    settings: tuple[Settings, ...]
    end: Analysis
    model: Model
    constant: bool
    transform: TransformName
    passes: bool
    verdict: Verdict
    remaining: tuple[Finding, ...]
    calendar: tuple[str, ...]
    follower: Finding | None = None

    @property
    def changes(self) -> Changes:
        """The changes of all the steps, merged into one."""
        return {name: value for step in self.steps for name, value in step.action.changes.items()}

    @property
    def outcome(self) -> str:
        """The model at the end, such as "(0,1,1) with drift on logs"."""
        scale = f" on {NOUNS[self.transform]}" if self.transform in NOUNS else ""
        inputs = self.end.settings.inputs.kinds
        return (
            describe(self.model, self.constant)
            + scale
            + (f" (plus {listed(inputs)})" if inputs else "")
        )

    @property
    def conclusion(self) -> str:
        """What may be done with the model at the end."""
        opening = f"The model {self.outcome} is {self.verdict.grade}"
        if self.verdict.failed:
            return f"{opening}: {self.verdict.summary}."
        better = " Calendar effects would improve it." if self.calendar else ""
        return f"{opening}: forecast or share it.{better}"

    def blocks(self, surface: Surface) -> Iterator[Block]:
        """Yield the steps, the conclusion and what is still wrong. The page has its own strip."""
        if self.steps:
            yield Steps([Sentence(step.text, lead=f"{step.action.label}.") for step in self.steps])
        else:
            yield Sentence("No step is left to take.")
        yield Findings([Finding(self.conclusion), *self.remaining, *filter(None, [self.follower])])

    def record(self, options: Sequence[object]) -> dict[str, Any]:
        """The advice as values for JSON. `options` spell the settings after each step."""
        return {
            "steps": [
                {"kind": step.kind, "text": step.text, "options": spelled}
                for step, spelled in zip(self.steps, options, strict=True)
            ],
            "transform": self.transform,
            "model": str(self.model),
            "constant": bool(self.constant),
            "residuals_pass": bool(self.passes),
            **self.verdict.record(),
            "remaining": [one.text for one in self.remaining],
            "follower": self.follower and self.follower.text,
            **recorded(self.blocks("json")),
        }


def advise(analysis: Analysis) -> Advice:
    """Take each next step in turn, and grade the model at the end."""
    taken = list(take_steps(analysis, DECISIONS))
    end = taken[-1][1] if taken else analysis
    verdict = _verdict(end)
    return Advice(
        tuple(step for step, _ in taken),
        tuple(after.settings for _, after in taken),
        end,
        end.fit.model,
        end.fit.constant,
        end.prepared.transform.name,
        residuals_pass(end.fit, *end.prepared.periods),
        verdict,
        tuple(_remaining(end, verdict)),
        () if end.settings.inputs.calendar else calendar_for(end).kinds,
        offer_of_a_follower(end),
    )


def _verdict(end: Analysis) -> Verdict:
    """Grade the final model. The search has been made, so it is not offered as a remedy."""
    try:
        verdict = verdict_of(end)
    except InputError as error:
        return Verdict.unchecked(f"The residuals cannot be checked. {error}")
    return verdict.after_a_search()


def _remaining(analysis: Analysis, verdict: Verdict) -> Iterator[Finding]:
    """Yield the fit's faults and, if it has any, the analyst's choices that may cause them."""
    found = [*(check.finding for check in verdict.failed), *verdict.remarks]
    said = any(check.kind == "columns" for check in verdict.failed)
    for one in () if said else {x.column: x for x in analysis.inputs if is_checkable(x)}.values():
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
