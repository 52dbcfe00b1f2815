"""Connections to SQLite or PostgreSQL, whose failures are put into plain words."""

import logging
import math
import sqlite3
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext, suppress

from sqlalchemy import URL, Connection, Engine, create_engine, exc, inspect, make_url, text

from analytics.core.errors import InputError
from services.config import INSTALL_TEAM, Config
from services.store import faults, migrations
from services.store.faults import Corrupt, DiskFull, ReadOnly, StoreError
from services.store.sqlite import WAIT_SECONDS, SqliteFile

FILE_NAME = "lagscope.sqlite"
STORAGE_LOCK = migrations.ADVISORY_LOCK + 1
# After a write of more than this, the space that it took in passing is freed at once.
LARGE_BYTES = 1_000_000
QUIET_SECONDS = 10  # The least time between lines of the log on one kind of failure.
MOST_WRITERS = 8
"""The most of a pool's 15 connections that may write. The rest are always left to readers."""

_FAILURES = (exc.DBAPIError, exc.TimeoutError, sqlite3.Error, OSError)
_MAY_WRITE = text(
    "SELECT current_setting('transaction_read_only') = 'off' "
    "AND has_table_privilege('datasets', 'INSERT')"
)

log = logging.getLogger("lagscope.store")


class Database:
    """A pool of connections, opened and migrated at the first use. PostgreSQL has no `file`."""

    def __init__(self, config: Config) -> None:
        self.url = _url(config)
        self.file = SqliteFile(self.url) if self.url.get_backend_name() == "sqlite" else None
        self._engine: Engine | None = None
        self._lock = threading.Lock()
        self._writers = threading.Semaphore(MOST_WRITERS)
        self._found_corrupt = False
        self._failed_at = -math.inf
        self._logged: dict[str, float] = {}  # When each kind of failure last was.

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        """A connection that never waits for writers."""
        with self._explained(), self._opened().connect() as connection:
            yield connection

    @contextmanager
    def writing(self, *, alone: bool = False, adding: int = 0) -> Iterator[Connection]:
        """A transaction that is on disk when the block ends.

        Transactions that ask to be `alone` take turns. One that stores a file or the like says how
        many bytes it is `adding`.
        """
        with (
            self._explained(),
            self._among_the_writers(),
            _transaction(self._opened()) as connection,
        ):
            if alone and not self.file:
                connection.execute(
                    text("SELECT pg_advisory_xact_lock(:key)"), {"key": STORAGE_LOCK}
                )
            if adding and self.file:
                if not self.file.has_room(adding):
                    raise DiskFull
                self.file.fill_reserve()
            yield connection
        if adding > LARGE_BYTES:
            # SQLite's log holds a second copy. PostgreSQL cannot vacuum a full disk unless an
            # earlier vacuum has made its maps of these pages.
            self._tidy()

    def erase(self, deletions: Callable[[Connection], object]) -> None:
        """Delete in one transaction, even on a full disk, and free the space."""
        try:
            try:
                with self.writing(alone=True) as connection:
                    deletions(connection)
            except DiskFull:
                self._erase_in_the_reserve(deletions)
            self._tidy()
        finally:
            if self.file:
                self.file.fill_reserve()

    def require(self) -> None:
        """Raise InputError unless there is a store already. Nothing is created or migrated."""
        with self._explained():
            if self.file is None:
                with _postgresql_engine(self.url).connect() as connection:
                    found = inspect(connection).has_table("alembic_version")
                    connection.invalidate()
            else:
                found = self.file.path.exists() and self.file.path.stat().st_size > 0
        if not found:
            where = f"at {self.file.path}" if self.file else "in that PostgreSQL database"
            raise InputError(
                f"There is no Lagscope store {where}. Run this as the server's user, with the "
                "same LAGSCOPE_HOME or LAGSCOPE_DATABASE_URL."
            )

    def check(self) -> None:
        """Raise StoreError unless the database answers."""
        with self.reading() as connection:
            connection.execute(text("SELECT version_num FROM alembic_version"))

    def check_health(self) -> None:
        """Raise StoreError if the database is silent, read-only or damaged. Nothing is written."""
        self.check()
        if self._found_corrupt:
            raise Corrupt
        with self.reading() as connection:
            writable = self.file.is_writable() if self.file else connection.scalar(_MAY_WRITE)
        if not writable:
            raise self._noted(ReadOnly())

    def failed_within(self, seconds: float) -> bool:
        """Whether this process has lately met a fault of the database."""
        return time.monotonic() - self._failed_at < seconds

    def close(self) -> None:
        """Drop every connection, as before a fork. The next use opens new ones."""
        if self._engine is not None:
            self._engine.dispose()

    @contextmanager
    def _among_the_writers(self) -> Iterator[None]:
        if not self._writers.acquire(timeout=WAIT_SECONDS):
            raise TimeoutError
        try:
            yield
        finally:
            self._writers.release()

    def _erase_in_the_reserve(self, deletions: Callable[[Connection], object]) -> None:
        try:
            with (
                self.writing(alone=True) as connection,
                self.file.sparing(connection) if self.file else nullcontext(),
            ):
                deletions(connection)
        except DiskFull:
            raise StoreError(faults.TOO_FULL_TO_DELETE) from None

    def _tidy(self) -> None:
        """Free what space can be freed. The change before it stands either way."""
        with suppress(StoreError), self.reading() as connection:
            if self.file:
                self.file.shrink()
            else:
                connection.execution_options(isolation_level="AUTOCOMMIT")
                connection.execute(text("VACUUM (SKIP_LOCKED) files, readings, results"))

    def _opened(self) -> Engine:
        with self._lock:
            if self._engine is None:
                engine = self.file.engine() if self.file else _postgresql_engine(self.url)
                self._engine = _migrated(engine)
            return self._engine

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except _FAILURES as error:
            code, self._failed_at = faults.code_of(error), time.monotonic()
            if self._logged.get(code, -math.inf) < self._failed_at - QUIET_SECONDS:
                self._logged[code] = self._failed_at
                log.error("The database failed with %s", code)
            raise self._noted(self._fault_behind(error)) from None

    def _noted(self, fault: StoreError) -> StoreError:
        if isinstance(fault, Corrupt):
            self._found_corrupt = True
        elif isinstance(fault, ReadOnly) and not self.file:
            self.close()  # A session stays read-only after the cause is put right.
        return fault

    def _fault_behind(self, error: BaseException) -> StoreError:
        fault = faults.recognised(error)
        if self._engine is None and self.file and not isinstance(fault, Corrupt):
            return StoreError(
                f"Lagscope cannot open or create its store, {self.file.path}. Check the "
                "folder's permissions and free space, or name another folder in LAGSCOPE_HOME."
            )
        return fault or faults.Unreachable()


