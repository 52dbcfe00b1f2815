"""The adviser's next step, above the views of Identify and Fit."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict
from typing import Any

from dash import html

from analytics.advice.steps import PREPARING, next_step
from analytics.analysis import Analysis
from analytics.core.errors import InputError
from analytics.core.findings import Action, Changes, action_from
from analytics.verdict import TONES
from components.kit import button, prose, row, shown_when
from components.kit.jobs import JobPanel
from components.kit.layout import Children, attributes, flattened
from components.views import GROUPS
from services.jobs.meters import Slow

TABS = [view.name for group in ("Identify", "Fit") for view in GROUPS[group]]


def _strip(tone: str, title: str, text: str, *buttons: Children) -> html.Div:
    words = html.P([html.Strong(f"{title} "), *prose(text)])
    return html.Div(flattened([words, row(*buttons)]), className=f"advice {tone}")


def _step(step: dict[str, Any], onward: Changes, *others: Children) -> html.Div:
    label, changes = step["action"]["label"], step["action"]["changes"]
    skip = step["decline"] and Action("Skip", step["decline"])
    return _strip(
        "",
        "Next step.",
        step["text"],
        button(Action(label, {**changes, **onward}), primary=True),
        skip and button(skip, label=f"Skip: {label}"),
        *others,
    )


def _meanwhile(analysis: Analysis, status: Children) -> Children:
    """The steps before the model need not wait for the search, where they are quick."""
    with suppress(InputError, Slow):
        if step := next_step(analysis, PREPARING):
            return _step(asdict(step), {}, status)
    return _strip("waiting", "Next step.", "This waits for a search of the models.", status)


def _render(analysis: Analysis, result: dict[str, Any] | None) -> Children:
    if result is None:
        return _strip("waiting", "Next step.", "There is none until these settings can be fitted.")
    steps: Sequence[dict[str, Any]] = result["steps"]
    ending = {"tab": "check" if result["remaining"] else "fit"}
    if not steps:
        return _end(result)
    count = "both" if len(steps) == 2 else f"all {len(steps)}"
    every = Action(f"Take {count} steps", {**result["changes"], **ending})
    at_once = button(every, label=f"{every.label}, to {result['outcome']}") if steps[1:] else None
    return _step(steps[0], ending if steps[0]["kind"] == "model" else {}, at_once)


def _end(result: dict[str, Any]) -> html.Div:
    evidence = button(Action("See why", {"tab": "check"}))
    opens = attributes(data_opens="share")
    share = html.Button("Share it", type="button", className="button", **opens)
    calendar = result.get("calendar")
    grade, gravest = result["grade"], result["remaining"][:1]
    remedies = [action_from(one["action"]) for one in gravest if one["action"]]
    elsewhere = [tab for tab in TABS if tab != "check"]
    return _strip(
        TONES[grade],
        "Done." if grade == "good" else "No step is left.",
        " ".join([result["conclusion"], *(one["text"] for one in gravest)]),
        button(Action("Forecast it", {"tab": "forecast"}), primary=grade != "poor"),
        [shown_when(button(one), tab=elsewhere) for one in remedies if grade != "good"],
        share if grade == "good" else None,
        shown_when(evidence, tab=elsewhere) if result["remaining"] else None,
        button(Action("Add the calendar effects", {"calendar": calendar})) if calendar else None,
    )


PANEL = JobPanel(
    "next-step", "advice", _render, "Try again", automatic=True, meanwhile=_meanwhile, patient=True
)


def layout() -> html.Div:
    """A guided example has steps of its own."""
    strip = html.Section(
        PANEL.layout(), id="next-step", **attributes(aria_label="Next step", aria_live="polite")
    )
    return shown_when(strip, data=True, tab=TABS, guide=False)
