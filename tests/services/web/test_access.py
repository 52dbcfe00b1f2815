import logging

import pytest

from analytics.core.errors import InputError
from services.logs import Discreet
from tests.services.uploads import monthly_csv

TOKEN = "a-long-enough-test-token"
REQUESTS = [
    ("GET", "/"),
    ("POST", "/callback"),
    ("POST", "/upload"),
    ("POST", "/_job"),
    ("GET", "/project?data=airline"),
]


@pytest.mark.parametrize("host", ["0.0.0.0", "::", "stats.example"])
def test_beyond_loopback_a_server_must_be_guarded_or_declared_open(server_with, host):
    with pytest.raises(InputError, match="LAGSCOPE_TOKEN"):
        server_with(host=host)
    assert server_with(host=host, open=True).test_client().get("/").status_code == 200


@pytest.mark.parametrize("guard", [{"token": TOKEN}, {"user_header": "X-User"}])
def test_everything_but_health_is_guarded(server_with, guard):
    client = server_with(**guard).test_client()
    wrong = {"Authorization": "Bearer wrông"}
    for method, path in REQUESTS:
        assert client.open(path, method=method).status_code == 401
        assert client.open(path, method=method, headers=wrong).status_code == 401
    assert client.get("/healthz").json == {"status": "ok"}


def test_signing_in_returns_to_the_link(server_with):
    client = server_with(token=TOKEN).test_client()
    link = "/?v=1&data=airline&diff=1"
    assert "not the token" in client.post(link, data={"token": "guess"}).text
    response = client.post(link, data={"token": TOKEN}, headers={"X-Forwarded-Proto": "https"})
    assert (response.status_code, response.location) == (303, link)
    cookie = client.get_cookie("lagscope_access")
    assert cookie.http_only and cookie.secure and TOKEN not in cookie.value
    assert client.post("/callback").status_code == 200


def test_a_script_shows_the_token_as_a_bearer(server_with):
    client = server_with(token=TOKEN).test_client()
    assert client.get("/", headers={"Authorization": f"Bearer {TOKEN}"}).status_code == 200


def test_only_a_trusted_proxy_names_users(server_with):
    server = server_with(user_header="X-User", trusted_proxies="127.0.0.2")

    def visit(user, peer):
        client = server.test_client()
        return client.get("/", headers={"X-User": user}, environ_base={"REMOTE_ADDR": peer})

    assert visit("ann", "127.0.0.3").status_code == 401
    ann, ann_elsewhere, bob = (visit(user, "127.0.0.2").text for user in ("ann", "ann", "bob"))
    assert ann == ann_elsewhere != bob


def test_each_browser_is_its_own_owner(server_with):
    server = server_with()
    one, other = server.test_client(), server.test_client()
    assert one.get("/").text == one.get("/").text != other.get("/").text


def test_logs_name_the_route_but_no_token_id_or_data(server_with, caplog):
    caplog.set_level(logging.INFO, "lagscope")
    client = server_with(token=TOKEN).test_client()
    client.post("/", data={"token": TOKEN})
    id = client.post("/upload?name=payroll.csv", data=monthly_csv()).json["params"]["data"]
    client.get(f"/project?data={id}")
    client.get(f"/{id}")
    assert "POST /upload 200" in caplog.text
    assert [secret for secret in (TOKEN, id, "payroll") if secret in caplog.text] == []


def test_a_logged_fault_keeps_its_place_but_not_its_message():
    salary = "91" + "234 pounds"
    with pytest.raises(ValueError) as caught:
        float(salary)
    logged = Discreet().formatException((caught.type, caught.value, caught.tb))
    assert "test_access.py" in logged and "ValueError" in logged and salary not in logged