def _migrated(engine: Engine) -> Engine:
    with engine.connect() as connection:
        current = migrations.is_current(connection)
    if not current:
        with _transaction(engine) as connection:
            migrations.upgrade(connection)
    return engine


@contextmanager
def _transaction(engine: Engine) -> Iterator[Connection]:
    with engine.begin() as connection:
        if connection.dialect.name == "sqlite":
            # A transaction that takes the write lock later fails at once instead of waiting.
            connection.exec_driver_sql("BEGIN IMMEDIATE")
        yield connection


def _url(config: Config) -> URL:
    if config.database_url is None:
        return URL.create("sqlite", database=str(config.home / FILE_NAME))
    with suppress(exc.ArgumentError, ValueError):
        url = make_url(config.database_url.get_secret_value())
        if url.get_backend_name() in ("postgres", "postgresql"):
            return url.set(drivername="postgresql+psycopg")
        if url.get_backend_name() == "sqlite" and url.database:
            return url
    raise InputError(
        "LAGSCOPE_DATABASE_URL cannot be used: it should look like "
        "postgresql://user:password@host/database."
    )


def _postgresql_engine(url: URL) -> Engine:
    patience = {"connect_timeout": 5, "tcp_user_timeout": WAIT_SECONDS * 1000}
    try:
        return create_engine(url, pool_pre_ping=True, hide_parameters=True, connect_args=patience)
    except ImportError:
        raise InputError(f"PostgreSQL needs the team extra. {INSTALL_TEAM}.") from None
