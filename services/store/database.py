"""Connections to SQLite or PostgreSQL, whose failures are put into plain words."""

import errno
import logging
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from sqlalchemy import URL, Connection, Engine, create_engine, event, exc, make_url, text

from analytics.core.errors import InputError
from services.config import INSTALL_TEAM, Config
from services.store import migrations

FILE_NAME = "lagscope.sqlite"
WAIT_SECONDS = 30
STORAGE_LOCK = migrations.ADVISORY_LOCK + 1

DISK_FULL = (
    "The disk that holds Lagscope's data is full, so this was not saved. Earlier uploads are "
    "safe. Free some space or delete an upload, then try again."
)
UNREACHABLE = (
    "Lagscope cannot reach its database. Your settings are safe in the address bar: try again in "
    "a moment, or ask whoever runs the server to check the database."
)

log = logging.getLogger("lagscope.store")


class StoreError(InputError):
    """The store is full or out of reach. The same request may well succeed later."""


class Database:
    """A pool of connections, opened and migrated at the first use."""

    def __init__(self, config: Config) -> None:
        self._url = _url(config)
        self._engine: Engine | None = None
        self._lock = threading.Lock()

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        """A connection that never waits for writers."""
        with self._explained(), self._opened().connect() as connection:
            yield connection

    @contextmanager
    def writing(self, *, alone: bool = False) -> Iterator[Connection]:
        """A transaction that is on disk when the block ends. Those `alone` take turns."""
        with self._explained(), _transaction(self._opened()) as connection:
            if alone and connection.dialect.name == "postgresql":
                connection.execute(
                    text("SELECT pg_advisory_xact_lock(:key)"), {"key": STORAGE_LOCK}
                )
            yield connection

    def check(self) -> None:
        """Raise StoreError unless the database answers."""
        with self.reading() as connection:
            connection.execute(text("SELECT version_num FROM alembic_version"))

    def shrink(self) -> None:
        """Give deleted data's space back to the disk, and leave no copy in SQLite's log."""
        with self.reading() as connection:
            driver = connection.connection.driver_connection
            if isinstance(driver, sqlite3.Connection):
                with suppress(sqlite3.OperationalError):
                    driver.executescript(
                        "PRAGMA incremental_vacuum; PRAGMA wal_checkpoint(TRUNCATE);"
                    )

    def close(self) -> None:
        """Drop every connection, as before a fork. The next use opens new ones."""
        if self._engine is not None:
            self._engine.dispose()

    def _opened(self) -> Engine:
        with self._lock:
            if self._engine is None:
                sqlite = self._url.get_backend_name() == "sqlite"
                engine = _sqlite_engine(self._url) if sqlite else _postgresql_engine(self._url)
                with engine.connect() as connection:
                    current = migrations.is_current(connection)
                if not current:
                    with _transaction(engine) as connection:
                        migrations.upgrade(connection)
                self._engine = engine
            return self._engine

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except (exc.DBAPIError, exc.TimeoutError, sqlite3.Error, OSError) as error:
            cause = getattr(error, "orig", error)
            # A driver's message can quote values and passwords, so only its kind is logged.
            kind = getattr(cause, "sqlite_errorname", type(cause).__name__)
            log.error("The database failed with %s", kind)
            raise StoreError(self._explanation(cause)) from None

    def _explanation(self, cause: BaseException) -> str:
        if _is_disk_full(cause):
            return DISK_FULL
        if self._engine is None and self._url.get_backend_name() == "sqlite":
            return (
                f"Lagscope cannot open or create its store, {self._url.database}. Check the "
                "folder's permissions and free space, or name another folder in LAGSCOPE_HOME."
            )
        return UNREACHABLE


def _is_disk_full(cause: BaseException) -> bool:
    return (
        getattr(cause, "sqlite_errorname", None)
        in ("SQLITE_FULL", "SQLITE_IOERR_WRITE", "SQLITE_IOERR_SHMSIZE")
        or getattr(cause, "sqlstate", None) == "53100"
        or getattr(cause, "errno", None) in (errno.ENOSPC, errno.EDQUOT)
    )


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


def _sqlite_engine(url: URL) -> Engine:
    path = Path(str(url.database))
    if not path.exists():
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        path.touch(mode=0o600)
    # Processes that start together race to set these, and one winner is enough.
    with closing(sqlite3.connect(path, WAIT_SECONDS)) as first, suppress(sqlite3.OperationalError):
        if first.execute("PRAGMA journal_mode").fetchone() != ("wal",):
            first.executescript("PRAGMA auto_vacuum=INCREMENTAL; PRAGMA journal_mode=WAL;")
    identity = path.stat().st_ino
    engine = create_engine(url, hide_parameters=True, connect_args={"timeout": WAIT_SECONDS})

    @event.listens_for(engine, "connect")
    def configure(connection: sqlite3.Connection, record: object) -> None:
        connection.executescript(
            "PRAGMA foreign_keys=ON; PRAGMA synchronous=FULL; PRAGMA secure_delete=ON;"
            "PRAGMA journal_size_limit=8000000;"
        )

    @event.listens_for(engine, "do_connect")
    @event.listens_for(engine, "checkout")
    def refuse_a_lost_file(*arguments: object) -> None:
        # SQLite would go on writing to a removed file, and so acknowledge what is already lost.
        if path.stat().st_ino != identity:
            raise FileNotFoundError(path)

    return engine
