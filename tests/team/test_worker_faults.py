"""Jobs and batches, while Redis, the worker or the batch itself is stopped."""

import signal
import subprocess
from contextlib import closing

import pytest
from dash.testing.wait import until

from analytics.settings import Settings
from services.config import Config
from services.jobs.broker import CeleryWorkers
from services.workspace import Workspace
from tests.batches import batch_under_way
from tests.browser.page import Page
from tests.browser.server import Server
from tests.team.services import Worker

pytestmark = pytest.mark.team

SEARCH = Settings.from_params({"data": "airline", "transform": "log"})


@pytest.fixture(scope="module")
def worker(variables):
    with Worker(LAGSCOPE_WORKERS="1", **variables) as running:
        yield running


@pytest.fixture
def team(postgres, broker):
    with closing(Workspace(Config(database_url=postgres.url, broker_url=broker.url))) as opened:
        yield opened


def left_in(postgres):
    return [postgres.execute(f"SELECT FROM {rows}") for rows in ("files", "readings", "jobs")]


def test_a_batch_outlasts_redis_and_the_worker_listens_again(
    variables, broker, worker, team, tmp_path
):
    with batch_under_way(tmp_path, 10, **variables) as batch:
        broker.stop()
        try:
            lines = batch.communicate(timeout=120)[0].splitlines()
        finally:
            broker.start()
    assert (batch.returncode, len(lines)) == (0, 9)
    assert not any(b'"error"' in line for line in lines)
    with closing(CeleryWorkers(team.config)) as workers:
        for _ in range(3):
            workers.wake()
    assert until(lambda: broker.waiting() == 0, timeout=60)


def test_a_batch_waits_for_postgresql_to_restart(variables, postgres, worker, tmp_path):
    with batch_under_way(tmp_path, 12, **variables) as batch:
        postgres.stop()
        try:
            with pytest.raises(subprocess.TimeoutExpired):
                batch.wait(3)
        finally:
            postgres.start()
        printed, errors = batch.communicate(timeout=120)
    assert (batch.returncode, len(printed.splitlines())) == (0, 11)
    assert b'"error"' not in printed and b"address bar" not in errors
    assert left_in(postgres) == ["SELECT 0"] * 3


def test_a_batch_outlasts_a_worker_that_is_killed(variables, postgres, worker, tmp_path):
    with batch_under_way(tmp_path, 12, **variables) as batch:
        worker.kill()
        worker.start()
        printed = batch.communicate(timeout=120)[0]
    assert (batch.returncode, len(printed.splitlines())) == (0, 11)
    assert b'"error"' not in printed


def test_a_terminated_batch_leaves_nothing(variables, postgres, worker, tmp_path):
    with batch_under_way(tmp_path, 40, **variables) as batch:
        batch.terminate()
        batch.communicate(timeout=60)
    assert batch.returncode == 128 + signal.SIGTERM
    assert left_in(postgres) == ["SELECT 0"] * 3


@pytest.mark.parametrize("killed", [True, False], ids=["killed", "running"])
def test_an_operator_removes_a_batch(
    variables, postgres, worker, tmp_path, monkeypatch, lagscope, killed
):
    monkeypatch.setenv("LAGSCOPE_DATABASE_URL", postgres.url)
    with batch_under_way(tmp_path, 40, **variables) as batch:
        if killed:
            batch.kill()
        (found,) = lagscope("uploads", "--json").json["uploads"]
        assert found["name"] == "batch"
        assert lagscope("uploads", "--delete", found["id"]).status == 0
        _, errors = batch.communicate(timeout=60)
    assert killed or (batch.returncode, b"deleted from the server" in errors) == (2, True)
    assert left_in(postgres) == ["SELECT 0"] * 3


def test_a_terminated_worker_finishes_its_job_and_takes_no_other(worker, team):
    slow = SEARCH.changed({"origins": 6})
    team.jobs.start("backtest", slow, "ann")
    until(lambda: team.jobs.watch("backtest", slow, "ann").state != "queued", 60, poll=0.01)
    team.jobs.start("suggest", SEARCH, "ann")
    worker.stop()
    assert team.jobs.watch("backtest", slow, "ann").state == "done"
    assert team.jobs.watch("suggest", SEARCH, "ann").state == "queued"
    team.jobs.forget("suggest", SEARCH, "ann")


def test_a_frozen_redis_does_not_hold_a_request_for_ever(broker, team):
    broker.process.send_signal(signal.SIGSTOP)
    try:
        assert team.jobs.start("suggest", SEARCH, "ann").active
    finally:
        broker.process.send_signal(signal.SIGCONT)
    assert "cannot reach Redis" in team.jobs.unreachable
    team.jobs.forget("suggest", SEARCH, "ann")


def test_the_page_names_redis_and_a_worker_needs_none(variables, broker, worker, tmp_path):
    worker.stop()
    broker.stop()
    with Server(tmp_path, **variables) as server, Page(server.url, tmp_path) as page:
        page.waits_for_advice = False
        page.open(data="airline", tab="suggest")
        page.wait_for_text("cannot reach Redis")
        worker.start()
        page.wait_for_text("Compare these")
    broker.start()
