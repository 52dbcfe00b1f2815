"""The private routes at which assets/keep.js carries an analysis to another file or sheet."""

from contextlib import suppress

from flask import Flask, Response, jsonify
from pydantic import BaseModel

from analytics.core.errors import InputError
from analytics.settings import Params, Settings
from analytics.settings.section import Text
from services.keeping import chosen_for, misfits, offer_for
from services.visits import dated, particulars
from services.web.bodies import json_body
from services.web.identity import current_owner
from services.workspace import Workspace


class _Question(BaseModel):
    data: Text
    left: Params = {}
    chosen: Params = {}


class _Move(BaseModel):
    """The open settings, and those of any `old` analysis that is to take their place."""

    params: Params
    old: Params = {}


def install(server: Flask, workspace: Workspace) -> None:
    prefix = workspace.config.prefix

    @server.post(f"{prefix}_offer")
    def offer() -> Response:
        asked = json_body(_Question)
        # The page itself explains missing data or a failing store.
        with suppress(InputError):
            if found := offer_for(workspace, asked.data, asked.left, current_owner(), asked.chosen):
                file, title = workspace.dataset(found.old.source.data), found.old.description.title
                details = [file.name] if title else []
                details += particulars(workspace, found.old.to_params())
                details += [f"uploaded {dated(file.created)}"] if file.created else []
                return jsonify(
                    name=title or file.name,
                    details=" · ".join(details),
                    question=found.question,
                    params=found.settings.to_params(),
                )
        return jsonify({})

    @server.post(f"{prefix}_keep")
    def keep() -> Response:
        asked = json_body(_Move)
        new, old = map(Settings.from_params, (asked.params, asked.old))
        return jsonify(params=chosen_for(workspace, new, old).settings.to_params())

    @server.post(f"{prefix}_misfits")
    def find_misfits() -> Response:
        with suppress(InputError):  # The page itself explains a mistyped setting.
            return jsonify(misfits(workspace, Settings.from_params(json_body(_Move).params)))
        return jsonify({})
