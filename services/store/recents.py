"""Each browser's own list of analyses."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from sqlalchemy import Connection, delete, insert, select

from analytics.core.errors import InputError
from analytics.settings import Params
from services.store.clock import NOW, now
from services.store.database import Database
from services.store.keys import digest
from services.store.schema import recents

# Caps on one browser's named and unnamed entries and on a title's letters, to keep its list short.
MAX_NAMED = 100
MAX_UNNAMED = 60
MAX_TITLE = 100
# An unnamed entry is dropped after half a year without a visit.
UNNAMED_SECONDS = 180 * 24 * 3600
# The resolution of SQLite's clock, in seconds.
_TICK = 0.001


@dataclass(frozen=True)
class Recent:
    """One entry in a browser's list of analyses.

    An unnamed entry follows the work on its series. A named one stays as it was named.
    """

    key: str
    data: str
    title: str | None
    params: Params
    updated: float


class Recents:
    """The lists of recent analyses. Every method touches only the given owner's entries."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def of(self, owner: str) -> list[Recent]:
        """An owner's entries, newest first."""
        with self._database.reading() as connection:
            return _entries(connection, owner)

    def visit(
        self, owner: str, params: Params, slot: Sequence[str] = (), dropped: Collection[str] = ()
    ) -> None:
        """Note where the work has got to, in one `slot` of its data, and drop some other keys."""
        with self._database.writing(alone=True) as connection:
            for key in dropped:
                _remove(connection, owner, key)
            _put(connection, owner, digest([params["data"], *slot]), params, None)
            unnamed = [entry.key for entry in _entries(connection, owner) if entry.title is None]
            surplus = (recents.c.owner == owner) & recents.c.key.in_(unnamed[MAX_UNNAMED:])
            old = recents.c.title.is_(None) & (recents.c.updated < NOW - UNNAMED_SECONDS)
            connection.execute(delete(recents).where(surplus | old))

    def name(self, owner: str, params: Params, title: str) -> None:
        """Keep an analysis under a name, or rename it if it is kept already."""
        title = "".join(filter(str.isprintable, title)).strip()[:MAX_TITLE]
        if not title:
            raise InputError("The name is empty. Type one, then save.")
        key = digest(params)
        with self._database.writing(alone=True) as connection:
            others = [e for e in _entries(connection, owner) if e.title and e.key != key]
            if len(others) >= MAX_NAMED:
                raise InputError(f"A browser can name {MAX_NAMED} analyses. Remove one first.")
            _put(connection, owner, key, params, title)

    def remove(self, owner: str, key: str) -> None:
        """Take an entry off the list. Its data and its link remain."""
        with self._database.writing() as connection:
            _remove(connection, owner, key)


def _entries(connection: Connection, owner: str) -> list[Recent]:
    query = select(recents).where(recents.c.owner == owner).order_by(recents.c.updated.desc())
    return [
        Recent(row.key, row.data, row.title, row.params, row.updated)
        for row in connection.execute(query)
    ]


def _remove(connection: Connection, owner: str, key: str) -> None:
    connection.execute(delete(recents).where(recents.c.owner == owner, recents.c.key == key))


def _put(connection: Connection, owner: str, key: str, params: Params, title: str | None) -> None:
    _remove(connection, owner, key)
    entry = {"owner": owner, "key": key, "data": params["data"], "title": title, "params": params}
    # SQLite's clock counts milliseconds, so two quick changes would tie and be listed in any order.
    later = [other.updated + _TICK for other in _entries(connection, owner)[:1]]
    connection.execute(insert(recents), entry | {"updated": max([now(connection), *later])})
