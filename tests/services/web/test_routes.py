import pytest

from services import library
from services.web import routes
from tests.services.uploads import monthly_csv


def test_an_upload_larger_than_a_callback_is_taken(client):
    response = client.post("/upload?name=long.csv", data=b"x\n" + b"1.25\n2.75\n" * 110_000)
    assert list(response.json["params"]) == ["data"]


@pytest.mark.parametrize("limit", [(routes, "MAX_UPLOAD_BYTES"), (library, "MAX_BYTES")])
def test_an_upload_past_the_limit_is_refused(client, monkeypatch, limit):
    monkeypatch.setattr(*limit, 100)
    assert "100 MB" in client.post("/upload", data=monthly_csv()).json["error"]


def test_a_bad_upload_gets_its_reason(client):
    response = client.post("/upload?name=empty.csv", data=b"")
    assert response.status_code == 400
    assert "empty" in response.json["error"]


def test_a_project_file_is_saved_and_opened_through_the_upload_route(client):
    id = client.post("/upload?name=sälés.csv", data=monthly_csv()).json["params"]["data"]
    saved = client.get(f"/project?v=1&data={id}&diff=1")
    assert "s%C3%A4l%C3%A9s.lagscope" in saved.headers["Content-Disposition"]
    opened = client.post("/upload?name=renamed.bin", data=saved.data).json["params"]
    assert opened["diff"] == "1"
    assert opened["data"] != id


def test_a_lost_database_shows_in_health_and_uploads(client, tmp_path):
    assert client.get("/healthz").status_code == 200
    (tmp_path / "home" / "lagscope.sqlite").unlink()
    for response in (client.get("/healthz"), client.post("/upload", data=monthly_csv())):
        assert response.status_code == 503
        assert "cannot reach its database" in response.json["error"]


def test_a_prefix_works_whether_the_proxy_strips_it_or_not(server_with):
    client = server_with(prefix="/tools/lag").test_client()
    assert client.get("/tools/lag/healthz").json == client.get("/healthz").json == {"status": "ok"}
    assert client.get("/tools/lag?v=1").location == "/tools/lag/?v=1"
    assert "Path=/tools/lag/" in client.get("/tools/lag/").headers["Set-Cookie"]


@pytest.mark.parametrize(
    "order",
    [
        [],
        {"command": "start", "task": "os:system", "params": {}},
        {"command": "start", "task": "batch", "params": {"data": "0" * 32}},
        {"command": "start", "task": "batch", "params": {"data": "airline", "horizon": "99999"}},
    ],
)
def test_a_job_is_validated_before_it_is_queued(client, workspace, order):
    assert client.post("/_job", json=order).status_code == 400
    assert not workspace.store.jobs.has_waiting()
