"""What can go wrong with a database, in plain words, and waiting for it to pass."""

import errno
import logging
import time
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from analytics.core.errors import InputError

T = TypeVar("T")

PATIENCE_SECONDS = 120  # How long work that is under way waits for the store: ample for a restart.
_AGAIN_SECONDS = 0.5

log = logging.getLogger("lagscope.store")


class StoreError(InputError):
    """The store is full or out of reach. The same request may well succeed later."""


class DiskFull(StoreError):
    def __init__(self) -> None:
        super().__init__(
            "The disk that holds Lagscope's data is full, so this was not saved. Earlier uploads "
            "are safe. Free some space or delete an upload, then try again."
        )


class ReadOnly(StoreError):
    def __init__(self) -> None:
        super().__init__(
            "Lagscope's database is read-only, so nothing can be saved or deleted. Whoever runs "
            "the server should check its permissions, and that it is not on a read-only disk or "
            "a standby server."
        )


class Corrupt(StoreError):
    def __init__(self) -> None:
        super().__init__(
            "Lagscope's database is damaged. Whoever runs the server should stop Lagscope and "
            "restore a backup, as docs/deployment.md describes."
        )


class Unreachable(StoreError):
    def __init__(self) -> None:
        super().__init__(
            "Lagscope cannot reach its database. Nothing that was saved is lost: try again in a "
            "moment, or ask whoever runs the server to check the database."
        )


TOO_FULL_TO_DELETE = (
    "The disk that holds Lagscope's data is too full even to record a deletion, so nothing was "
    "deleted. Free a few megabytes of other files on it, then try again."
)

# SQLite's names, PostgreSQL's states and the system's errors, each by how it starts.
_CODES = {
    DiskFull: (
        "SQLITE_FULL",
        "SQLITE_IOERR_WRITE",
        "SQLITE_IOERR_SHMSIZE",
        "53100",
        "ENOSPC",
        "EDQUOT",
    ),
    ReadOnly: ("SQLITE_READONLY", "25006", "42501"),
    Corrupt: ("SQLITE_CORRUPT", "SQLITE_NOTADB", "XX001", "XX002"),
}


def code_of(error: BaseException) -> str:
    """A failure's code, which is safe to log. A driver's message can quote values and passwords."""
    cause = getattr(error, "orig", error)
    return (
        getattr(cause, "sqlite_errorname", None)
        or getattr(cause, "sqlstate", None)
        or errno.errorcode.get(getattr(cause, "errno", None) or 0)
        or type(cause).__name__
    )


def recognised(error: BaseException) -> StoreError | None:
    """The fault behind a driver's error, if it has a remedy of its own."""
    code = code_of(error)
    return next((fault() for fault, codes in _CODES.items() if code.startswith(codes)), None)


def patiently(
    attempt: Callable[[], T],
    seconds: float = PATIENCE_SECONDS,
    passing: type[StoreError] = Unreachable,
) -> T:
    """Try again for as long as the store has a `passing` fault, up to so many seconds."""
    deadline = time.monotonic() + seconds
    with suppress(passing):
        return attempt()
    log.warning("Waiting up to %d seconds for the database", seconds)
    while time.monotonic() < deadline:
        time.sleep(_AGAIN_SECONDS)
        with suppress(passing):
            return attempt()
    return attempt()
