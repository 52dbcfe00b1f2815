"""What has been changed since the analysis came by a link, and what that did."""

from dash import html

from analytics.account.changes import as_received, changes_between, consequences
from analytics.settings import Settings, stages
from components.kit import DataPanel, SettingsPanel, row, shown_when
from components.kit.layout import Children, attributes
from services.library import Library
from services.workspace import Workspace

_NEEDS = ("data", *stages.SENT, "was")


def _command(label: str, command: str) -> html.Button:
    return html.Button(
        label, type="button", className="button", **attributes(data_received=command)
    )


def _changes(settings: Settings, workspace: Workspace) -> Children:
    changes = changes_between(as_received(settings), settings)
    return html.Ul([html.Li(change) for change in changes])


def _consequences(settings: Settings, library: Library) -> Children:
    before = as_received(settings)
    pair = (library.analysis(one) for one in (before, settings))
    if all(before.value(name) == settings.value(name) for name in stages.FORECAST):
        return None
    return html.P(" ".join(consequences(*pair)))


CHANGES = SettingsPanel("changes", _NEEDS, _changes)
CONSEQUENCES = DataPanel("consequences", _NEEDS, _consequences, patient=True)
OF_THE_AUTOMATIC = DataPanel("automatic-consequences", _NEEDS, _consequences, patient=True)
PARTS = (CHANGES, CONSEQUENCES, OF_THE_AUTOMATIC)


def layout() -> html.Div:
    title = "Changed since it was sent"
    # An automatic forecast takes a search, so it is compared only where it is made anyway.
    outcome = [
        shown_when(CONSEQUENCES.layout(), model=True),
        shown_when(OF_THE_AUTOMATIC.layout(), model=False, tab="forecast"),
    ]
    said = html.Div([html.H2(title), CHANGES.layout(), *outcome])
    commands = row(_command("Go back", "back"), _command("Put this away", "forget"))
    strip = html.Section([said, commands], id="received", **attributes(aria_label=title))
    return shown_when(strip, data=True, was=True)
