import json
import re
from contextlib import closing

import pytest

from app import create_app
from services.config import Config


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    server = create_app(Config(home=tmp_path_factory.mktemp("home"), prefix="/team/")).server
    with closing(server.extensions["workspace"]):
        yield server.test_client()


def test_every_script_and_style_is_under_the_prefix_and_kept_for_good(client):
    addresses = re.findall(r'"(/[^"]+\.(?:js|css)\b[^"]*)"', client.get("/team/").text)
    for name in ("lagscope.js", "lagscope.css", "/plotly.", "async-graph"):
        assert sum(name in address for address in addresses) == 1
    for address in addresses:
        assert address.startswith("/team/")
        assert "immutable" in client.get(address).headers["Cache-Control"]


def test_the_rehearsal_has_the_opening_views_figures_and_no_way_to_plotlys_cloud(client):
    series, correlograms = json.loads(client.get("/team/_rehearsal").text)
    assert len(series["data"][0]["y"]) == 144
    bars = [trace["name"] for trace in correlograms["data"] if trace["type"] == "bar"]
    assert bars == ["ACF", "PACF", "IACF"]
    assert series["config"]["showSendToCloud"] is False
