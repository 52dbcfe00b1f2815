"""The database's clock, which every process shares however wrong its own may be."""

from typing import Any

from sqlalchemy import Connection, Double, select
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.sql.functions import FunctionElement


class _Now(FunctionElement[float]):
    type = Double()
    inherit_cache = True


@compiles(_Now, "sqlite")
def _in_sqlite(*_: Any, **__: Any) -> str:
    return "((julianday('now') - julianday('1970-01-01')) * 86400)"


@compiles(_Now, "postgresql")
def _in_postgresql(*_: Any, **__: Any) -> str:
    # PostgreSQL's now() is the transaction's start, which may be before a long wait for a lock.
    return "CAST(EXTRACT(EPOCH FROM statement_timestamp()) AS DOUBLE PRECISION)"


NOW = _Now()
"""Seconds since 1970, as part of a statement."""


def now(connection: Connection) -> float:
    """Seconds since 1970."""
    return connection.execute(select(NOW)).scalar_one()
