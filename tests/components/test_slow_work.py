"""Slow work leaves the request for a job, and what comes back is what the request would give."""

import json
import re
from contextlib import closing

import pytest

from analytics.core import cache
from analytics.forecasting import forecaster
from app import create_app
from components import slow_work
from components.shell import DRAWN_BY_WORKERS
from services.config import Config
from services.jobs import meters
from services.jobs.pool import LocalPool
from services.jobs.running import Heartbeat, run
from tests.components.test_panels import SETTINGS, draw, props_in
from tests.samples import arma, with_gaps

AIRLINE = {"data": "airline", "transform": "log", "model": "(0,1,1)(0,1,1)[12]"}
WILL_FOLLOW = {"Prefer": "respond-async"}


@pytest.fixture
def server(tmp_path, monkeypatch):
    """Its jobs wait until a test runs them."""
    monkeypatch.setattr(LocalPool, "wake", lambda pool: None)
    server = create_app(Config(home=tmp_path)).server
    cache._entries.clear()
    with closing(server.extensions["workspace"]):
        yield server


@pytest.fixture
def client(server):
    return server.test_client()


@pytest.fixture
def all_is_slow(monkeypatch):
    monkeypatch.setattr(meters, "QUICK_SECONDS", 1e-9)
    cache._entries.clear()


def job_in(drawing):
    jobs = [json.loads(props["data-job"]) for props in props_in(drawing) if "data-job" in props]
    return jobs[0] if jobs else None


def work(client, job):
    """As another process would, which shares only the store."""
    workspace = client.application.extensions["workspace"]
    client.post("/_job", json={"command": "start", "attended": True, **job})
    run(workspace, workspace.store.jobs.claim(), slow_work.do)
    cache._entries.clear()


def drawn_in_the_end(client, name, params):
    tasks = []
    while job := job_in(drawing := draw(client, name, params)):
        assert job["task"] not in tasks
        tasks.append(job["task"])
        work(client, job)
    return drawing, tasks


def long_series(client, n):
    text = "\n".join(
        f"{at},{x:.3f}" for at, x in enumerate(with_gaps(arma([1, -0.6], [1], n), 0.01))
    )
    return client.post("/upload?name=a.csv", data="t,y\n" + text.replace("nan", "")).json["params"]


@pytest.mark.parametrize("name", ["estimates", "check", "forecast", "interpretation", "scripts"])
@pytest.mark.parametrize("params", [AIRLINE, {"data": "co2"}], ids=["named", "automatic"])
def test_quick_work_stays_in_the_request(client, name, params):
    assert job_in(draw(client, name, params)) is None


def test_a_long_fit_is_one_job_for_every_panel_and_is_not_begun_in_the_request(client, monkeypatch):
    params = long_series(client, 100_000) | {"model": "(2,0,1)"}
    with monkeypatch.context() as spy:
        spy.setattr(meters.Allowance, "spend", lambda *_: pytest.fail("The fit was begun."))
        jobs = [job_in(draw(client, name, params)) for name in ("estimates", "check", "forecast")]
    assert jobs == [{"task": "fit", "params": params}] * 3
    work(client, jobs[0])
    assert "to 99," in json.dumps(draw(client, "estimates", params))


def test_every_panel_is_the_same_from_a_worker(client, monkeypatch):
    params = {**SETTINGS, "data": "airline", "regressor": []}
    expected = {name: draw(client, name, params) for name in DRAWN_BY_WORKERS}
    monkeypatch.setattr(meters, "QUICK_SECONDS", 1e-9)
    cache._entries.clear()
    found = {name: drawn_in_the_end(client, name, params) for name in DRAWN_BY_WORKERS}
    assert {name: drawing for name, (drawing, _) in found.items()} == expected
    tasks = [task for _, own in found.values() for task in own]
    assert tasks.count("fit") == 1
    assert {"draw:forecast", "draw:interpretation"} < set(tasks)


