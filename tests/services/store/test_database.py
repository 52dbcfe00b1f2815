import os
import subprocess
import sys

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import text

from analytics.core.errors import InputError
from services.store import StoreError
from services.store.schema import metadata
from tests.services.uploads import monthly_csv, upload
from tests.shared_data import ROOT

OPEN_THE_STORE = (
    "from services.config import Config; from services.store import Store;"
    "store = Store(Config()); print(flush=True); input(); store.database.check()"
)


def differences_from_schema(database):
    with database.reading() as connection:
        return compare_metadata(MigrationContext.configure(connection), metadata)


def start_together(count, **environment):
    """The exit codes of processes that all open the store at the same moment."""
    command, pipe = [sys.executable, "-c", OPEN_THE_STORE], subprocess.PIPE
    options = {"cwd": ROOT, "env": os.environ | environment, "stdin": pipe, "stdout": pipe}
    processes = [subprocess.Popen(command, bufsize=0, **options) for _ in range(count)]
    for process in processes:
        process.stdout.readline()
    for process in processes:
        process.stdin.write(b"\n")
    for process in processes:
        process.communicate()
    return [process.returncode for process in processes]


def test_processes_that_start_together_migrate_to_the_declared_schema(workspace):
    assert start_together(3) == [0, 0, 0]
    assert differences_from_schema(workspace.store.database) == []


def test_a_newer_store_is_refused_and_left_alone(open_workspace):
    with open_workspace().store.database.writing() as connection:
        connection.execute(text("UPDATE alembic_version SET version_num = '999'"))
    with pytest.raises(InputError, match="newer Lagscope"):
        open_workspace().store.database.check()


def test_a_full_disk_is_explained_and_earlier_uploads_survive(workspace):
    earlier = upload(workspace)
    with workspace.store.database.reading() as connection:
        connection.execute(text("PRAGMA max_page_count = 1"))  # SQLite's own "disk is full".
    with pytest.raises(StoreError, match=r"disk .* is full"):
        upload(workspace, monthly_csv(2000))
    assert len(workspace.reading(earlier).series) == 48
    assert len(workspace.store.datasets.owned_by("ann", 10)) == 1


@pytest.mark.skipif(sys.platform == "win32", reason="Windows does not remove an open file")
def test_nothing_is_acknowledged_once_the_file_is_lost(workspace):
    upload(workspace)
    (workspace.config.home / "lagscope.sqlite").unlink()
    with pytest.raises(StoreError, match="cannot reach its database"):
        upload(workspace)


def test_an_unusable_folder_is_explained(open_workspace, tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(StoreError, match="LAGSCOPE_HOME"):
        open_workspace(home=tmp_path / "file" / "home").store.database.check()


def test_a_bad_database_address_is_not_quoted(open_workspace):
    with pytest.raises(InputError, match="LAGSCOPE_DATABASE_URL") as caught:
        open_workspace(database_url="user:hunter2@somewhere")
    assert "hunter2" not in str(caught.value)
