"""The routes beside the page: health, uploads and project files."""

import io
from pathlib import PurePath

from flask import Flask, Response, jsonify, request, send_file
from werkzeug.exceptions import RequestEntityTooLarge

from analytics.core.errors import InputError
from services.library import TOO_LARGE
from services.links import settings_from_link
from services.sharing import MAX_UPLOAD_BYTES, project, receive
from services.store import StoreError
from services.web.identity import current_owner
from services.web.refusal import refusal
from services.workspace import Workspace


def install(server: Flask, workspace: Workspace) -> None:
    prefix = workspace.config.prefix

    @server.get(f"{prefix}healthz")
    def health() -> Response:
        workspace.store.database.check_health()
        return jsonify(status="ok")

    @server.post(f"{prefix}upload")
    def upload() -> Response:
        request.max_content_length = MAX_UPLOAD_BYTES
        try:
            content = request.get_data(cache=False)
        except RequestEntityTooLarge:
            return refusal(413, TOO_LARGE)
        with workspace.turn(len(content)):
            name = request.args.get("name", "")
            return jsonify(params=receive(workspace, content, name, owner=current_owner()))

    @server.get(f"{prefix}project")
    def download_project() -> Response:
        settings = settings_from_link("?" + request.query_string.decode(errors="replace"))
        name = PurePath(workspace.dataset(settings.source.data).name).stem + project.SUFFIX
        content = io.BytesIO(project.pack(workspace, settings))
        return send_file(content, "application/zip", as_attachment=True, download_name=name)

    @server.errorhandler(InputError)
    def explain(error: InputError) -> Response:
        return refusal(503 if isinstance(error, StoreError) else 400, str(error))
