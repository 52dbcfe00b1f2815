"""Running a batch to its end, for a caller without a page."""

import secrets
import time
from collections.abc import Generator
from contextlib import ExitStack, closing
from itertools import takewhile
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from analytics.core.errors import InputError
from analytics.core.progress import Progress, unreported
from analytics.settings import Settings
from services.config import Config
from services.jobs import Job
from services.jobs.failures import error_from
from services.workspace import Workspace

_LOOK_SECONDS = 0.1
_PATIENCE_SECONDS = 120


def run_batch(
    config: Config, content: bytes, settings: Settings, progress: Progress = unreported
) -> Generator[dict[str, Any], None, None]:
    """Each series' result or error, in the file's order, as soon as it is known.

    With Celery the file passes through the team's database, and is deleted afterwards.
    Otherwise it stays in a temporary store. Closing the generator ends the batch and cleans up.
    """
    owner = secrets.token_hex(16)
    with ExitStack() as stack:
        if config.broker_url is None:
            folder = TemporaryDirectory(prefix="lagscope-batch-", ignore_cleanup_errors=True)
            home = Path(stack.enter_context(folder))
            config = config.model_copy(update={"home": home, "database_url": None})
        workspace = stack.enter_context(closing(Workspace(config)))
        settings = Settings.from_params(workspace.keep(content, "batch", settings, owner, {}))
        stack.callback(workspace.store.datasets.remove, str(settings.source.data), "operator")
        job, given = workspace.jobs.start("batch", settings, owner), 0
        while job is not None:
            if job.state == "failed":
                raise error_from(job.outcome)
            if job.state == "queued" and job.age > _PATIENCE_SECONDS:
                raise InputError("No worker took the batch. Check that `lagscope worker` runs.")
            for part in takewhile(
                lambda part: not part.active, workspace.jobs.parts(job, given + 1)
            ):
                given += 1
                yield _record(part)
            if not job.active:
                return
            progress(job.done, job.total)
            time.sleep(_LOOK_SECONDS)
            job = workspace.jobs.watch("batch", settings, owner)
        raise InputError(
            "The batch's file was deleted from the server before its end. Run it again."
        )


def _record(part: Job) -> dict[str, Any]:
    if part.state == "done":
        return {"name": part.label, **{k: v for k, v in part.outcome.items() if k != "settings"}}
    return {"name": part.label, "error": str(error_from(part.outcome))}
