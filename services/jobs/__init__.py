"""Long work: started, watched and cancelled from any process, and run by a few workers."""

import time
from collections.abc import Iterator
from functools import partial
from typing import Protocol

from analytics.core.errors import InputError
from analytics.settings import Settings
from services.config import Config
from services.jobs.failures import WORKER_LOST, describe, error_from
from services.jobs.pool import LocalPool
from services.store.faults import StoreError, patiently
from services.store.jobs import Job, JobQueue
from services.tasks import PageWork, job_key, task_named

__all__ = ["Job", "Jobs"]

SILENT_SECONDS = 20  # A job with no heartbeat for this long, 40 beats, has lost its worker.
WAKE_AGAIN_SECONDS = 5  # The least time between calls to the workers for jobs that still wait.
LOOK_SECONDS = 0.1  # Between looks at a job that is followed.


class Workers(Protocol):
    """A set of workers. They take their jobs from the store's queue, and need only be woken."""

    def wake(self) -> None:
        """Tell the workers to look at the queue. Raises InputError if they cannot be told."""

    def close(self) -> None: ...


class Jobs:
    """The way to start, watch and cancel jobs.

    A job is known by its task and the settings that it needs, so a reloaded page finds it. A job is
    safe in the store whether or not the workers can be called. `unreachable` says why the latest
    call failed, if it did, and watching a job calls them again.
    """

    def __init__(self, config: Config, queue: JobQueue, page_work: PageWork | None) -> None:
        self._queue = queue
        self._workers = _workers(config, queue, page_work)
        self.most_seconds = config.job_seconds
        self._next_call = 0.0
        self.unreachable: str | None = None

    def start(
        self, task: str, settings: Settings, owner: str, attended: bool = False
    ) -> Job | None:
        """Start a job, unless it is under way or its result is known.

        One that is `attended` goes on only for as long as it is watched.
        """
        key = job_key(task, settings)
        job = self._queue.find(key, owner)
        if job is None or job.state != "done":
            self._queue.settle(SILENT_SECONDS, describe(WORKER_LOST))
            work = task_named(task)
            if work.fleeting:
                self._queue.supersede(key, owner, task, settings.source.data)
            self._queue.add(key, owner, task, work.params(settings), attended, work.is_urgent)
            # A call that fails can take seconds, which not every start should pay.
            if self.unreachable is None:
                self._wake()
        return self._queue.find(key, owner)

    def watch(self, task: str, settings: Settings, owner: str) -> Job | None:
        """Give the job as it stands, or None if it was never started."""
        key = job_key(task, settings)
        job = self._queue.find(key, owner)
        if job is None or not job.active:
            return job
        self._queue.attend(job)
        # A restart of the server or of Redis loses the call to the workers, but not the job.
        if time.monotonic() > self._next_call and self._queue.has_waiting():
            self._wake()
        self._queue.settle(SILENT_SECONDS, describe(WORKER_LOST))
        return self._queue.find(key, owner)

    def follow(
        self,
        task: str,
        settings: Settings,
        owner: str,
        attended: bool = False,
        *,
        patient: bool = False,
    ) -> Iterator[Job]:
        """Start a job, and yield it as it stands at each look until it has ended or is gone.

        This is for callers without a page to watch it on. A failure is raised as its error. A
        `patient` caller waits out a passing fault of the store.
        """
        start = partial(self.start, task, settings, owner, attended)
        watch = partial(self.watch, task, settings, owner)
        job = patiently(start) if patient else start()
        while job is not None:
            if job.state == "failed":
                raise error_from(job.outcome)
            yield job
            if not job.active:
                return
            time.sleep(LOOK_SECONDS)
            job = patiently(watch, passing=StoreError) if patient else watch()

    def cancel(self, task: str, settings: Settings, owner: str) -> None:
        """Stop a job, if it is this owner's."""
        self._queue.cancel(job_key(task, settings), owner)

    def forget(self, task: str, settings: Settings, owner: str) -> None:
        """Stop this owner's job, as if it had never been started."""
        self._queue.forget(job_key(task, settings), owner)

    def parts(self, job: Job, start: int = 0) -> list[Job]:
        """List the parts of a job that was split, from a position on."""
        return self._queue.parts(job.id, start)

    def close(self) -> None:
        """Stop the workers that this process started."""
        self._workers.close()

    def _wake(self) -> None:
        self._next_call = time.monotonic() + WAKE_AGAIN_SECONDS
        try:
            self._workers.wake()
            self.unreachable = None
        except InputError as error:
            self.unreachable = str(error)
            self._next_call = time.monotonic() + WAKE_AGAIN_SECONDS


def _workers(config: Config, queue: JobQueue, page_work: PageWork | None) -> Workers:
    if config.broker_url is None:
        return LocalPool(config, queue, page_work)
    from services.jobs.broker import CeleryWorkers

    return CeleryWorkers(config)
