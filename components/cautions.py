"""What the reader had to guess, beside the tabs, where it takes no room from the plots."""

from dash import html

from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.settings import Settings, stages
from components.kit import SettingsPanel, button, row, shown_when
from components.kit.dialog import dialog
from components.kit.layout import Children, attributes
from components.views import GROUPS, VIEWS
from components.views.data import reader_note
from services.workspace import Workspace

_TABS = [view.name for view in VIEWS if view.needs_data and view not in GROUPS["Data"]]


def _render(settings: Settings, workspace: Workspace) -> Children:
    """The first caution, on a button that opens them all with their remedies."""
    try:
        notes = workspace.reading(settings, settings.inputs.columns).notes
    except InputError:  # A regressor's fault is shown beside its control.
        notes = workspace.reading(settings).notes
    if not (cautions := [note for note in notes if note.is_a_doubt]):
        return None
    invitation = "Check this guess" if len(cautions) == 1 else f"Check {len(cautions)} guesses"
    return [
        html.Button(
            [html.Strong(invitation), html.Span(cautions[0].text)],
            type="button",
            className="finding caution",
            **attributes(data_opens="guesses"),
        ),
        dialog(
            "guesses",
            "What was guessed in reading the file",
            html.Div([reader_note(caution) for caution in cautions], className="findings"),
            row(button(Action("See how the file was read", {"tab": "data"}))),
        ),
    ]


PANEL = SettingsPanel("guesses", (*stages.READING, "regressor", "transfer"), _render)


def layout() -> html.Div:
    """Place the cautions beside every view of the data but those under Data, which list them."""
    return shown_when(PANEL.layout(), data=True, tab=_TABS)