def test_an_example_is_drawn_while_the_store_is_out_of_reach(tmp_path):
    (tmp_path / "file").touch()
    client = create_app(Config(home=tmp_path / "file/home")).server.test_client()
    assert "Log-likelihood" in json.dumps(draw(client, "estimates", AIRLINE))


def test_much_quick_work_adds_up_to_a_job(client, monkeypatch):
    monkeypatch.setattr(meters, "REQUEST_SECONDS", 0.01)
    assert job_in(draw(client, "forecast", {"data": "airline"}))["task"] == "ensemble"


@pytest.mark.usefixtures("all_is_slow")
def test_the_level_and_the_horizon_repeat_no_search_in_any_process(client, monkeypatch):
    assert drawn_in_the_end(client, "forecast", {"data": "airline"})[1][0] == "ensemble"
    monkeypatch.setattr(forecaster, "choose", None)
    for change, words in (({"level": "90"}, "Lower 90%"), ({"horizon": "7"}, "Save all 7")):
        drawing, tasks = drawn_in_the_end(client, "forecast", {"data": "airline", **change})
        assert tasks == ["draw:forecast"]
        assert words in json.dumps(drawing)


def test_the_level_alone_repeats_no_prediction(client, monkeypatch):
    draw(client, "forecast", AIRLINE)
    monkeypatch.setattr(forecaster, "average", None)
    assert "Lower 90%" in json.dumps(draw(client, "forecast", AIRLINE | {"level": "90"}))


@pytest.mark.usefixtures("all_is_slow")
def test_a_refusal_in_the_worker_reaches_the_panel(client):
    params = {"data": "airline", "horizon": "3", "model": "(0,1,1)"}
    work(client, job_in(draw(client, "estimates", params)))
    work(client, {"task": "draw:no-such-panel", "params": params})
    command = {"command": "watch", "task": "draw:no-such-panel", "params": params}
    assert "Reload the page" in client.post("/_job", json=command).json["error"]
    assert client.post("/_job", json=command | {"task": "draw:../x"}).status_code == 400


@pytest.mark.usefixtures("all_is_slow")
def test_a_fit_reports_its_progress_and_stops_at_its_next_step(client, monkeypatch):
    reports, progress = [], Heartbeat.progress

    def cancelled_soon(heartbeat, done, total):
        reports.append(done)
        if len(reports) == 4:
            heartbeat.over.set()
        progress(heartbeat, done, total)

    monkeypatch.setattr(Heartbeat, "progress", cancelled_soon)
    work(client, job := job_in(draw(client, "estimates", AIRLINE)))
    assert len(reports) == 4
    assert 0 < reports[0] < reports[1] < reports[2] < 100
    assert job_in(draw(client, "estimates", AIRLINE)) == job


@pytest.mark.parametrize("kind", ["residuals", "forecasts", "series", "python", "report"])
def test_a_download_is_the_same_from_a_worker(client, kind, monkeypatch):
    def without_its_time(response):
        return re.sub(rb"\d\d:\d\d", b"", response.data)

    expected = client.get(f"/export/{kind}", query_string=AIRLINE)
    monkeypatch.setattr(meters, "QUICK_SECONDS", 1e-9)
    cache._entries.clear()
    tasks = []
    while (
        answer := client.get(f"/export/{kind}", query_string=AIRLINE, headers=WILL_FOLLOW)
    ).status_code == 202:
        tasks.append(answer.json["job"]["task"])
        assert len(tasks) < 3
        work(client, answer.json["job"])
    assert tasks[-1] == f"export:{kind}"
    assert answer.headers["Content-Disposition"] == expected.headers["Content-Disposition"]
    assert without_its_time(answer) == without_its_time(expected)


@pytest.mark.usefixtures("all_is_slow")
def test_a_download_that_no_worker_takes_is_refused_and_leaves_no_job(client, monkeypatch):
    workspace = client.application.extensions["workspace"]
    monkeypatch.setattr(workspace.jobs, "most_seconds", -1)
    answer = client.get("/export/residuals", query_string=AIRLINE)
    assert answer.status_code == 503
    assert "No worker was free" in answer.json["error"]
    assert not workspace.store.jobs.has_waiting()
