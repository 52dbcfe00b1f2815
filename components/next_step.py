"""The adviser's next step, above the views of Identify and Fit."""

from collections.abc import Iterable
from contextlib import suppress

from dash import html

from analytics.advice.path import Advice
from analytics.advice.steps import PREPARING, Step, next_step
from analytics.analysis import Analysis
from analytics.core.blocks import Block, Sentence
from analytics.core.errors import InputError
from analytics.core.findings import Action, Changes
from components.kit import button, draw, row, shown_when
from components.kit.jobs import JobPanel
from components.kit.layout import Children, attributes, flattened
from components.kit.marks import grade_mark
from components.views import GROUPS
from services.jobs.meters import Slow

TABS = [view.name for group in ("Identify", "Fit") for view in GROUPS[group]]


def _strip(tone: str, blocks: Iterable[Block], *buttons: Children) -> html.Div:
    return html.Div([*draw(blocks), row(*buttons)], className=f"advice {tone}")


def _next(text: str) -> list[Block]:
    return [Sentence(text, lead="Next step.")]


def _step(step: Step, onward: Changes, *others: Children) -> html.Div:
    label = step.action.label
    return _strip(
        "",
        _next(step.text),
        button(Action(label, {**step.action.changes, **onward}), primary=True),
        button(Action("Skip", step.decline), label=f"Skip: {label}") if step.decline else None,
        # The styles show only the one for the browser's own country.
        [
            html.Span(button(one), **attributes(data_country=x))
            for x, one in step.by_country.items()
        ],
        *others,
    )


def _meanwhile(analysis: Analysis, status: Children) -> Children:
    """Draw the strip during the search, with any quick step that comes before the model."""
    with suppress(InputError, Slow):
        if step := next_step(analysis, PREPARING):
            return _step(step, {}, status)
    return _strip("waiting", _next("This waits for a search of the models."), status)


def _render(analysis: Analysis, advice: Advice | None) -> Children:
    if advice is None:
        return _strip("waiting", _next("There is none until these settings can be fitted."))
    if not (offer := advice.follower) or not offer.action:
        return _steps(advice) if advice.steps else _end(advice)
    offered = _strip(
        "", [Sentence(offer.text)], button(offer.action), None if advice.steps else _end(advice)
    )
    return html.Div([_steps(advice), offered]) if advice.steps else offered


def _steps(advice: Advice) -> html.Div:
    steps = advice.steps
    ending = {"tab": "check" if advice.remaining else "fit"}
    count = "both" if len(steps) == 2 else f"all {len(steps)}"
    every = Action(f"Take {count} steps", {**advice.changes, **ending})
    at_once = button(every, label=f"{every.label}, to {advice.outcome}") if steps[1:] else None
    return _step(steps[0], ending if steps[0].kind == "model" else {}, at_once)


def _end(advice: Advice) -> html.Div:
    """With no step left, a mark of the grade stands beside the tabs, and the strip goes."""
    calendar = Action("Add the calendar effects", {"calendar": advice.calendar})
    onward = Action("Forecast it", {"tab": "forecast"})
    parts = [
        grade_mark(advice.verdict),
        button(calendar) if advice.calendar else None,
        button(onward, primary=advice.verdict.grade != "poor"),
    ]
    return html.Div(flattened(parts), className="ended")


PANEL = JobPanel(
    "next-step", "advice", _render, "Try again", automatic=True, meanwhile=_meanwhile, patient=True
)


def layout() -> html.Div:
    """Place the next step's strip, except in a guided example, which has steps of its own."""
    strip = html.Section(
        PANEL.layout(), id="next-step", **attributes(aria_label="Next step", aria_live="polite")
    )
    return shown_when(strip, data=True, tab=TABS, guide=False)
