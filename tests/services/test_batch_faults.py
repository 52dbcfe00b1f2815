"""A batch whose workers, server or disk fail for a moment."""

import json
import multiprocessing

import psutil
import pytest
from dash.testing.wait import until

from analytics.forecasting.batch_row import BatchRow
from analytics.forecasting.triage import losses_among, triage
from services.batch import rows_of
from services.jobs.pool import LocalPool
from services.jobs.running import run
from services.library import pin_key
from services.store import jobs as queue_module
from services.store.datasets import Datasets
from services.store.faults import DiskFull
from tests.batches import batch_under_way, kill_workers
from tests.browser.server import Server
from tests.client import Client
from tests.disks import fill, small_disk
from tests.services.uploads import monthly_csv, upload

MANY = monthly_csv(columns=[f"s{number}" for number in range(12)])


def reached(workspace, settings, condition):
    def look():
        return condition(job := workspace.jobs.watch("batch", settings, "ann")) and job

    return until(look, 120, poll=0.01)


def assert_whole(workspace, settings):
    job = reached(workspace, settings, lambda job: not job.active)
    assert [type(row) for row in rows_of(workspace, job)] == [BatchRow] * 12
    assert workspace.jobs.watch("batch", settings, "bob").state == "done"


@pytest.mark.parametrize("when", ["at once", "midway"])
def test_killed_workers_lose_no_series(open_workspace, when):
    workspace = open_workspace(workers=2)
    settings = upload(workspace, MANY)
    workspace.jobs.start("batch", settings, "ann")
    if when == "midway":
        reached(workspace, settings, lambda job: job.done)
    for worker in until(multiprocessing.active_children, 60, poll=0.01):
        worker.kill()
    assert_whole(workspace, settings)


def test_a_lost_series_is_tried_again_though_nobody_watches(open_workspace):
    workspace = open_workspace(workers=1)
    job = workspace.jobs.start("batch", upload(workspace), "ann")

    def states():
        return [part.state for part in workspace.jobs.parts(job)]

    until(lambda: states() in (["running"], ["done"]), 120, poll=0.01)
    for worker in multiprocessing.active_children():
        worker.kill()
    assert until(lambda: states() == ["done"], 120)


@pytest.mark.parametrize("ending", ["terminate", "kill"])
def test_a_restart_of_the_server_loses_no_series(tmp_path, ending):
    with Server(tmp_path) as server:
        client = Client(server.url)
        params = client.upload(MANY)
        client.job("start", "batch", params)
        client.wait_for("batch", params, lambda job: job["done"], pause=0.01)
        getattr(server.process, ending)()
        server.process.wait(30)
        server.start()
        assert client.wait_for("batch", params)["state"] == "done"
        assert "no forecast" not in client.panel("batch", params).lower()


def test_a_disk_that_is_full_for_a_moment_loses_no_series(open_workspace, tmp_path, capfd):
    with small_disk(tmp_path / "disk", 12) as disk:
        workspace = open_workspace(home=disk, workers=2)
        settings = upload(workspace, MANY)
        workspace.jobs.start("batch", settings, "ann")
        reached(workspace, settings, lambda job: job.done)
        fill(disk)
        until(lambda: "The database failed" in capfd.readouterr().err, 60)
        (disk / "filler").unlink()
        assert_whole(workspace, settings)
        workspace.close()


def test_the_command_names_what_was_lost_and_fails(tmp_path):
    with batch_under_way(tmp_path, 20, LAGSCOPE_WORKERS="1") as batch:

        def has_ended():
            kill_workers(psutil.Process(batch.pid))
            return batch.poll() is not None

        until(has_ended, 240, poll=0.02)
        printed, errors = batch.communicate()
    assert (batch.returncode, len(printed.splitlines())) == (2, 19)
    lost = sum("lost" in json.loads(line) for line in printed.splitlines())
    assert f"{lost} series were not modelled. The worker stopped".encode() in errors


@pytest.fixture
def by_hand(open_workspace, monkeypatch):
    """A workspace with no workers and no pauses, and a way to run its batch here."""
    monkeypatch.setattr(LocalPool, "wake", lambda pool: None)
    monkeypatch.setattr(queue_module, "PAUSES", (0, 0, 0))
    workspace = open_workspace()

    def finish(settings):
        workspace.jobs.start("batch", settings, "ann")
        tasks = []
        while claimed := workspace.store.jobs.claim():
            tasks.append(claimed.label or claimed.task)
            run(workspace, claimed)
        return workspace.jobs.watch("batch", settings, "ann"), tasks

    return workspace, finish


def test_a_fault_within_a_forecast_is_no_result_and_only_its_series_is_run_again(
    by_hand, monkeypatch
):
    """The forecast of b reads the column a, which runs on, and could do without it."""
    workspace, finish = by_hand
    ahead = "".join(f"2005-0{month}-01,10{month},\n" for month in range(1, 7))
    settings = upload(workspace, monthly_csv(columns=("a", "b")) + ahead.encode())
    refused, pin = pin_key(settings.changed({"column": "b"}).reading, ["a"]), Datasets.pin

    def on_a_full_disk(datasets, id, key, reading):
        if key == refused:
            raise DiskFull
        return pin(datasets, id, key, reading)

    with monkeypatch.context() as full:
        full.setattr(Datasets, "pin", on_a_full_disk)
        job, tasks = finish(settings)
    assert (job.state, tasks) == ("incomplete", ["batch", "a", "b", "b", "b", "b"])
    assert losses_among(rows_of(workspace, job)) == f"1 series was not modelled. {DiskFull()}"
    assert workspace.jobs.watch("batch", settings, "bob") is None

    job, tasks = finish(settings)
    assert (job.state, tasks, losses_among(rows_of(workspace, job))) == ("done", ["b"], None)


def test_a_lost_series_pauses_before_it_is_tried_again(workspace):
    queue = workspace.store.jobs
    queue.add("key", "ann", "batch", {"data": "airline"})
    queue.lose(queue.claim().id, "a fault")
    assert (queue.claim(), queue.find("key", "ann").state) == (None, "queued")
    assert until(queue.claim, 30).task == "batch"


def test_columns_that_are_in_no_series_are_a_caution_of_the_batch(by_hand):
    workspace, finish = by_hand
    rows = (f"{year},{year % 7},{year % 5},3,{year % 3},99" for year in range(2000, 2010))
    job, _ = finish(upload(workspace, "\n".join(["year,Q1,Q2,Q3,Q4,Total", *rows]).encode()))
    assert [one.text for one in triage(rows_of(workspace, job)).common] == [
        "These columns of numbers are not in the batch: 'Total'."
    ]
