"""A browser's own recent analyses and uploads."""

from contextlib import suppress
from typing import Any

from dash import html

from analytics.comparison.entries import DESCRIBED
from analytics.comparison.names import in_words
from analytics.core.errors import InputError
from analytics.core.formatting import number
from analytics.settings import Params, Settings
from components.kit import SettingsPanel, empty, note, row
from components.kit.dialog import dialog
from components.kit.layout import Children, attributes
from services.examples import EXAMPLES
from services.store import Dataset
from services.store.recents import Recent
from services.visits import dated, particulars, work_in
from services.web import current_owner
from services.workspace import Workspace

MOST_UPLOADS = 200
MOST_ON_WELCOME = 3
_SIZES = (("MB", 1_000_000), ("kB", 1000))


def _size(count: int) -> str:
    unit, scale = next((pair for pair in _SIZES if count >= pair[1]), _SIZES[-1])
    return f"{number(count / scale, 2)} {unit}"


def _fit(params: Params) -> str:
    """Put the model and its settings into words."""
    with suppress(InputError):
        fit = {name: params.get(name) for name in (*DESCRIBED, "label")}
        return in_words(Settings.from_params(fit))
    return ""


def _opener(title: str, lines: list[list[str]], params: Params) -> html.Button:
    details = [html.Span(text) for line in lines if (text := " · ".join(filter(None, line)))]
    return html.Button(
        [html.Strong(title), *details],
        type="button",
        className="entry",
        **attributes(data_set={"*": None, **params}),
    )


def _command(label: str, subject: str, **request: Any) -> html.Button:
    return html.Button(
        label,
        type="button",
        className="button",
        **attributes(data_recent=request, data_subject=subject, aria_label=f"{label} {subject}"),
    )


def _analyses(workspace: Workspace) -> list[tuple[Recent, str]]:
    """List the owner's recent analyses, each with the name of its data, newest first."""
    entries = workspace.store.recents.of(current_owner())
    names = {name: example.title for name, example in EXAMPLES.items()}
    names |= workspace.store.datasets.names([entry.data for entry in entries])
    return [(entry, names[entry.data]) for entry in entries if entry.data in names]


def _heading(entry: Recent, file: str) -> str:
    return entry.title or str(entry.params.get("title", file))


def _reopener(workspace: Workspace, entry: Recent, file: str) -> html.Button:
    heading = _heading(entry, file)
    series = ["" if heading == file else file, *particulars(workspace, entry.params)]
    return _opener(heading, [series, [_fit(entry.params), dated(entry.updated)]], entry.params)


def _analysis(workspace: Workspace, entry: Recent, file: str, open_data: str | None) -> html.Li:
    heading, params = _heading(entry, file), entry.params
    can_be_kept = open_data not in (None, entry.data) and work_in(params)
    commands = row(
        _command("Use on this file", heading, command="keep", params=params)
        if can_be_kept
        else None,
        _command("Rename" if entry.title else "Name", heading, command="name", params=params),
        _command("Remove", heading, command="remove", key=entry.key),
    )
    return html.Li([_reopener(workspace, entry, file), commands])


def _upload(workspace: Workspace, dataset: Dataset, entries: list[Recent]) -> html.Li:
    """List an upload by the series last analysed in it, and tell what its deletion would take."""
    params: Params = {"data": dataset.id}
    own = [entry for entry in entries if entry.data == dataset.id]
    series = [*particulars(workspace, own[0].params if own else params)]
    stored = [_size(dataset.stored_bytes), f"uploaded {dated(dataset.created or 0)}"]
    lost = sum(bool(entry.title or work_in(entry.params)) for entry in own)
    details = " · ".join([*series, *stored])
    delete = _command(
        "Delete", dataset.name, command="delete", params=params, details=details, analyses=lost
    )
    return html.Li([_opener(dataset.name, [series, stored], params), row(delete)])


def _listed(title: str, items: list[html.Li]) -> Children:
    return [html.H3(title), html.Ul(items, className="entries")] if items else None


def _render(settings: Settings, workspace: Workspace) -> Children:
    analyses = _analyses(workspace)
    uploads = workspace.store.datasets.owned_by(current_owner(), MOST_UPLOADS)
    if not analyses and not uploads:
        return empty("Nothing yet. The analyses that you open will be listed here, for you alone.")
    entries = [entry for entry, _ in analyses]
    items = [
        (one.title, _analysis(workspace, one, file, settings.source.data)) for one, file in analyses
    ]
    return [
        note("Only you see these lists. Name an analysis to keep it as it stands."),
        _listed("Named", [item for name, item in items if name]),
        _listed("Where you left off", [item for name, item in items if not name]),
        _listed("Your uploads", [_upload(workspace, dataset, entries) for dataset in uploads]),
    ]


def _latest(settings: Settings, workspace: Workspace) -> Children:
    latest = _analyses(workspace)[:MOST_ON_WELCOME]
    items = [html.Li(_reopener(workspace, *pair)) for pair in latest]
    return _listed("Go on where you left off", items)


PANEL = SettingsPanel("recent", ("data",), _render)
LATEST = SettingsPanel("latest", (), _latest)
PARTS = (PANEL, LATEST)


def layout() -> html.Dialog:
    return dialog("recent", "Recent analyses", PANEL.layout())
