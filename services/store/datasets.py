"""Uploads: the original bytes, and each reading of them that has been shown."""

import re
import secrets
import time
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from typing import Literal, TypeVar

from sqlalchemy import Connection, Row, bindparam, delete, func, insert, select, update

from analytics.core.errors import InputError
from analytics.core.findings import Action
from services.store.clock import NOW, now
from services.store.database import Database
from services.store.faults import DiskFull, StoreError
from services.store.schema import datasets, files, jobs, metadata, readings, results

# An id is the right to read a dataset, so it has 128 random bits: too many to guess.
ID_BYTES = 16
_ID = re.compile("[0-9a-f]{32}")
START_AGAIN = (Action("Open other data", {"data": None}),)

T = TypeVar("T")
Remover = Literal["operator", "expiry"]

# A deleted dataset's name column says what removed it, and is empty if its owner did.
_DELETION_MESSAGES = {
    "": "was deleted on {day} by whoever uploaded it. Ask them for the file.",
    "operator": "was deleted on {day} by whoever runs this server. "
    "Upload the file again, or ask whoever sent the link for it.",
    "expiry": "was deleted on {day}, when whoever runs this server cleared out old uploads. "
    "Upload the file again, or ask whoever sent the link for it.",
}
_FIND = select(datasets).where(datasets.c.id == bindparam("id"))


@dataclass(frozen=True)
class Dataset:
    """An upload or an example. Examples, and files stored from a shell, have no owner."""

    id: str
    name: str
    owner: str | None = None
    created: float | None = None
    stored_bytes: int = 0

    @property
    def is_example(self) -> bool:
        return self.created is None


def mark_of(fingerprint: str) -> str:
    """The key of an empty pin by which an upload is found again. No reading has such a key."""
    return f"mark:{fingerprint[:59]}"


