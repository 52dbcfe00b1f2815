"""Every panel is drawn once, by the request that the page would send, without a browser."""

import json
from contextlib import closing

import pytest

from analytics.core.findings import FollowUp
from app import create_app
from components import slow_work
from components.kit.layout import as_json
from components.kit.text import TABS, button
from components.shell import PARTS
from components.views import VIEWS
from services.config import Config
from services.examples import EXAMPLES
from services.jobs.pool import LocalPool
from services.jobs.running import run
from tests.client import panel_request

PANELS = {part.name: part for part in PARTS if hasattr(part, "name")}
SETTINGS = {
    "column": "passengers",
    "transform": "boxcox",
    "diff": "1",
    "seasonal_diff": "1",
    "model": "(0,1,1)(0,1,1)[12]",
    "regressor": ["fares"],
    "event": ["pulse:1960-03"],
    "compare": ["(1,1,0)", "(0,1,1)"],
    "lags": "125",
    "lag": "12",
    "pick": ["3"],
    "origins": "2",
    "guide": "airline",
    "lab_model": "(2,0,0)(0,0,1)[4]",
}
SPEAKS_ONLY_OF = {
    "unreadable-model": {"model": "(0,1,1)(0,1"},
    "unlisted": {"model": "(0,1,1)", "fix": [f"ma1{' ' * 400}=0.5"] * 50},
    "pin": {"future_values": ["fares=1 2"]},
    "note": {"note": "See March."},
    "consequences": {"was": ["transform=log"]},
    "automatic-consequences": {"model": "", "was": ["horizon=3"]},
    "news": {"earlier": ["data=airline", "model=(0,1,1)"]},
}


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    server = create_app(Config(home=tmp_path_factory.mktemp("home"))).server
    with closing(server.extensions["workspace"]):
        yield server


@pytest.fixture(scope="module")
def client(server):
    return server.test_client()


@pytest.fixture(scope="module")
def params(client):
    """An analysis that gives every panel something to say. One cell of its file is not a number."""
    head, *rows = EXAMPLES["airline"].content().decode().split()
    rows[50] = rows[50].partition(",")[0] + ",strike"
    table = [f"{head},fares", *(f"{row},{at * at % 17}" for at, row in enumerate(rows))]
    params = client.post("/upload?name=a.csv", data="\n".join(table)).json["params"] | SETTINGS
    client.post("/_recent", json={"command": "visit", "params": params})
    return params


def draw(client, name, params):
    needs = next(
        props["data-needs"].split()
        for props in props_in(as_json(PANELS[name].layout()))
        if "data-needs" in props
    )
    request = panel_request(name, {key: params[key] for key in needs if key in params})
    answer = client.post("/_dash-update-component", json=request).json
    return answer["response"][f"panel-{name}"]["children"]


def props_in(tree):
    """The properties of every component in a drawing."""
    if isinstance(tree, list):
        return [props for child in tree for props in props_in(child)]
    if isinstance(tree, dict):
        return [tree["props"], *props_in(tree["props"].get("children"))]
    return []


@pytest.mark.parametrize("name", PANELS)
def test_a_panel_is_drawn(server, client, params, name, monkeypatch):
    monkeypatch.setattr(LocalPool, "wake", lambda pool: None)
    workspace, params = server.extensions["workspace"], params | SPEAKS_ONLY_OF.get(name, {})
    for props in props_in(draw(client, name, params)):
        if job := props.get("data-job"):
            client.post("/_job", json={"command": "start", **json.loads(job)})
    while claimed := workspace.store.jobs.claim():
        run(workspace, claimed, slow_work.do)

    drawn = props_in(draw(client, name, params))
    assert drawn
    assert [one for one in drawn if one.get("className") in ("fault", "problem", "job")] == []


def test_no_panel_with_a_callback_is_missed(server, client):
    outputs = " ".join(callback["output"] for callback in client.get("/_dash-dependencies").json)
    assert outputs.count(".data-answered") == len(PANELS)


@pytest.mark.parametrize("task", TABS)
def test_a_follow_up_leads_to_a_view(task):
    changes = json.loads(getattr(button(FollowUp("Go", {"diff": 1}, task)), "data-set"))
    assert changes["diff"] == 1
    assert changes["tab"] in [view.name for view in VIEWS]


@pytest.mark.parametrize(
    ("changes", "words"),
    [({}, "without its 2 regressors"), ({"model": "(0,1"}, "It cannot be fitted.")],
)
def test_the_lab_says_what_it_cannot_take_from_the_fit(client, params, changes, words):
    assert words in json.dumps(draw(client, "lab-fitted", params | changes))
