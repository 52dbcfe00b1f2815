"""Celery on Redis, for calling workers on any number of computers.

A message only says "there is work". The jobs are in the database, where each `lagscope worker` also
looks unasked, so a lost message or a lost Redis delays a job and cannot strand it.
"""

import logging
import ssl
import threading
import time
from contextlib import closing, suppress
from typing import Any
from urllib.parse import parse_qsl, urlencode, urlsplit

from analytics.core.errors import InputError
from services.config import INSTALL_TEAM, Config
from services.jobs.pool import LocalPool
from services.logs import configure_logging
from services.store import StoreError
from services.store.database import Database
from services.store.jobs import Job, JobQueue
from services.tasks import PageWork

try:
    from celery import Celery, signals
    from kombu import Connection
    from kombu.exceptions import OperationalError
except ImportError:
    raise InputError(f"Celery needs the team extra. {INSTALL_TEAM}.") from None

TAKE_A_JOB = "lagscope.take_a_job"
LOOK_SECONDS = 1  # Between looks at the queue, in case a message was lost.
REDIS_SECONDS = 3  # The timeout on Redis. It is short, since a request waits for it.

log = logging.getLogger("lagscope.jobs")


class CeleryWorkers:
    """The workers that `lagscope worker` starts."""

    def __init__(self, config: Config) -> None:
        self._celery = _celery(config)

    def wake(self) -> None:
        try:
            self._celery.send_task(TAKE_A_JOB, retry=False)
        except OperationalError as error:
            if _is_distrust(error):
                log.error("Redis's certificate cannot be verified")
                raise InputError(
                    "Lagscope cannot verify the certificate of Redis, through which it calls its "
                    "workers. Whoever runs the server should check the name in "
                    "LAGSCOPE_BROKER_URL, or add the issuer there as ?ssl_ca_certs=FILE."
                ) from None
            log.error("Redis cannot be reached")
            raise InputError(
                "Lagscope cannot reach Redis, through which it calls its workers, and none has "
                "taken this yet. If that lasts, ask whoever runs the server to check both."
            ) from None

    def close(self) -> None:
        self._celery.close()


class _Shift(JobQueue):
    """The queue as one computer's pool sees it, which is empty once the shift is `over`."""

    def __init__(self, database: Database) -> None:
        super().__init__(database)
        self.over = threading.Event()
        self._latest: dict[int, Job] = {}  # By the thread that supervises it.
        self._claiming = threading.Lock()

    def has_waiting(self, urgent_only: bool = False) -> bool:
        return not self.over.is_set() and super().has_waiting(urgent_only)

    def claim(self, urgent_only: bool = False) -> Job | None:
        with self._claiming:
            if self.over.is_set() or (job := super().claim(urgent_only)) is None:
                return None
            self._latest[threading.get_ident()] = job
            return job

    def finish(self) -> None:
        """Take no more jobs, and wait for those under way."""
        with self._claiming:
            self.over.set()
        with suppress(StoreError):
            while any(self.is_running(job.id) for job in self._latest.values()):
                time.sleep(LOOK_SECONDS / 10)


def work(config: Config, page_work: PageWork) -> None:
    """Run jobs in a pool of processes until stopped, and then finish those under way."""
    celery, database = _celery(config), Database(config)
    shift = _Shift(database)
    pool = LocalPool(config, shift, page_work)

    def look_unasked() -> None:
        while not shift.over.wait(LOOK_SECONDS):
            with suppress(StoreError):
                if shift.has_waiting():
                    pool.wake()

    @celery.task(name=TAKE_A_JOB)
    def take_a_job() -> None:
        pool.wake()

    signals.setup_logging.connect(lambda **_: configure_logging(logging.INFO), weak=False)
    signals.worker_shutting_down.connect(lambda **_: shift.over.set(), weak=False)
    configure_logging(logging.INFO)
    with suppress(StoreError):  # A database that is away may come back, but a newer one is refused.
        database.check()
    log.info("Starting up to %d worker processes", config.workers + 1)
    alone = ["--without-gossip", "--without-mingle", "--without-heartbeat"]
    with closing(pool):
        threading.Thread(target=look_unasked, daemon=True).start()
        try:
            celery.worker_main(["--quiet", "worker", "--pool=solo", *alone])
        finally:
            shift.finish()


class _OwnCelery(Celery):
    """A Celery that ignores other programs' CELERY_ variables, which would take precedence."""

    backend_cls = "disabled"

    def __init__(self, url: str) -> None:
        super().__init__("lagscope", loader="app", broker=url, set_as_current=False)
        self._url = url

    def connection_for_read(self, url: str | None = None, **options: Any) -> Connection:
        return super().connection_for_read(self._url, **options)

    def connection_for_write(self, url: str | None = None, **options: Any) -> Connection:
        return super().connection_for_write(self._url, **options)


def _verifying(url: str) -> str:
    """Have the certificate and its name checked, unless the address says otherwise."""
    parts = urlsplit(url)
    query = {"ssl_cert_reqs": "required"} | dict(parse_qsl(parts.query))
    need = query["ssl_cert_reqs"] = query["ssl_cert_reqs"].lower().removeprefix("cert_")
    if need not in ("required", "optional", "none"):  # Any other word would mean none.
        raise InputError("In LAGSCOPE_BROKER_URL, ssl_cert_reqs should be required or none.")
    query.setdefault("ssl_check_hostname", str(need != "none").lower())
    return parts._replace(query=urlencode(query)).geturl()


def _is_distrust(error: BaseException | None) -> bool:
    """Whether a failure to connect goes back to a certificate."""
    while error is not None and not isinstance(error, ssl.SSLCertVerificationError):
        error = error.__cause__ or error.__context__
    return error is not None


def _celery(config: Config) -> Celery:
    url = config.broker_url.get_secret_value() if config.broker_url else ""
    if not url.startswith(("redis://", "rediss://", "redis+socket://")):
        raise InputError("LAGSCOPE_BROKER_URL should name Redis, as in redis://localhost:6379/0.")
    celery = _OwnCelery(_verifying(url) if url.startswith("rediss:") else url)
    celery.conf.update(
        accept_content=["json"],
        broker_connection_max_retries=None,
        broker_connection_retry_on_startup=True,
        broker_transport_options={
            "socket_connect_timeout": REDIS_SECONDS,
            "socket_timeout": REDIS_SECONDS,
            "max_retries": 0,
        },
        task_default_queue="lagscope",
        task_ignore_result=True,
        worker_enable_remote_control=False,
        # No limit, since kombu never frees the slot of a message that it failed to acknowledge.
        worker_prefetch_multiplier=0,
    )
    return celery
