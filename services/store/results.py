"""The large results of workers: slow fits, drawings and files. All can be computed again."""

from contextlib import suppress

from sqlalchemy import Connection, bindparam, delete, insert, select

from services.store.clock import now
from services.store.database import Database
from services.store.faults import StoreError
from services.store.schema import jobs, results

MOST_BYTES = 500_000_000
MOST_ROWS = 3_000  # The largest batch keeps 2,000.
KEPT_SECONDS = 24 * 3600

_FIND = select(results.c.content).where(results.c.key == bindparam("key"))


class Results:
    """A cache under the jobs' keys, from which the oldest go first."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def get(self, key: str) -> bytes | None:
        """The result under a key, if it is still kept. The examples open without a store."""
        with suppress(StoreError), self._database.reading() as connection:
            return connection.scalar(_FIND, {"key": key})
        return None

    def take_from(self, job_id: str, content: bytes) -> None:
        """Keep a running job's result. It takes the place of that job, and of all with its key."""
        running = select(jobs.c.key, jobs.c.data).where(
            jobs.c.id == job_id, jobs.c.state == "running"
        )
        with self._database.writing(alone=True, adding=len(content)) as connection:
            if (job := connection.execute(running).first()) is None:
                return
            connection.execute(delete(jobs).where(jobs.c.key == job.key))
            _put(connection, job.key, job.data, content)

    def keep(self, key: str, data: str | None, content: bytes) -> None:
        """Keep what a running job found on its way, unless the disk is full or its data is gone."""
        running = select(jobs.c.id).where(jobs.c.data == data, jobs.c.state == "running")
        with (
            suppress(StoreError),
            self._database.writing(alone=True, adding=len(content)) as connection,
        ):
            if connection.scalar(running.limit(1)):
                _put(connection, key, data, content)


def _put(connection: Connection, key: str, data: str | None, content: bytes) -> None:
    connection.execute(delete(results).where(results.c.key == key))
    _make_room(connection, len(content))
    row = {"key": key, "data": data, "size": len(content), "content": content}
    connection.execute(insert(results), row | {"created": now(connection)})


def _make_room(connection: Connection, size: int) -> None:
    newest_first = select(results.c.created, results.c.size).order_by(results.c.created.desc())
    until = now(connection) - KEPT_SECONDS
    for count, row in enumerate(connection.execute(newest_first).all(), start=2):
        size += row.size
        if size > MOST_BYTES or count > MOST_ROWS:
            until = max(until, row.created)
            break
    connection.execute(delete(results).where(results.c.created <= until))
