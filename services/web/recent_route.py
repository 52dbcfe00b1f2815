"""The private route through which assets/recent.js changes a browser's own lists."""

from contextlib import suppress
from typing import Annotated, Literal

from flask import Flask, Response, jsonify
from pydantic import BaseModel, Field, StringConstraints

from analytics.core.errors import InputError
from analytics.settings import Params, Settings
from analytics.settings.section import Text
from services.visits import note_visit
from services.web.bodies import json_body
from services.web.identity import current_owner
from services.workspace import Workspace


class _Command(BaseModel):
    """`before` has the settings that a visit passed through, in case its last are mistyped."""

    command: Literal["visit", "name", "remove", "delete"]
    params: Params = {}
    before: list[Params] = Field([], max_length=10)
    title: Text = ""
    key: Annotated[str, StringConstraints(pattern="^[0-9a-f]{0,64}$")] = ""


def install(server: Flask, workspace: Workspace) -> None:
    store = workspace.store

    @server.post(f"{workspace.config.prefix}_recent")
    def command_recent() -> Response:
        asked, owner = json_body(_Command), current_owner()
        if asked.command == "remove":
            store.recents.remove(owner, asked.key)
            return jsonify({})
        if asked.command == "visit":
            note_visit(workspace, owner, [*asked.before, asked.params])
            with suppress(InputError):  # The page itself explains a link to missing data.
                dataset = workspace.dataset(str(asked.params.get("data")))
                # A file stored from the shell belongs to the one analyst whom a laptop has.
                if workspace.config.personal and not dataset.is_example and dataset.owner is None:
                    store.datasets.adopt(dataset.id, owner)
            return jsonify({})
        settings = Settings.from_params(asked.params)
        dataset = workspace.dataset(settings.source.data)
        if asked.command == "delete":
            store.datasets.delete(dataset.id, owner)
        else:
            store.recents.name(owner, settings.to_params(), asked.title)
        return jsonify({})
