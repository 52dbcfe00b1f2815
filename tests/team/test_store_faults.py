"""PostgreSQL with wrong clocks, read-only, full and damaged, and its backups."""

import os
import shutil
import subprocess
from contextlib import closing

import pytest
from sqlalchemy import text

from services.config import Config
from services.library import Library
from services.links import settings_from_link
from services.store.faults import Corrupt, DiskFull, ReadOnly
from tests.disks import damage, fill, free, small_disk
from tests.services.store.test_jobs import check_that_wrong_clocks_do_no_harm
from tests.services.uploads import upload
from tests.team.services import documented

pytestmark = pytest.mark.team


@pytest.fixture
def library(postgres, monkeypatch):
    """On a database of its own, which is still empty."""
    postgres.execute("CREATE DATABASE own")
    monkeypatch.setenv("LAGSCOPE_DATABASE_URL", postgres.url.removesuffix("postgres") + "own")
    monkeypatch.setenv("PATH", str(postgres.programs), prepend=os.pathsep)
    with closing(Library(Config())) as opened:
        yield opened
    postgres.execute("DROP DATABASE own (FORCE)")


def test_wrong_clocks_do_no_harm(library, monkeypatch):
    check_that_wrong_clocks_do_no_harm(library.store.jobs, monkeypatch)


def test_a_read_only_database_is_unhealthy_until_it_is_put_right(library, postgres):
    settings, database = upload(library), library.store.database
    with database.writing(alone=True):
        database.check_health()
    postgres.execute("ALTER DATABASE own SET default_transaction_read_only = on")
    library.close()
    assert len(library.reading(settings).series) == 48
    for attempt in (lambda: upload(library), database.check_health):
        with pytest.raises(ReadOnly):
            attempt()
    postgres.execute("ALTER DATABASE own RESET ALL")
    database.check_health()
    assert upload(library).source.data


def test_deleting_makes_room_on_a_full_disk(library, postgres):
    with small_disk(postgres.folder / "small", 20) as disk:
        shutil.chown(disk, postgres.options.get("user", os.getuid()))
        postgres.execute(f"CREATE TABLESPACE small LOCATION '{disk}'")
        postgres.execute("ALTER DATABASE own SET TABLESPACE small")
        try:
            settings, datasets = upload(library), library.store.datasets
            large = datasets.add(os.urandom(4_000_000), "large", "ann", {})
            fill(disk)
            with pytest.raises(DiskFull):
                datasets.add(os.urandom(2_000_000), "refused", "ann", {})
            assert len(library.reading(settings).series) == 48
            datasets.delete(large, "ann")
            assert free(disk) > 3_000_000
            assert datasets.add(os.urandom(2_000_000), "taken", "ann", {})
        finally:
            library.close()
            postgres.execute("ALTER DATABASE own SET TABLESPACE pg_default")


def test_damage_is_explained_and_then_shows_in_health(library, postgres):
    settings = upload(library)
    with library.store.database.reading() as connection:
        table = connection.scalar(text("SELECT pg_relation_filepath('readings')"))
    postgres.stop()
    damage(postgres.folder / "data" / table, 0, 100)
    postgres.start()
    for attempt in (lambda: library.reading(settings), library.store.database.check_health):
        with pytest.raises(Corrupt, match="restore a backup"):
            attempt()


@pytest.mark.parametrize("emptied", [False, True])
def test_a_backup_is_restored_by_the_documented_command(library, postgres, lagscope, emptied):
    settings = settings_from_link(lagscope("link", "airline.csv", "--json").json["path"])
    assert lagscope(*documented("lagscope backup").split()[1:]).status == 0
    library.store.datasets.remove(settings.source.data, "operator")
    if emptied:
        postgres.execute("DROP DATABASE own (FORCE)")
        postgres.execute("CREATE DATABASE own")
    subprocess.run(documented("pg_restore"), shell=True, check=True)
    assert len(library.reading(settings).series) == 144


def test_a_failed_backup_writes_nothing_and_shows_no_password(
    library, lagscope, tmp_path, monkeypatch
):
    folder = tmp_path / "copies"
    folder.mkdir()
    lagscope("backup", folder / "copy").refused("no Lagscope store")
    upload(library)
    monkeypatch.setenv("PATH", str(tmp_path))
    lagscope("backup", folder / "copy").refused("pg_dump", "postgresql-client")
    (tmp_path / "pg_dump").write_text('#!/bin/sh\necho half; echo "$@" >&2; exit 1')
    (tmp_path / "pg_dump").chmod(0o700)
    failed = lagscope("backup", folder / "copy")
    failed.refused("no backup was written", "dbname=own")
    assert "hunter2" not in failed.err
    assert list(folder.iterdir()) == []
