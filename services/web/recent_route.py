"""The private route through which assets/recent.js changes a browser's own lists."""

from typing import Annotated, Literal

from flask import Flask, Response, jsonify
from pydantic import BaseModel, StringConstraints

from analytics.core.errors import InputError
from analytics.settings import Params, Settings
from analytics.settings.section import Text
from services.web.bodies import order_from_request
from services.web.identity import current_owner
from services.workspace import Workspace


class _Order(BaseModel):
    command: Literal["visit", "name", "remove", "delete"]
    params: Params = {}
    title: Text = ""
    key: Annotated[str, StringConstraints(pattern="^[0-9a-f]{0,64}$")] = ""


def install(server: Flask, workspace: Workspace) -> None:
    store = workspace.store

    @server.post(f"{workspace.config.prefix}_recent")
    def command_recent() -> Response:
        order, owner = order_from_request(_Order), current_owner()
        if order.command == "remove":
            store.recents.remove(owner, order.key)
            return jsonify({})
        try:
            settings = Settings.from_params(order.params)
            dataset = workspace.dataset(settings.source.data)
        except InputError:
            if order.command != "visit":
                raise
            return jsonify({})  # A damaged link is not worth listing, and the page explains it.
        if order.command == "delete":
            store.datasets.delete(dataset.id, owner)
        elif order.command == "name":
            store.recents.name(owner, settings.to_params(), order.title)
        else:
            store.recents.visit(owner, settings.to_params())
            # A file stored from the shell belongs to the one analyst whom a laptop has.
            if workspace.config.personal and not dataset.is_example and dataset.owner is None:
                store.datasets.adopt(dataset.id, owner)
        return jsonify({})
