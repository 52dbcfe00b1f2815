"""Waiting for slow work in a request, for a caller that has no page to watch it on."""

import threading
from collections.abc import Callable

from analytics.core.errors import InputError
from services.jobs import Jobs
from services.jobs.meters import Slow
from services.store import StoreError

MOST_WAITING = 24
"""The most requests that may wait in one process. Each holds one of the server's threads."""

_places = threading.BoundedSemaphore(MOST_WAITING)


def wait_for(jobs: Jobs, slow: Slow, owner: str, has_left: Callable[[], bool]) -> None:
    """Wait until the result is kept. Drop the job if the caller leaves, or nobody takes it."""
    if not _places.acquire(blocking=False):
        raise StoreError(
            f"This server has {MOST_WAITING} slow downloads under way. Try again in a minute."
        )
    try:
        for job in jobs.follow(slow.task, slow.settings, owner, attended=True):
            if not job.active:
                raise InputError("The work for this file was cancelled. Ask for it again.")
            if has_left() or (job.state == "queued" and job.age > jobs.most_seconds):
                jobs.forget(slow.task, slow.settings, owner)
                raise StoreError(
                    "No worker was free to prepare this file. Try again later, or ask whoever runs "
                    "the server to check its workers."
                )
    finally:
        _places.release()
