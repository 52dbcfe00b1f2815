"""One edit to a result reaches the page, the report, the terminal and JSON."""

import json
from contextlib import closing

import pytest

from analytics.core.blocks import Facts, Field, Table
from analytics.fit_result import FitResult
from analytics.forecasting import Forecast
from app import create_app
from services.config import Config
from services.jobs.pool import LocalPool
from tests.components.test_slow_work import drawn_in_the_end

MODEL = "(0,1,1)(0,1,1)[12]"
PARAMS = {"data": "airline", "transform": "log", "model": MODEL}
ADDED = [
    Facts([[Field("Novelty", 1.23456, "novelty")]]),
    Table("Extras", [[Field("When", "<b>now", "when"), Field("", 7, "hidden")]], "extras"),
]


@pytest.mark.parametrize(
    ("result", "section", "panel", "command"),
    [
        (FitResult, "estimates", "estimates", "fit"),
        (FitResult, "checks", "check", "fit"),
        (Forecast, "account", "forecast", "forecast"),
    ],
)
def test_a_new_field_and_table_appear_everywhere(
    result,
    section,
    panel,
    command,
    lagscope,
    monkeypatch,
    tmp_path,
):
    before = getattr(result, section)
    monkeypatch.setattr(result, section, lambda *given: [*before(*given), *ADDED])
    monkeypatch.setattr(LocalPool, "wake", lambda pool: None)
    line = [command, "airline.csv", "--transform", "log", "--model", MODEL]
    server = create_app(Config(home=tmp_path)).server
    with closing(server.extensions["workspace"]):
        client = server.test_client()
        page = json.dumps(drawn_in_the_end(client, panel, PARAMS)[0])
        report = client.get("/export/report", query_string=PARAMS).text
    for shown in (page, lagscope(*line).out):
        assert all(text in shown for text in ("Novelty", "1.235", "When", "<b>now"))
    assert all(text in report for text in ("Novelty 1.235", "<th>When</th>", "&lt;b&gt;now"))
    record = lagscope(*line, "--json").json
    assert (record["novelty"], record["extras"]) == (1.23456, [{"when": "<b>now", "hidden": 7}])
