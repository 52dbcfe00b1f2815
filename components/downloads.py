"""The route from which a report, a table or a script is downloaded."""

from collections.abc import Iterable
from urllib.parse import quote

from dash import Dash, html
from flask import Response, abort, jsonify, request

from analytics.core.effort import metered
from analytics.core.errors import InputError
from analytics.export.command import REPORTED
from analytics.export.names import SUFFIXES, export_name
from analytics.settings import Settings
from analytics.settings.for_all import batch_settings
from components.exports import content, file_name
from services.batch import forecasts_csv, has_rows, rows_of
from services.jobs.meters import Allowance, Slow
from services.jobs.waiting import wait_for
from services.links import link_path, settings_from_link
from services.tasks import kept_result, task_named
from services.web import current_owner
from services.web.departure import has_left
from services.workspace import Workspace


def download_link(label: str, kind: str, settings: Settings, style: str = "") -> html.A:
    """Make a download's link. It is relative, so a worker need not know the page's address."""
    needs = task_named("batch").needs if kind == "batch" else REPORTED
    params = {name: value for name, value in settings.to_params().items() if name in needs}
    where = link_path(params, "", f"export/{kind}")
    return html.A(label, href=where, download="", className=f"button {style}")


class _Downloads:
    def register(self, app: Dash, workspace: Workspace) -> None:
        @app.server.get(f"{workspace.config.prefix}export/<kind>")
        def export(kind: str) -> Response | tuple[Response, int]:
            """Send a file, waiting for a slow one unless the caller offers to follow its jobs."""
            if kind not in (*SUFFIXES, "original", "batch"):
                abort(404)
            settings = settings_from_link("?" + request.query_string.decode(errors="replace"))
            file = file_name(settings, workspace)
            if kind == "original":
                with workspace.opened(settings.source.data) as original:
                    return _attachment([original], file)
            if kind == "batch":
                name = f"all-{export_name(file, 'forecasts')}"
                return _attachment(_of_a_batch(settings, workspace), name)
            while True:
                try:
                    return _attachment(_ready(kind, settings, workspace), export_name(file, kind))
                except Slow as slow:
                    if request.headers.get("Prefer") == "respond-async":
                        task = task_named(slow.task)
                        job = {"task": slow.task, "params": task.params(slow.settings)}
                        return jsonify(job=job, doing=task.doing), 202
                    wait_for(workspace.jobs, slow, current_owner(), has_left)


def _ready(kind: str, settings: Settings, workspace: Workspace) -> Iterable[str]:
    task = f"export:{kind}"
    if (text := kept_result(workspace, task, settings)) is not None:
        return [text]
    with metered(Allowance(workspace, task, settings)):
        return content(kind, settings, workspace)


def _of_a_batch(settings: Settings, workspace: Workspace) -> Iterable[str]:
    job = workspace.jobs.watch("batch", batch_settings(settings), current_owner())
    if not has_rows(job):
        raise InputError(
            "These series have not been modelled yet, or their results are no longer kept. "
            "Open All its series afresh, and model them."
        )
    return forecasts_csv(rows_of(workspace, job))


def _attachment(content: Iterable[str] | Iterable[bytes], name: str) -> Response:
    response = Response(content, mimetype="application/octet-stream")
    response.headers["Content-Disposition"] = f"attachment; filename*=UTF-8''{quote(name, safe='')}"
    return response


DOWNLOADS = _Downloads()
