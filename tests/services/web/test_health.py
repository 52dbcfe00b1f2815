import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from dash.testing.wait import until
from flask import Flask

from services import web
from services.store.database import MOST_WRITERS
from tests.disks import damage, read_only
from tests.services.uploads import monthly_csv, upload


@pytest.fixture
def store(tmp_path):
    return tmp_path / "home" / "lagscope.sqlite"


def test_a_read_only_store_is_unhealthy_until_it_is_put_right(client, workspace, store):
    id = upload(workspace).source.data
    with read_only(store):
        for response in (client.post("/upload", data=monthly_csv()), client.get("/healthz")):
            assert (response.status_code, "is read-only" in response.json["error"]) == (503, True)
        assert client.get(f"/project?data={id}").status_code == 200
    assert client.get("/healthz").status_code == 200
    assert client.post("/upload", data=monthly_csv()).status_code == 200


def test_health_neither_waits_for_a_writer_nor_writes(client, workspace, store):
    client.get("/healthz")
    with workspace.store.database.writing(alone=True):
        assert client.get("/healthz").status_code == 200
    with closing(sqlite3.connect(store)) as witness:
        before = witness.execute("PRAGMA data_version").fetchone()
        client.get("/healthz")
        assert witness.execute("PRAGMA data_version").fetchone() == before


def test_waiting_writers_leave_a_connection_for_health(workspace):
    server = Flask(__name__)
    web.install(server, workspace)
    with ThreadPoolExecutor(32) as threads, workspace.store.database.writing() as connection:
        writes = [threads.submit(workspace.store.recents.remove, "ann", "key") for _ in range(32)]
        pool = connection.engine.pool
        until(lambda: all(w.running() for w in writes) and pool.checkedout() >= MOST_WRITERS, 20)
        assert server.test_client().get("/healthz").status_code == 200
        assert not any(write.done() for write in writes)
    assert [write.exception() for write in writes] == [None] * 32


def test_damage_that_a_request_meets_is_explained_and_then_shows_in_health(
    client, workspace, store
):
    id = upload(workspace, monthly_csv(3000)).source.data
    workspace.close()
    damage(store, store.read_bytes().index(b"2100-01-01"), 8192)
    assert client.get("/healthz").status_code == 200
    for response in (client.get(f"/project?data={id}"), client.get("/healthz")):
        assert (response.status_code, "restore a backup" in response.json["error"]) == (503, True)
