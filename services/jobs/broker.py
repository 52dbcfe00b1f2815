"""Celery on Redis, for workers on any number of computers.

A message only says "there is work". The jobs are in the database, so Redis holds no data and may
be lost at any time.
"""

import logging
from contextlib import suppress
from functools import cache

from analytics.core.errors import InputError
from services.config import INSTALL_TEAM, Config
from services.library import Library
from services.logs import configure_logging

try:
    from celery import Celery, signals
    from kombu.exceptions import OperationalError
except ImportError:
    raise InputError(f"Celery needs the team extra. {INSTALL_TEAM}.") from None

TAKE_A_JOB = "lagscope.take_a_job"
GRACE_SECONDS = 10

log = logging.getLogger("lagscope.jobs")


class CeleryWorkers:
    """The workers that `lagscope worker` starts."""

    def __init__(self, config: Config) -> None:
        self._celery = _celery(config)

    def wake(self) -> None:
        try:
            self._celery.send_task(TAKE_A_JOB, retry_policy={"max_retries": 1})
        except OperationalError:
            log.error("Redis cannot be reached")
            raise InputError(
                "Lagscope cannot reach Redis, through which it calls its workers. "
                "Try again in a moment, or ask whoever runs the server to check Redis."
            ) from None

    def close(self) -> None:
        self._celery.close()


def work(config: Config) -> None:
    """Run `config.workers` Celery worker processes until stopped."""
    from services.jobs.running import run, warm_up

    celery, colleagues = _celery(config), CeleryWorkers(config)

    @cache
    def own_library() -> Library:
        """Made after the fork, since processes cannot share connections."""
        return Library(config)

    def pass_the_word() -> None:
        if own_library().store.jobs.has_waiting():
            with suppress(InputError):
                colleagues.wake()

    @celery.task(name=TAKE_A_JOB, time_limit=config.job_seconds + GRACE_SECONDS)
    def take_a_job() -> None:
        if job := own_library().store.jobs.claim():
            pass_the_word()
            run(own_library(), job)
            pass_the_word()

    signals.setup_logging.connect(lambda **_: configure_logging(logging.INFO), weak=False)
    configure_logging(logging.INFO)
    warm_up()
    log.info("Starting %d Celery worker processes", config.workers)
    alone = ["--without-gossip", "--without-mingle", "--without-heartbeat"]
    celery.worker_main(["--quiet", "worker", f"--concurrency={config.workers}", *alone])


def _celery(config: Config) -> Celery:
    url = config.broker_url.get_secret_value() if config.broker_url else ""
    if not url.startswith(("redis://", "rediss://", "redis+socket://")):
        raise InputError("LAGSCOPE_BROKER_URL should name Redis, as in redis://localhost:6379/0.")
    celery = Celery("lagscope", broker=url, set_as_current=False)
    celery.conf.update(
        accept_content=["json"],
        broker_connection_max_retries=None,
        broker_connection_retry_on_startup=True,
        broker_transport_options={"socket_connect_timeout": 3, "max_retries": 1},
        task_default_queue="lagscope",
        task_ignore_result=True,
        worker_enable_remote_control=False,
        worker_prefetch_multiplier=1,
    )
    return celery
