"""A copy of the whole store, made while it is in use."""

import os
import shutil
import sqlite3
import subprocess
import tempfile
from contextlib import closing
from pathlib import Path

from sqlalchemy import URL

from analytics.core.errors import InputError
from services.store import faults
from services.store.database import Database
from services.store.sqlite import SqliteFile


def back_up(database: Database, target: Path, *, replace: bool = False) -> None:
    """Write a copy that only its owner can read. `target` is either complete or untouched.

    The store is not migrated, so a copy made before an upgrade suits the version before.
    """
    database.require()
    try:
        _check_target(database, target, replace)
        # A folder, so that whatever is written beside the copy goes with it.
        with tempfile.TemporaryDirectory(prefix=".lagscope-backup-", dir=target.parent) as folder:
            draft = Path(folder) / "unfinished"
            draft.touch(mode=0o600)
            if database.file:
                _copy_sqlite(database.file, draft)
            else:
                _dump_postgresql(database.url, draft)
            with draft.open("r+b") as written:
                os.fsync(written.fileno())
            _check_target(database, target, replace)
            draft.replace(target)
    except OSError as error:
        raise InputError(
            f"Cannot write '{target}': {error.strerror}. Check its folder and the free space."
        ) from None


def _check_target(database: Database, target: Path, replace: bool) -> None:
    if database.file:
        store = database.file.path.resolve()
        if str(target.resolve()) in (f"{store}{end}" for end in ("", "-wal", "-shm", "-reserve")):
            raise InputError(f"'{target}' is part of the store itself. Name another file.")
    if str(target) == "-" or (target.exists() and not target.is_file()):
        raise InputError(f"'{target}' is not a plain file. Name one, such as lagscope.backup.")
    if target.exists() and not replace:
        raise InputError(f"'{target}' exists. Name another file, or replace it with --force.")


def _copy_sqlite(file: SqliteFile, draft: Path) -> None:
    try:
        with closing(file.connect()) as store, closing(sqlite3.connect(draft)) as copy:
            store.backup(copy)
            if copy.execute("PRAGMA quick_check(1)").fetchone() != ("ok",):
                raise faults.Corrupt
            copy.execute("SELECT version_num FROM alembic_version")
    except sqlite3.Error as error:
        fault = faults.recognised(error)
        if isinstance(fault, faults.Corrupt):
            raise fault from None
        raise InputError(
            f"The store at {file.path} was not copied: {error}. Check that it is Lagscope's, "
            "that you may open it, and that the backup's disk has room."
        ) from None


def _dump_postgresql(url: URL, draft: Path) -> None:
    from psycopg.conninfo import make_conninfo

    if not (program := shutil.which("pg_dump")):
        raise InputError(
            "A PostgreSQL store is copied by pg_dump, which is not on the PATH. "
            "Install PostgreSQL's client programs, such as Debian's postgresql-client."
        )
    options = url.translate_connect_args(username="user", database="dbname")
    options |= {name: ",".join(values) for name, values in url.normalized_query.items()}
    # Every user of a computer can read a command line.
    options.pop("sslpassword", None)
    secret = {"PGPASSWORD": options.pop("password")} if "password" in options else {}
    command = [program, "--format=custom", "--no-password", f"--dbname={make_conninfo(**options)}"]
    with draft.open("wb") as copy:
        dump = subprocess.run(command, env=os.environ | secret, stdout=copy, stderr=subprocess.PIPE)
    if dump.returncode:
        said = " ".join(dump.stderr.decode(errors="replace").split())
        raise InputError(f"pg_dump failed, so no backup was written. It said: {said}")
