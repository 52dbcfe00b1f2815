"""Alembic migrations, which every process runs at start, one process at a time."""

import threading
from pathlib import Path

from sqlalchemy import Connection, inspect, text

from analytics.core.errors import InputError
from services.store.schema import REVISION

ADVISORY_LOCK = int.from_bytes(b"lagscope")

# Alembic keeps its context in module globals.
_one_thread = threading.Lock()


def is_current(connection: Connection) -> bool:
    """Whether the tables are today's. Asking first spares most starts the import of Alembic."""
    if not inspect(connection).has_table("alembic_version"):
        return False
    return connection.scalar(text("SELECT version_num FROM alembic_version")) == REVISION


def upgrade(connection: Connection) -> None:
    """Bring the tables up to date in the caller's transaction, so wholly or not at all."""
    from alembic import command
    from alembic.config import Config
    from alembic.util import CommandError

    if connection.dialect.name == "postgresql":
        connection.execute(text("SELECT pg_advisory_xact_lock(:key)"), {"key": ADVISORY_LOCK})
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(Path(__file__).parent).replace("%", "%%"))
    try:
        with _one_thread:
            command.upgrade(config, REVISION)
    except CommandError:
        raise InputError(
            "The database was written by a newer Lagscope, and has been left as it is. "
            "Upgrade this installation, or point it at another database."
        ) from None
