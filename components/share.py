"""The share dialog: the words that travel with an analysis, and the ways of sending it."""

from dash import html

from analytics.analysis import Analysis
from analytics.core.errors import InputError
from analytics.core.findings import Finding
from analytics.preparation.spans import name_span, parse_spans
from analytics.regressors.events import parse_events
from analytics.settings import FIELDS, Settings, stages
from analytics.settings.sharing import MAX_NOTE, MAX_TITLE
from components.kit import Panel, SettingsPanel, finding, note, row, shown_when, text_box
from components.kit.controls import text_area
from components.kit.dialog import dialog
from components.kit.layout import Children, attributes, flattened
from services.config import Config
from services.links import link_path
from services.sharing import portable
from services.store import StoreError
from services.workspace import Workspace

# Some mail and chat programs cut or refuse longer links.
SAFE_LINK_LENGTH = 2000

_EARLIER = "It opens the earlier file too, until you put away what is new on the Data tab."


def _audience(config: Config) -> str:
    if config.token and config.user_header:
        return "Anyone who can sign in to this server, or has its access token, can open this link."
    if config.token:
        return "Anyone who has this server's access token can open this link."
    if config.user_header:
        return "Anyone who can sign in to this server can open this link."
    return "Anyone who can reach this server can open this link."


def _reach(config: Config, uploaded: bool) -> list[Children]:
    """Say who can open the link, both for a local address and for a shared one.

    Only the browser knows the address by which it came, so it shows one of the two.
    """
    if not config.personal:
        remedy = "Open this server by its network name to get a link that colleagues can use."
    elif uploaded:
        remedy = "For a colleague, send a portable link or a project file."
    else:
        remedy = "It needs no upload, so a colleague can paste it into their own Lagscope."
    local = Finding(f"This link opens only on this computer. {remedy}", "caution")
    shared = Finding(
        f"{_audience(config)} They see what you see now, and their changes do not affect your "
        "analysis.",
        "good",
    )
    return [
        html.Div(finding(local), **attributes(data_reach="local")),
        html.Div(finding(shared), **attributes(data_reach="shared")),
    ]


def _copyable(label: str, fragment: str | None = None) -> html.Div:
    """A link's field and Copy button. assets/share.js fills the field.

    It stays selectable where there is no clipboard.
    """
    field = html.Textarea(
        readOnly="readOnly",
        rows=1,
        wrap="off",
        className="field",
        **attributes(aria_label=label, data_link=fragment or ""),
    )
    copy = html.Button(
        "Copy",
        type="button",
        className="button",
        **attributes(data_copy="", aria_label=f"Copy the {label.lower()}", aria_live="polite"),
    )
    return html.Div([field, copy], className="copyable")


def _portable(settings: Settings, workspace: Workspace) -> list[Children]:
    try:
        fragment = portable.pack(workspace, settings)
    except StoreError:
        raise
    except InputError as error:
        return [note(str(error))]
    words = (
        "It carries the series, these settings and the columns that its models use, and no others. "
        "A colleague opens it, or pastes it into their own Lagscope."
    )
    if len(fragment) > SAFE_LINK_LENGTH:
        words += f" It has {len(fragment):,} characters, which some mail programs cut short."
    return [_copyable("Portable link", fragment), note(words)]


def _project(settings: Settings, config: Config) -> list[Children]:
    address = link_path(settings.to_params(), config.prefix, "project")
    save = html.A("Save a project file", href=address, download="", className="button")
    return [
        row(save),
        note("It holds the whole file and these settings, at any size. Drop it on any Lagscope."),
    ]


def _way(title: str, *children: Children) -> html.Section:
    return html.Section(flattened([html.H3(title), *children]), className="way")


def _render(settings: Settings, workspace: Workspace) -> Children:
    id = settings.source.data
    uploaded = id is not None and not workspace.dataset(id).is_example
    earlier = note(_EARLIER) if settings.earlier.earlier else None
    link = _way("Link", _copyable("Link"), _reach(workspace.config, uploaded), earlier)
    if id is None:
        return link
    return [
        link,
        _way("Portable link", _portable(settings, workspace)),
        _way("Project file", _project(settings, workspace.config)),
    ]


def _names(analysis: Analysis) -> Children:
    """A box in which to name each span and event."""
    series, settings = analysis.prepared.original, analysis.settings
    spans = parse_spans(settings.preparation.leave_out, series)
    subjects = {text: f"Left out: {name_span(series, span)}" for text, span in spans.items()}
    events = parse_events(settings.inputs.event, series)
    subjects |= {text: event.description for text, event in events.items()}
    boxes = [
        text_box("label", "a name, such as Lockdown", at="share", key=key, label=subject)
        for key, subject in subjects.items()
    ]
    return html.Div(boxes, className="names") if boxes else None


PANEL = SettingsPanel("share", tuple(FIELDS), _render)
NAMES = Panel("names", (*stages.PREPARED, "event"), _names)
PARTS = (PANEL, NAMES)


def layout() -> html.Dialog:
    words = shown_when(
        text_box("title", f"up to {MAX_TITLE} characters", at="share"),
        text_area(
            "note", f"what a reader should know, in up to {MAX_NOTE:,} characters", at="share"
        ),
        NAMES.layout(),
        data=True,
    )
    return dialog("share", "Share this analysis", words, PANEL.layout())
