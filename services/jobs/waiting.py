"""Waiting for slow work in a request, for a caller that has no page to watch it on."""

import threading
import time
from collections.abc import Callable

from analytics.core.errors import InputError
from services.jobs import Jobs
from services.jobs.failures import error_from
from services.jobs.meters import Slow
from services.store import StoreError

MOST_WAITING = 24
"""In one process. Each holds one of the server's threads."""
LOOK_SECONDS = 0.2

_places = threading.BoundedSemaphore(MOST_WAITING)


def wait_for(jobs: Jobs, slow: Slow, owner: str, has_left: Callable[[], bool]) -> None:
    """Until its result is kept. The job is dropped if the caller leaves, or nobody takes it."""
    if not _places.acquire(blocking=False):
        raise StoreError(
            f"This server has {MOST_WAITING} slow downloads under way. Try again in a minute."
        )
    try:
        job = jobs.start(slow.task, slow.settings, owner, attended=True)
        while job is not None:
            if job.state == "failed":
                raise error_from(job.outcome)
            if not job.active:
                raise InputError("The work for this file was cancelled. Ask for it again.")
            if has_left() or (job.state == "queued" and job.age > jobs.most_seconds):
                jobs.forget(slow.task, slow.settings, owner)
                raise StoreError(
                    "No worker was free to prepare this file. Try again later, or ask whoever runs "
                    "the server to check its workers."
                )
            time.sleep(LOOK_SECONDS)
            job = jobs.watch(slow.task, slow.settings, owner)
    finally:
        _places.release()
