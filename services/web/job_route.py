"""The private route through which assets/jobs.js starts, watches and cancels a job."""

from typing import Literal

from flask import Flask, Response, jsonify
from pydantic import BaseModel

from analytics.settings import Params, Settings
from services.jobs.failures import error_from
from services.web.bodies import json_body
from services.web.identity import current_owner
from services.web.refusal import refusal
from services.workspace import Workspace


class _Command(BaseModel):
    command: Literal["start", "watch", "cancel", "forget"]
    task: str
    params: Params
    attended: bool = False


def install(server: Flask, workspace: Workspace) -> None:
    @server.post(f"{workspace.config.prefix}_job")
    def command_job() -> Response:
        asked, owner = json_body(_Command), current_owner()
        settings = Settings.from_params(asked.params)
        if asked.command == "start":
            workspace.dataset(settings.source.data)
            workspace.jobs.start(asked.task, settings, owner, asked.attended)
        elif asked.command == "cancel":
            workspace.jobs.cancel(asked.task, settings, owner)
        elif asked.command == "forget":
            workspace.jobs.forget(asked.task, settings, owner)
        job = workspace.jobs.watch(asked.task, settings, owner)
        if job is None:
            return jsonify(state=None, active=False)
        if asked.command == "watch" and job.state == "queued" and workspace.jobs.unreachable:
            return refusal(503, workspace.jobs.unreachable)  # The page shows it, and watches on.
        # Without a total, `done` is an estimate in hundredths.
        counts = {"done": job.done, "total": job.total, "share": job.done / (job.total or 100)}
        error = str(error_from(job.outcome)) if job.state == "failed" else None
        return jsonify(state=job.state, active=job.active, age=job.age, error=error, **counts)
