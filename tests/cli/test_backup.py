import os
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from sqlalchemy import text

from services.config import Config
from services.library import Library
from services.links import settings_from_link
from tests.disks import damage, small_disk


@pytest.fixture
def store(lagscope):
    assert lagscope("link", "airline.csv").status == 0
    return Config().home / "lagscope.sqlite"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "copies").mkdir()
    return tmp_path / "copies"


def test_a_copy_made_during_a_write_is_restored_and_opens_a_link(lagscope, folder):
    with closing(Library(Config())) as running:
        running.store.database.check()  # While it is open, the upload stays in SQLite's log.
        link = lagscope("link", "airline.csv", "--json").json["path"]
        with running.store.database.writing() as connection:
            connection.execute(text("DELETE FROM files"))
            assert lagscope("backup", folder / "copy", "--json").json["bytes"] > 0
    (copy,) = folder.iterdir()
    assert os.name == "nt" or copy.stat().st_mode & 0o777 == 0o600
    copy.rename(folder / "lagscope.sqlite")
    with closing(Library(Config(home=folder))) as restored:
        settings = settings_from_link(link)
        assert len(restored.reading(settings).series) == 144
        with restored.opened(settings.source.data) as content:
            assert content == Path("airline.csv").read_bytes()


def test_without_a_store_nothing_is_written(lagscope, folder):
    lagscope("backup", folder / "copy").refused("no Lagscope store", "LAGSCOPE_HOME")
    Config().home.mkdir()
    (Config().home / "lagscope.sqlite").touch()
    lagscope("backup", folder / "copy").refused("no Lagscope store")
    assert list(folder.iterdir()) == []


def test_a_file_is_replaced_only_on_request_and_the_store_never(lagscope, store, folder):
    copy = folder / "copy"
    copy.write_text("earlier")
    lagscope("backup", copy).refused("--force")
    assert copy.read_text() == "earlier"
    assert lagscope("backup", copy, "--force").status == 0
    assert copy.read_bytes().startswith(b"SQLite")
    lagscope("backup", store, "--force").refused("the store itself")
    lagscope("backup", folder, "--force").refused("not a plain file")
    lagscope("backup", folder / "absent" / "copy").refused("Cannot write")


def test_a_store_of_another_version_is_copied_as_it_is(lagscope, store):
    with closing(sqlite3.connect(store)) as connection, connection:
        connection.execute("UPDATE alembic_version SET version_num = '999'")
    assert lagscope("backup", "copy").status == 0
    with closing(sqlite3.connect("copy")) as copy:
        assert copy.execute("SELECT * FROM alembic_version").fetchall() == [("999",)]


def test_a_damaged_store_does_not_replace_a_good_copy(lagscope, store, folder):
    (folder / "copy").write_text("earlier")
    damage(store, store.stat().st_size - 8192, 8192)
    lagscope("backup", folder / "copy", "--force").refused("is damaged")
    assert [file.read_text() for file in folder.iterdir()] == ["earlier"]


def test_a_copy_that_does_not_fit_leaves_nothing(lagscope, folder):
    with closing(Library(Config())) as library:
        library.store.datasets.add(bytes(2_000_000), "large", None, {})
    with small_disk(folder, 1):
        lagscope("backup", folder / "copy").refused("disk is full", "backup's disk")
        assert list(folder.iterdir()) == []


@pytest.mark.parametrize("start", [0, 100], ids=["header", "tables"])
def test_a_server_on_a_damaged_store_asks_for_the_backup(lagscope, store, start):
    damage(store, start, 4096)
    lagscope("serve", "--port", 0, "--no-browser").refused("is damaged", "restore a backup")
