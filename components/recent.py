"""A browser's own recent analyses and uploads."""

import time
from contextlib import suppress
from typing import Any

from dash import html

from analytics.comparison.entries import DESCRIBED
from analytics.comparison.names import in_words
from analytics.core.errors import InputError
from analytics.core.formatting import counted, number
from analytics.settings import Params, Settings
from components.kit import SettingsPanel, empty, note, row
from components.kit.dialog import dialog
from components.kit.layout import Children, attributes
from services.examples import EXAMPLES
from services.store import Dataset
from services.store.recents import Recent
from services.web import current_owner
from services.workspace import Workspace

MOST_UPLOADS = 200
MOST_ON_WELCOME = 3
_AGES = (("day", 86400), ("hour", 3600), ("minute", 60))
_SIZES = (("MB", 1_000_000), ("kB", 1000))


def _ago(moment: float) -> str:
    for unit, seconds in _AGES:
        if (count := int((time.time() - moment) // seconds)) > 0:
            return f"{counted(count, unit)} ago"
    return "just now"


def _size(count: int) -> str:
    unit, scale = next((pair for pair in _SIZES if count >= pair[1]), _SIZES[-1])
    return f"{number(count / scale, 2)} {unit}"


def _gist(params: Params) -> list[str]:
    """Put into words the settings by which an analyst recognises an analysis."""
    rows = [condition.replace("=", " is ", 1) for condition in params.get("where", [])]
    words = [params.get("column"), *rows]
    with suppress(InputError):
        fit = {name: params[name] for name in DESCRIBED if name in params}
        words.append(in_words(Settings.from_params(fit)))
    return [str(word) for word in words if word]


def _opener(title: str, details: list[str], params: Params) -> html.Button:
    return html.Button(
        [html.Strong(title), html.Span(" · ".join(details))],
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


def _reopener(entry: Recent, file: str) -> html.Button:
    details = [*([file] if entry.title else []), *_gist(entry.params), _ago(entry.updated)]
    return _opener(entry.title or file, details, entry.params)


def _analysis(entry: Recent, file: str) -> html.Li:
    title, verb = entry.title or file, "Rename" if entry.title else "Name"
    commands = row(
        _command(verb, title, command="name", params=entry.params),
        _command("Remove", title, command="remove", key=entry.key),
    )
    return html.Li([_reopener(entry, file), commands])


def _upload(dataset: Dataset) -> html.Li:
    params: Params = {"data": dataset.id}
    details = [_size(dataset.stored_bytes), f"uploaded {_ago(dataset.created or 0)}"]
    delete = _command("Delete", dataset.name, command="delete", params=params)
    return html.Li([_opener(dataset.name, details, params), row(delete)])


def _listed(title: str, items: list[html.Li]) -> Children:
    return [html.H3(title), html.Ul(items, className="entries")] if items else None


def _render(settings: Settings, workspace: Workspace) -> Children:
    analyses = _analyses(workspace)
    uploads = workspace.store.datasets.owned_by(current_owner(), MOST_UPLOADS)
    if not analyses and not uploads:
        return empty("Nothing yet. The analyses that you open will be listed here, for you alone.")
    return [
        note("Only you see these lists. Name an analysis to keep it as it stands."),
        _listed("Named", [_analysis(*pair) for pair in analyses if pair[0].title]),
        _listed("Where you left off", [_analysis(*pair) for pair in analyses if not pair[0].title]),
        _listed("Your uploads", [_upload(dataset) for dataset in uploads]),
    ]


def _latest(settings: Settings, workspace: Workspace) -> Children:
    latest = [html.Li(_reopener(*pair)) for pair in _analyses(workspace)[:MOST_ON_WELCOME]]
    return _listed("Go on where you left off", latest)


PANEL = SettingsPanel("recent", (), _render)
LATEST = SettingsPanel("latest", (), _latest)
PARTS = (PANEL, LATEST)


def layout() -> html.Dialog:
    return dialog("recent", "Recent analyses", PANEL.layout())
