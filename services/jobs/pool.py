"""A bounded pool of long-lived worker processes on this computer.

Each worker has a supervisor, a thread of the server that hands it jobs and replaces it if it dies
or overstays. `concurrent.futures` can do neither: one dead worker breaks its whole pool.
"""

import logging
import multiprocessing
import os
import signal
import threading
import time
from contextlib import suppress
from multiprocessing.connection import Connection

from analytics.core.errors import InputError
from services.config import Config
from services.jobs.failures import WORKER_LOST, describe
from services.logs import configure_logging
from services.store.jobs import Job, JobQueue
from services.tasks import PageWork

GRACE_SECONDS = 3  # How long a worker has to leave an unwanted job before it is killed.
LOOK_SECONDS = 0.5  # Between checks that a running job is still wanted.
AGAIN_SECONDS = 1  # Between looks at a queue that could not be emptied.

log = logging.getLogger("lagscope.jobs")


class LocalPool:
    """A pool of worker processes, made with their supervisors when there is first work for them.

    That is after any fork of the server. On Python 3.13.0, a thread made before one cannot start.
    One worker more than is configured takes only urgent jobs, so searches cannot hold those up.
    """

    def __init__(self, config: Config, queue: JobQueue, page_work: PageWork | None) -> None:
        self._config, self._queue, self.page_work = config, queue, page_work
        self._supervisors: list[_Supervisor] = []
        self._lock = threading.Lock()

    def wake(self) -> None:
        with self._lock:
            while (count := len(self._supervisors)) <= self._config.workers:
                urgent_only = count == self._config.workers
                self._supervisors.append(_Supervisor(self._config, self._queue, self, urgent_only))
                self._supervisors[-1].start()
            for supervisor in self._supervisors:
                supervisor.called.set()

    def close(self) -> None:
        for supervisor in self._supervisors:
            supervisor.dismiss()


class _Worker:
    """A process that says when it is free, and is then sent a job."""

    def __init__(self, config: Config, page_work: PageWork | None) -> None:
        # Forking a threaded server is unsafe, and spawning is all that Windows has.
        context = multiprocessing.get_context("spawn")
        self.pipe, theirs = context.Pipe()
        level = logging.getLogger("lagscope").getEffectiveLevel()
        given = (config, page_work, theirs, level)
        self.process = context.Process(target=_work, args=given, daemon=True)
        self.process.start()
        theirs.close()

    def kill(self) -> None:
        self.process.kill()
        self.process.join()


class _Supervisor(threading.Thread):
    def __init__(self, config: Config, queue: JobQueue, pool: LocalPool, urgent_only: bool) -> None:
        super().__init__(daemon=True)
        self._config, self._queue, self._pool = config, queue, pool
        self._urgent_only = urgent_only
        self._worker: _Worker | None = None
        self._dismissed = False
        self.called = threading.Event()

    def run(self) -> None:
        is_idle = True
        while not self._dismissed:
            # After a fault of the store, or while a lost job pauses, nobody may come to call.
            self.called.wait(None if is_idle else AGAIN_SECONDS)
            self.called.clear()
            is_idle = False
            with suppress(InputError):
                while not self._dismissed and self._queue.has_waiting(self._urgent_only):
                    self._take_one()
                is_idle = self._dismissed or self._urgent_only or not self._queue.has_queued()
        self._retire()

    def dismiss(self) -> None:
        self._dismissed = True
        self.called.set()
        if worker := self._worker:
            worker.process.kill()
        if self.is_alive():
            self.join(GRACE_SECONDS)

    def _take_one(self) -> None:
        job = None
        try:
            worker = self._free_worker()
            if job := self._queue.claim(self._urgent_only):
                worker.pipe.send(job)
                self._wait_for(worker, job)
                self._pool.wake()
        except (EOFError, OSError):
            self._retire()
            if not self._dismissed:
                log.error("A worker process ended unexpectedly")
                # A worker that cannot even start must fail the job, or be started for ever.
                job = job or self._queue.claim(self._urgent_only)
            if job:
                self._queue.lose(job.id, describe(WORKER_LOST))

    def _free_worker(self) -> _Worker:
        if self._worker is None or not self._worker.process.is_alive():
            self._worker = _Worker(self._config, self._pool.page_work)
            self._worker.pipe.recv()
        return self._worker

    def _wait_for(self, worker: _Worker, job: Job) -> None:
        wanted = time.monotonic()
        while not worker.pipe.poll(LOOK_SECONDS):
            with suppress(InputError):
                if self._queue.is_running(job.id):
                    wanted = time.monotonic()
                elif time.monotonic() - wanted > GRACE_SECONDS:
                    self._retire()
                    return
        worker.pipe.recv()

    def _retire(self) -> None:
        if self._worker is not None:
            self._worker.kill()
            self._worker = None


def _work(config: Config, page_work: PageWork | None, pipe: Connection, log_level: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the parent, which ends us.
    threading.Thread(target=_end_with_parent, daemon=True).start()
    configure_logging(log_level)

    from services.jobs.running import run, warm_up
    from services.library import Library

    library = Library(config)
    warm_up()
    with suppress(EOFError, ConnectionError):
        while True:
            pipe.send("free")
            run(library, pipe.recv(), page_work)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