class Datasets:
    """The stored uploads. An id is the right to read one, so ids are random and never listed."""

    def __init__(self, database: Database, storage_mb: int) -> None:
        self._database = database
        self._storage_mb = storage_mb

    def add(self, content: bytes, name: str, owner: str | None, pins: Mapping[str, bytes]) -> str:
        """Store a file with its first readings, all or nothing, and return its new id."""
        id = secrets.token_hex(ID_BYTES)
        size = len(content) + sum(map(len, pins.values()))

        def store(connection: Connection) -> str:
            self._make_sure_of_room(connection, size)
            connection.execute(
                insert(datasets),
                {"id": id, "name": name, "owner": owner, "stored_bytes": size}
                | {"created": now(connection)},
            )
            connection.execute(insert(files), {"data": id, "content": content})
            for key, pin in pins.items():
                connection.execute(insert(readings), {"data": id, "key": key, "content": pin})
            return id

        return self._adding(size, store)

    def reopen(self, owner: str | None, mark: str) -> str | None:
        """The id of this owner's upload that bears a mark, if any. It counts as new again."""
        query = (
            select(datasets.c.id)
            .join(readings)
            .where(datasets.c.owner == owner, readings.c.key == mark)
            .limit(1)
        )
        with self._database.writing() as connection:
            if id := connection.scalar(query):
                connection.execute(update(datasets).where(datasets.c.id == id).values(created=NOW))
            return id

    def get(self, id: str) -> Dataset:
        """The dataset, or an error that says why the link leads nowhere."""
        with self._database.reading() as connection:
            return _existing(connection, id)

    def owned_by(self, owner: str, limit: int) -> list[Dataset]:
        """One owner's uploads, newest first."""
        query = (
            select(datasets)
            .where(datasets.c.owner == owner, datasets.c.deleted.is_(None))
            .order_by(datasets.c.created.desc())
            .limit(limit)
        )
        with self._database.reading() as connection:
            return [_dataset(row) for row in connection.execute(query)]

    def everyones(self, older_than: float | None = None) -> list[Dataset]:
        """For an operator: every upload, or those older than so many seconds, oldest first."""
        query = select(datasets).where(datasets.c.deleted.is_(None)).order_by(datasets.c.created)
        if older_than is not None:
            query = query.where(datasets.c.created <= NOW - older_than)
        with self._database.reading() as connection:
            return [_dataset(row) for row in connection.execute(query)]

    def names(self, ids: Collection[str]) -> dict[str, str]:
        """The name of each of these datasets that still exists, by id."""
        living = datasets.c.id.in_(ids) & datasets.c.deleted.is_(None)
        with self._database.reading() as connection:
            rows = connection.execute(select(datasets.c.id, datasets.c.name).where(living))
            return {row.id: row.name for row in rows}

    def content(self, id: str) -> bytes:
        """The file as it was uploaded."""
        with self._database.reading() as connection:
            content = connection.scalar(select(files.c.content).where(files.c.data == id))
            if content is None:
                _existing(connection, id)
            return content

    def pinned(self, id: str, key: str) -> bytes | None:
        """The reading that was pinned under a key, if any."""
        with self._database.reading() as connection:
            return _pinned(connection, id, key)

    def pin(self, id: str, key: str, reading: bytes) -> bytes:
        """Pin a reading and return it, or return the one that got there first."""

        def store(connection: Connection) -> bytes:
            _existing(connection, id)
            if earlier := _pinned(connection, id, key):
                return earlier
            self._make_sure_of_room(connection, len(reading))
            connection.execute(insert(readings), {"data": id, "key": key, "content": reading})
            grown = datasets.c.stored_bytes + len(reading)
            connection.execute(
                update(datasets).where(datasets.c.id == id).values(stored_bytes=grown)
            )
            return reading

        return self._adding(len(reading), store)

    def adopt(self, id: str, owner: str) -> None:
        """Give a dataset that has no owner to this one."""
        unowned = update(datasets).where(datasets.c.id == id, datasets.c.owner.is_(None))
        with self._database.writing() as connection:
            connection.execute(unowned.values(owner=owner))

    def delete(self, id: str, owner: str) -> None:
        """Erase an upload and all that was derived from it, if it is this owner's."""
        if self.get(id).owner != owner:
            raise InputError("Only the browser that uploaded this data can delete it.")
        self._database.erase(lambda connection: _erase(connection, id, ""))

    def remove(self, id: str, by: Remover) -> None:
        """For an operator: erase anyone's upload, unless it is gone already."""
        self._database.erase(lambda connection: _erase(connection, id, by))

    def _adding(self, size: int, store: Callable[[Connection], T]) -> T:
        """Run a write of `size` bytes. On a full disk, delete the cached results and try again."""
        try:
            with self._database.writing(alone=True, adding=size) as connection:
                return store(connection)
        except DiskFull:
            with self._database.reading() as connection:
                if connection.scalar(select(results.c.key).limit(1)) is None:
                    raise
        self._database.erase(lambda connection: connection.execute(delete(results)))
        with self._database.writing(alone=True, adding=size) as connection:
            return store(connection)

    def _make_sure_of_room(self, connection: Connection, size: int) -> None:
        used = connection.scalar(select(func.sum(datasets.c.stored_bytes))) or 0
        if used + size > self._storage_mb * 1_000_000:
            raise StoreError(
                f"This would exceed the {self._storage_mb:,} MB that Lagscope may store here. "
                "Delete an upload under Recent, or have LAGSCOPE_STORAGE_MB raised."
            )


def _existing(connection: Connection, id: str) -> Dataset:
    row = None
    if _ID.fullmatch(id):
        row = connection.execute(_FIND, {"id": id}).first()
    if row is None:
        raise InputError(
            "This link's data is not on this Lagscope. The link may have been cut short, or made "
            "on another computer: ask for it again, or for a portable link or a project file.",
            actions=START_AGAIN,
        )
    if row.deleted is not None:
        day = time.strftime("%Y-%m-%d", time.gmtime(row.deleted))
        fate = _DELETION_MESSAGES[row.name].format(day=day)
        raise InputError(f"This link's data {fate}", actions=START_AGAIN)
    return _dataset(row)


def _dataset(row: Row) -> Dataset:
    return Dataset(row.id, row.name, row.owner, row.created, row.stored_bytes)


def _erase(connection: Connection, id: str, fate: str) -> None:
    for table in metadata.tables.values():
        if "data" in table.c:
            connection.execute(delete(table).where(table.c.data == id))
    # A drawing of what is new in a later file quotes this one, and so names both.
    for table in (jobs, results) if _ID.fullmatch(id) else ():
        connection.execute(delete(table).where(table.c.data.contains(id)))
    living = update(datasets).where(datasets.c.id == id, datasets.c.deleted.is_(None))
    connection.execute(living.values(name=fate, owner=None, stored_bytes=0, deleted=NOW))


def _pinned(connection: Connection, id: str, key: str) -> bytes | None:
    query = select(readings.c.content).where(readings.c.data == id, readings.c.key == key)
    return connection.scalar(query)
