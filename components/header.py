"""The header, which says what data is open, and the notice of a model that cannot be read."""

from contextlib import suppress

from dash import html

from analytics.analysis import Analysis
from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.heading import series_name
from analytics.settings import Settings, stages
from components import reasoning
from components.kit import Panel, SettingsPanel, button, row, shown_when
from components.kit.layout import Children, attributes
from components.views import GROUPS
from services.workspace import Workspace


def _summary(settings: Settings, workspace: Workspace) -> Children:
    """Give the title, the series, its file and its extent. The view has room for any error."""
    title, note = settings.description.title, settings.description.note
    file = series = extent = None
    with suppress(InputError):  # The file is named even if no series can be read from it.
        file = workspace.dataset(settings.source.data).name
        read = workspace.reading(settings).series
        series, extent = series_name(settings, read), read.extent
    if not (names := [name for name in (title, series, file) if name]):
        return None
    heading = html.Button(
        [html.Strong(names[0]), html.Span(" · ".join(filter(None, [*names[1:], extent])))],
        type="button",
        className="summary",
        title="Give it a title and a note",
        **attributes(data_opens="share", data_file=" · ".join(names)),
    )
    return [heading, html.P(note, className="gist") if note else None]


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


SUMMARY = SettingsPanel("summary", (*stages.READING, "title", "note"), _summary)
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
            shown_when(SUMMARY.layout(), reasoning.opener(), data=True),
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
