"""Running one job. The local pool's workers and Celery's both come here."""

import logging
import threading
import time
from contextlib import suppress
from functools import partial

from threadpoolctl import threadpool_limits

from analytics.core.effort import metered
from analytics.core.errors import InputError
from analytics.settings import Settings
from services.jobs.failures import FAULT, OUT_OF_MEMORY, SYSTEM_FAULT, describe, out_of_time
from services.jobs.meters import Tracker
from services.library import Library
from services.store import Store, StoreError
from services.store.faults import patiently
from services.store.jobs import Job, JobQueue, as_json
from services.tasks import TASKS, UNKNOWN, PageWork, Split, Task, task_named

BEAT_SECONDS = 0.5  # Between heartbeats, which also carry progress and notice a cancellation.

log = logging.getLogger("lagscope.jobs")


class Unwanted(BaseException):
    """The signal that a job was cancelled or timed out. It unwinds past `except Exception`."""


class Heartbeat(threading.Thread):
    """A thread that tells the store that a job is alive, however long it goes between reports."""

    def __init__(self, queue: JobQueue, job: Job, seconds: int) -> None:
        super().__init__(daemon=True)
        self._queue, self._job, self._seconds = queue, job, seconds
        self._steps = (0, 0)
        self.over = threading.Event()

    def progress(self, done: int, total: int) -> None:
        self._steps = (int(done), int(total))
        if self.over.is_set():
            raise Unwanted

    def run(self) -> None:
        deadline = time.monotonic() + self._seconds
        while not self.over.wait(BEAT_SECONDS):
            with suppress(StoreError):
                if time.monotonic() > deadline:
                    self._queue.lose(
                        self._job.id, describe(out_of_time(self._seconds)), retry=False
                    )
                if not self._queue.beat(self._job.id, *self._steps):
                    self.over.set()


def run(library: Library, job: Job, page_work: PageWork | None = None) -> None:
    """Run a claimed job and record how it ended."""
    queue, started = library.store.jobs, time.monotonic()
    heartbeat = Heartbeat(queue, job, library.config.job_seconds)
    heartbeat.start()
    try:
        settings = Settings.from_params(job.params)
        task = task_named(job.task)
        with metered(Tracker(library, settings, heartbeat.progress, by_steps=not task.doing)):
            if task.function:
                result = task.load()(library, settings)
            elif page_work:
                result = page_work(job.task, library, settings)
            else:
                raise InputError(UNKNOWN)
        patiently(lambda: _record(library.store, job, task, result))
        ending = "finished"
    except Unwanted:
        ending = "was stopped"
    except Exception as error:
        if not isinstance(error, InputError):
            log.exception("A %s job met a fault", job.task)
        # Unless the cause is recorded, the job will seem to have lost its worker.
        with suppress(StoreError):
            patiently(partial(_record_failure, queue, job, error), passing=StoreError)
        ending = "failed"
    finally:
        heartbeat.over.set()
    log.info("A %s job %s after %.1f s", job.task, ending, time.monotonic() - started)


def warm_up() -> None:
    """Import every task before the first job, and keep BLAS's threads from fighting."""
    for task in TASKS.values():
        task.load()
    threadpool_limits(1)


def _record(store: Store, job: Job, task: Task, result: object) -> None:
    if isinstance(result, Split):
        parts = [
            (label, TASKS[result.task].params(settings), error and describe(error))
            for label, settings, error in result.parts
        ]
        store.jobs.split(job, result.task, parts, result.cautions)
    elif task.is_urgent:
        store.results.take_from(job.id, as_json(task.encode(result)))
    else:
        store.jobs.end(job.id, "done", task.encode(result))


def _record_failure(queue: JobQueue, job: Job, error: Exception) -> None:
    """Keep a refusal as the job's outcome. A fault that may pass only loses this try."""
    if isinstance(error, StoreError):
        queue.lose(job.id, describe(error))
    elif isinstance(error, MemoryError | OSError):
        queue.lose(job.id, describe(SYSTEM_FAULT if isinstance(error, OSError) else OUT_OF_MEMORY))
    else:
        queue.end(job.id, "failed", describe(error if isinstance(error, InputError) else FAULT))
