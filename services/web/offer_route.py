"""The private route at which assets/keep.js asks whether a file can take over an analysis."""

from contextlib import suppress

from flask import Flask, Response, jsonify
from pydantic import BaseModel

from analytics.core.errors import InputError
from analytics.settings import Params
from analytics.settings.section import Text
from services.keeping import offer_for
from services.web.bodies import json_body
from services.web.identity import current_owner
from services.workspace import Workspace


class _Question(BaseModel):
    data: Text
    left: Params = {}


def install(server: Flask, workspace: Workspace) -> None:
    @server.post(f"{workspace.config.prefix}_offer")
    def offer() -> Response:
        asked = json_body(_Question)
        # The page itself explains missing data or a failing store.
        with suppress(InputError):
            if found := offer_for(workspace, asked.data, asked.left, current_owner()):
                params = found.settings.to_params()
                return jsonify(name=found.name, question=found.question, params=params)
        return jsonify({})
