import socket

import pytest


@pytest.mark.parametrize("host", ["localhost", "LOCALHOST:9000", "127.0.0.1:8050", "[::1]:8050"])
def test_loopback_answers_to_its_own_names(client, host):
    assert client.get("/", headers={"Host": host}).status_code == 200


@pytest.mark.parametrize(
    "host", ["other.example", "localhost.other.example", "other.example@localhost", "0.0.0.0", "["]
)
@pytest.mark.parametrize("path", ["/", "/healthz", "/project"])
def test_any_other_host_is_refused(client, host, path):
    response = client.get(path, environ_overrides={"HTTP_HOST": host})
    assert response.status_code == 400
    assert "LAGSCOPE_ALLOWED_HOSTS" in response.text


def test_an_open_server_still_checks_the_host(server_with):
    client = server_with(host="0.0.0.0", open=True, allowed_hosts="stats.example").test_client()
    hosts = ["stats.example:443", socket.gethostname(), "other.example"]
    assert [client.get("/", headers={"Host": h}).status_code for h in hosts] == [200, 200, 400]


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({}, 200),
        ({"Sec-Fetch-Site": "same-origin"}, 200),
        ({"Origin": "http://localhost"}, 200),
        ({"Sec-Fetch-Site": "cross-site"}, 403),
        ({"Sec-Fetch-Site": "same-site"}, 403),
        ({"Origin": "http://localhost:3000"}, 403),
        ({"Origin": "https://other.example"}, 403),
        ({"Origin": "null"}, 403),
    ],
)
def test_posts_from_other_sites_are_refused(client, headers, status):
    assert client.post("/callback", headers=headers).status_code == status


def test_a_link_may_be_followed_from_another_site(client):
    assert client.get("/", headers={"Sec-Fetch-Site": "cross-site"}).status_code == 200


def test_the_page_may_load_nothing_from_elsewhere(client):
    headers = client.get("/").headers
    policy = headers["Content-Security-Policy"]
    assert policy.startswith("default-src 'self'; script-src 'self' 'sha256-abc';")
    assert headers["Referrer-Policy"] == "same-origin"


def test_a_callback_is_bounded(client):
    assert client.post("/callback", data=b"0" * 1_000_001).status_code == 413
