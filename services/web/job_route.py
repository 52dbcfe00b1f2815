"""The private route through which assets/jobs.js starts, watches and cancels a job."""

import time
from typing import Literal

from flask import Flask, Response, jsonify
from pydantic import BaseModel

from analytics.core.errors import InputError
from analytics.settings import Params, Settings
from services.tasks import TASKS
from services.web.bodies import UNKNOWN, order_from_request
from services.web.identity import current_owner
from services.workspace import Workspace


class _Order(BaseModel):
    command: Literal["start", "watch", "cancel", "forget"]
    task: str
    params: Params


def install(server: Flask, workspace: Workspace) -> None:
    @server.post(f"{workspace.config.prefix}_job")
    def command_job() -> Response:
        order, owner = order_from_request(_Order), current_owner()
        if order.task not in TASKS:
            raise InputError(UNKNOWN)
        settings = Settings.from_params(order.params)
        if order.command == "start":
            workspace.dataset(settings.source.data)
            workspace.jobs.start(order.task, settings, owner)
        elif order.command == "cancel":
            workspace.jobs.cancel(order.task, settings, owner)
        elif order.command == "forget":
            workspace.jobs.forget(order.task, settings, owner)
        job = workspace.jobs.watch(order.task, settings, owner)
        if job is None:
            return jsonify(state=None, active=False)
        age = time.time() - job.created
        return jsonify(state=job.state, active=job.active, done=job.done, total=job.total, age=age)
