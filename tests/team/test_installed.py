"""A team's server and worker, run from an installed wheel."""

import pytest

from tests.browser.server import Server
from tests.client import Client
from tests.installed import install
from tests.team.services import Worker

pytestmark = pytest.mark.team


def test_an_installed_worker_searches_and_draws(variables, tmp_path, monkeypatch):
    monkeypatch.delenv("PYTHONPATH", raising=False)
    program = [install("wheel", tmp_path) / "bin/lagscope"]
    with Worker(program, **variables), Server(tmp_path, program, **variables) as server:
        client, params = Client(server.url), {"data": "airline", "model": "(1,1,0)"}
        for task in ("suggest", "draw:estimates"):
            client.job("start", task, params)
        assert client.wait_for("suggest", params)["state"] == "done"
        assert "The best of" in client.panel("suggest", {"data": "airline"})
        assert client.wait_for("draw:estimates", params)["state"] is None  # Its result is kept.
