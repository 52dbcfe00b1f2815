"""The SQLite store as a file: opening it, and the room that it needs on its disk."""

import os
import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from sqlalchemy import URL, Connection, Engine, create_engine, event, exc
from sqlalchemy.pool import ConnectionPoolEntry

# How long a write waits for its turn before it fails.
WAIT_SECONDS = 30
# The size of the reserve file: twice the limit that is set on SQLite's log.
RESERVE_BYTES = 2_000_000
# The free space that opening the store needs, for the log's index.
OPENING_BYTES = 131_072
# SQLite's default page size.
PAGE_BYTES = 4096
# How long emptying the log waits for readers. It is short, since writers are held up meanwhile.
READERS_WAIT_SECONDS = 2


class SqliteFile:
    """A SQLite store's file, with a reserve of disk space beside it.

    Even a deletion must be written to SQLite's log first, and so needs room. The reserve file holds
    that room until the disk is full.
    """

    def __init__(self, url: URL) -> None:
        self._url = url
        self.path = Path(str(url.database))
        self._reserve = self._beside("-reserve")

    def engine(self) -> Engine:
        """Connections to the file, which is created if there is none."""
        path = self.path
        if not path.exists():
            path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            path.touch(mode=0o600)
        # Processes that start together race to set these, and one winner is enough.
        with closing(self.connect()) as first, suppress(sqlite3.OperationalError):
            if first.execute("PRAGMA journal_mode").fetchone() != ("wal",):
                first.executescript("PRAGMA auto_vacuum=INCREMENTAL; PRAGMA journal_mode=WAL;")
        if self.has_room(OPENING_BYTES):
            self.fill_reserve()
        identity = path.stat().st_ino
        engine = create_engine(
            self._url, hide_parameters=True, connect_args={"timeout": WAIT_SECONDS}
        )

        @event.listens_for(engine, "connect")
        def configure(connection: sqlite3.Connection, record: ConnectionPoolEntry) -> None:
            record.info["writable"] = self.is_writable()
            self._make_room_to_open()
            # The log is kept short enough for the reserve to cover moving it into the file.
            connection.executescript(
                "PRAGMA foreign_keys=ON; PRAGMA synchronous=FULL; PRAGMA secure_delete=ON;"
                "PRAGMA wal_autocheckpoint=200; PRAGMA journal_size_limit=1000000;"
            )

        @event.listens_for(engine, "do_connect")
        @event.listens_for(engine, "checkout")
        def refuse_a_lost_file(*arguments: object) -> None:
            # SQLite would go on writing to a removed file, and so acknowledge what is already lost.
            if path.stat().st_ino != identity:
                raise FileNotFoundError(path)

        @event.listens_for(engine, "checkout")
        def renew_if_read_only(_: object, record: ConnectionPoolEntry, __: object) -> None:
            # A connection stays read-only after the cause is put right.
            if not record.info["writable"] and self.is_writable():
                raise exc.DisconnectionError

        return engine

    def connect(self) -> sqlite3.Connection:
        """Open a connection outside the pool, which never creates the file."""
        self._make_room_to_open()
        return sqlite3.connect(f"{self.path.absolute().as_uri()}?mode=rw", WAIT_SECONDS, uri=True)

    def is_writable(self) -> bool:
        """Whether the files are writable. A trial write would block, and wear the disk."""
        needed = (self.path.parent, self.path, self._beside("-wal"), self._beside("-shm"))
        return all(os.access(path, os.W_OK) or not path.exists() for path in needed)

    def has_room(self, size: int) -> bool:
        """Whether the disk can take `size` bytes twice, in the log and in the file.

        Data that fitted only in the log would be stuck there, and block it.
        """
        return self._free() >= 2 * size + RESERVE_BYTES - self._reserved()

    def fill_reserve(self) -> None:
        """Take as much of the reserve as the disk has room for."""
        with suppress(OSError):
            if (held := self._reserved()) < RESERVE_BYTES:
                self._reserve.touch(mode=0o600)
                with self._reserve.open("r+b", buffering=0) as reserve:
                    reserve.seek(held)
                    reserve.write(os.urandom(RESERVE_BYTES - held))  # Zeros might be compressed.

    @contextmanager
    def sparing(self, connection: Connection) -> Iterator[None]:
        """Delete in the reserve's room. That is too little to zero the data, so `shrink` next."""
        self._spend_reserve(RESERVE_BYTES)
        connection.exec_driver_sql("PRAGMA secure_delete=FAST")
        try:
            yield
        finally:
            connection.exec_driver_sql("PRAGMA secure_delete=ON")

    def shrink(self) -> None:
        """Give deleted data's space back to the disk, and leave no copy in SQLite's log.

        Pages are moved through the log, so each step takes only as many as there is room for.
        """
        with suppress(sqlite3.OperationalError), closing(self.connect()) as connection:
            before = None
            while True:
                _empty_the_log(connection)
                (unused,) = connection.execute("PRAGMA freelist_count").fetchone()
                if unused in (0, before):
                    return
                before, pages = unused, max(1, self._free() // (4 * PAGE_BYTES))
                connection.executescript(f"PRAGMA incremental_vacuum({min(pages, unused)})")

    def _make_room_to_open(self) -> None:
        """Free some reserve for the log's index, which the first connection makes even to read."""
        if self._free() < OPENING_BYTES and not self._beside("-shm").exists():
            self._spend_reserve(OPENING_BYTES)

    def _spend_reserve(self, size: int) -> None:
        with suppress(OSError):
            os.truncate(self._reserve, max(0, self._reserved() - size))

    def _free(self) -> int:
        return shutil.disk_usage(self.path.parent).free

    def _reserved(self) -> int:
        return self._reserve.stat().st_size if self._reserve.exists() else 0

    def _beside(self, ending: str) -> Path:
        return self.path.with_name(self.path.name + ending)


def _empty_the_log(connection: sqlite3.Connection) -> None:
    """Move the log into the file. This holds writers up, so it does not wait out a backup."""
    connection.executescript(
        f"PRAGMA busy_timeout={READERS_WAIT_SECONDS * 1000}; PRAGMA wal_checkpoint(TRUNCATE);"
        f"PRAGMA busy_timeout={WAIT_SECONDS * 1000};"
    )
