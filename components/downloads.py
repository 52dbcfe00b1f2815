"""The route from which a report, a table or a script is downloaded."""

from collections.abc import Iterable
from urllib.parse import quote

from dash import Dash, html
from flask import Response, abort, request

from analytics.analysis import Analysis
from analytics.core.errors import InputError
from analytics.export.command import REPORTED
from analytics.export.names import SUFFIXES, export_name
from analytics.export.python import python_script
from analytics.export.r import r_script
from analytics.export.tables import TABLES, as_csv
from analytics.settings import Settings
from components.report import report
from services.links import link_path, settings_from_link
from services.workspace import Workspace

SCRIPTS = {"python": python_script, "r": r_script}


def address(kind: str, settings: Settings, prefix: str) -> str:
    params = {name: value for name, value in settings.to_params().items() if name in REPORTED}
    return link_path(params, prefix, f"export/{kind}")


def download_link(
    label: str, kind: str, settings: Settings, workspace: Workspace, style: str = ""
) -> html.A:
    where = address(kind, settings, workspace.config.prefix)
    return html.A(label, href=where, download="", className=f"button {style}")


def file_name(settings: Settings, workspace: Workspace) -> str:
    """What the data's file is called in exported commands."""
    dataset = workspace.dataset(settings.source.data)
    return f"{dataset.id}.csv" if dataset.is_example else dataset.name


class _Downloads:
    def register(self, app: Dash, workspace: Workspace) -> None:
        @app.server.get(f"{workspace.config.prefix}export/<kind>")
        def export(kind: str) -> Response:
            if kind not in (*SUFFIXES, "original"):
                abort(404)
            settings = settings_from_link("?" + request.query_string.decode(errors="replace"))
            file = file_name(settings, workspace)
            if kind == "original":
                with workspace.opened(settings.source.data) as original:
                    return _attachment([original], file)
            content = _content(kind, workspace.analysis(settings), file, workspace)
            return _attachment(content, export_name(file, kind))


def _content(kind: str, analysis: Analysis, file: str, workspace: Workspace) -> Iterable[str]:
    if kind in TABLES:
        return as_csv(TABLES[kind](analysis))
    if kind == "report":
        with workspace.opened(analysis.settings.source.data) as content:
            return [report(analysis, file, content)]
    script = SCRIPTS[kind](analysis, file)
    if script.text is None:
        raise InputError(script.notes[0].text)
    return [script.text]


def _attachment(content: Iterable[str] | Iterable[bytes], name: str) -> Response:
    response = Response(content, mimetype="application/octet-stream")
    response.headers["Content-Disposition"] = f"attachment; filename*=UTF-8''{quote(name, safe='')}"
    return response


DOWNLOADS = _Downloads()
