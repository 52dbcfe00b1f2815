"""The header, which says what data is open, and the notice of a model that cannot be read."""

from dash import html

from analytics.analysis import Analysis
from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.settings import Settings, stages
from components.kit import Panel, SettingsPanel, button, row, shown_when
from components.kit.layout import Children, attributes
from components.views import GROUPS
from services.workspace import Workspace


def _summary(settings: Settings, workspace: Workspace) -> Children:
    """Name the open data and its extent. Errors are left to the view, which has room for them."""
    parts: list[Children] = []
    try:
        name = workspace.dataset(settings.source.data).name
        parts.append(html.Strong(name, **attributes(data_file=name)))
        parts.append(html.Span(workspace.reading(settings).series.extent))
    except InputError:
        pass
    return html.P(parts, className="summary")


def _unreadable_model(analysis: Analysis) -> Children:
    """Warn of a model that cannot be parsed.

    Identify has no use for the model, and would otherwise pass over a link cut short in it.
    """
    try:
        _ = analysis.model
    except InputError as error:
        if error.setting == "model":
            cause = "If this came from a link, it may have been cut short: ask for it again."
            mend = Action("Correct the model", {"tab": "fit"})
            words = html.P(f"{error} {cause}")
            remedies = row(*map(button, [mend, *error.actions]))
            return html.Div([words, remedies], className="finding caution notice")
    return None


SUMMARY = SettingsPanel("summary", stages.READING, _summary)
MODEL = Panel("unreadable-model", (*stages.PREPARED, "model"), _unreadable_model)
PARTS = (SUMMARY, MODEL)


def layout() -> html.Header:
    home = html.Button(
        "Lagscope", title="Start again", type="button", **attributes(data_set={"*": None})
    )
    theme = html.Button(id="theme", className="button", **attributes(aria_label="Light or dark"))
    return html.Header(
        [
            html.H1(home),
            shown_when(SUMMARY.layout(), data=True),
            row(
                theme,
                html.Button(
                    "Recent",
                    id="recent-open",
                    className="button",
                    **attributes(data_opens="recent"),
                ),
                html.Button(
                    "Share link",
                    id="share-open",
                    className="button primary",
                    **attributes(data_opens="share"),
                ),
            ),
        ],
        id="header",
    )


def notices() -> html.Div:
    identify = [view.name for view in GROUPS["Identify"]]
    return html.Div(shown_when(MODEL.layout(), data=True, model=True, tab=identify), id="notices")
