"""The analyst's note and "How we got here", which a colleague sees on arrival."""

from collections.abc import Sequence
from contextlib import suppress

from dash import html

from analytics.account.reasons import Reason, in_force
from analytics.analysis import Analysis
from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.settings import Settings
from components.kit import SettingsPanel, button, note
from components.kit.jobs import JobPanel
from components.kit.layout import Children, attributes, flattened
from components.kit.text import prose
from services.jobs.meters import Slow
from services.workspace import Workspace

TITLE = "How we got here"
# The view that shows the evidence on each topic. The rest are among the regressors and events.
_EVIDENCE = {
    "Range": "data",
    "Season": "explore",
    "Transform": "explore",
    "Differences": "identify",
    "Model": "suggest",
}


def _decision(reason: Reason, analysis: Analysis) -> html.Details:
    """One decision, which unfolds to its evidence."""
    mark = html.Mark("not as advised") if reason.differs else None
    summary = [html.Strong(reason.topic), " ", reason.line(analysis), mark and " ", mark]
    onward = Action("Show me", {"tab": _EVIDENCE.get(reason.topic, "inputs")})
    words = reason.explanation(analysis) or "The adviser has yet to weigh this."
    evidence = [*prose(words), " ", button(onward, label=f"Show me the evidence: {reason.topic}")]
    return html.Details([html.Summary(flattened(summary)), html.P(evidence)])


def _listed(analysis: Analysis, reasons: Sequence[Reason]) -> Children:
    lines = html.Div([_decision(reason, analysis) for reason in reasons], className="decisions")
    is_open = analysis.settings.model.model is None
    if not reasons and not is_open:
        return note("There is nothing to list until these settings can be fitted.")
    return [lines, note("No model is named, so the forecast chooses its own.") if is_open else None]


def _meanwhile(analysis: Analysis, status: Children) -> Children:
    """The decisions are known at once. Only the adviser's view of them takes a search."""
    with suppress(InputError, Slow):
        return [_listed(analysis, in_force(analysis)), status]
    return status


def _note(settings: Settings, workspace: Workspace) -> Children:
    text = settings.description.note
    return html.P(text, className="own-note") if text else None


NOTE = SettingsPanel("note", ("note",), _note)
REASONS = JobPanel(
    "reasons",
    "reasons",
    _listed,
    "Ask the adviser again",
    automatic=True,
    also_needs=("label",),
    meanwhile=_meanwhile,
    patient=True,
)
PARTS = (NOTE, REASONS)


def opener() -> html.Button:
    marks = attributes(data_reasoning="", aria_expanded="false", aria_controls="reasoning")
    return html.Button(TITLE, id="reasoning-open", type="button", **marks)


def layout() -> html.Section:
    """The card, which assets/received.js opens and closes."""
    marks = attributes(data_reasoning="", aria_label=f"Close {TITLE}")
    close = html.Button("Close", type="button", className="button", **marks)
    return html.Section(
        [close, NOTE.layout(), html.H2(TITLE), REASONS.layout()],
        id="reasoning",
        className="card",
        hidden=True,
        **attributes(aria_label=TITLE),
    )
