"""The private route through which assets/recent.js changes a browser's own lists."""

from typing import Annotated, Literal

from flask import Flask, Response, jsonify
from pydantic import BaseModel, StringConstraints

from analytics.core.errors import InputError
from analytics.settings import Params, Settings
from analytics.settings.section import Text
from services.web.bodies import json_body
from services.web.identity import current_owner
from services.workspace import Workspace


class _Command(BaseModel):
    command: Literal["visit", "name", "remove", "delete"]
    params: Params = {}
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
        try:
            settings = Settings.from_params(asked.params)
            dataset = workspace.dataset(settings.source.data)
        except InputError:
            if asked.command != "visit":
                raise
            return jsonify({})  # A damaged link is not worth listing, and the page explains it.
        if asked.command == "delete":
            store.datasets.delete(dataset.id, owner)
        elif asked.command == "name":
            store.recents.name(owner, settings.to_params(), asked.title)
        else:
            store.recents.visit(owner, settings.to_params())
            # A file stored from the shell belongs to the one analyst whom a laptop has.
            if workspace.config.personal and not dataset.is_example and dataset.owner is None:
                store.datasets.adopt(dataset.id, owner)
        return jsonify({})
