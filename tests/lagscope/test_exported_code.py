"""The Export tab's code, run beside the file that the tab offers, gives the page's numbers."""

import json
from urllib.parse import unquote

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from analytics.forecasting import forecast_of
from analytics.settings import Settings
from app import create_app
from services.sharing import portable, receive
from tests.client import panel_request
from tests.samples import arma

pytestmark = pytest.mark.filterwarnings("ignore::lagscope.Caution")

AWKWARD = "\"); quit() # it's \\ é"
X = arma([1, -0.5], [1], 400, 1)
DAYS = pd.DataFrame(
    {
        "day": pd.date_range("2022-01-01", periods=400),
        "y": 20 + 2 * X + arma([1], [1], 400),
        AWKWARD: X,
    }
)
GERMAN = DAYS.to_csv(index=False, sep=";", decimal=",", date_format="%d.%m.%y").encode("cp1252")
IN_STEP = {"diff": 1, "seasonal_diff": 1, "model": "(0,1,1)(0,1,1)[12]"}
# An example, or a file's name and content; and the settings.
CASES = {
    "example": ("airline", {"transform": "log", "level": 90, "point": "mean", **IN_STEP}),
    "automatic": ("airline", {"transform": "log", "diff": 1, "calendar": "none", "horizon": 3}),
    "three factors": (
        "airline",
        {"model": "ar[1] ar[3] ar[12] diff[1]", "diff": 1, "method": "css"},
    ),
    "out of step": ("airline", {"model": "(0,1,1)(0,1,1)[6]", "diff": 2}),
    "transfer": (
        "gas_furnace",
        {"column": "co2", "model": "(2,0,0)", "transfer": "gas_rate:3,2,1", "event": "decay:199"},
    ),
    "two periods": (
        ("Pasted data", DAYS[["day", "y"]].to_csv(index=False, sep="\t").encode()),
        {"model": "(1,0,0)(0,1,1)[7](1,0,0)[28]", "seasonal_diff": 1, "second_period": 28},
    ),
    "reading options and holidays": (
        (f"-{AWKWARD.replace(chr(92), '')}.csv", GERMAN),
        {"column": "y", "encoding": "cp1252", "date_order": "dmy", "century": 20, "end": "2022-12"}
        | {"regressor": AWKWARD, "holidays": "US", "holiday_effects": "shared", "constant": True}
        | {"model": "(1,0,0)", "fix": "ar1=0.1", "event": "pulse:2022-03-01"},
    ),
}


def code_in(component):
    if isinstance(component, dict) and component.get("aria-label") == "Lagscope code":
        return component["children"]
    parts = component.values() if isinstance(component, dict) else component
    return (
        next(filter(None, map(code_in, parts)), None)
        if isinstance(component, dict | list)
        else None
    )


@pytest.fixture
def server():
    server = create_app().server
    yield server
    server.extensions["workspace"].close()


@pytest.mark.parametrize(
    ("case", "carried"),
    [
        *((case, False) for case in CASES),
        ("transfer", True),
        ("reading options and holidays", True),
    ],
)
def test_the_code_reproduces_the_page(server, case, carried, tmp_path, monkeypatch, capsys):
    (data, options), workspace, client = (
        CASES[case],
        server.extensions["workspace"],
        server.test_client(),
    )
    settings = Settings.from_params(options)
    if isinstance(data, str):
        params = settings.changed({"data": data}).to_params()
    else:
        params = workspace.add(data[1], data[0], settings)
    if carried:
        link = portable.pack(workspace, Settings.from_params(params))
        params = receive(workspace, link.encode(), "link")
    answer = client.post("/_dash-update-component", json=panel_request("files", params))
    code = code_in(json.loads(answer.data))
    file = client.get("/export/original", query_string={"data": params["data"]})
    monkeypatch.chdir(tmp_path)
    (tmp_path / unquote(file.headers["Content-Disposition"].partition("''")[2])).write_bytes(
        file.data
    )

    names = {}
    exec(code, names)
    analysis, page = names["analysis"], workspace.analysis(Settings.from_params(params))
    assert "upper" in capsys.readouterr().out
    assert_array_equal(analysis.correlograms().pacf, page.correlograms.pacf)
    forecast = forecast_of(page)
    assert_array_equal(analysis.forecast(), np.c_[forecast.line.values, *forecast.interval()])
    if "model" in options:
        assert dict(analysis.fit().coefficients) == page.fit.coefficients
    assert ("diff=" in code) == (case in ("automatic", "out of step"))


def test_an_error_leaves_no_empty_card(server):
    params = {"data": "airline", "model": "(0,1,1)(0,1,1)[200]"}
    answer = server.test_client().post(
        "/_dash-update-component", json=panel_request("scripts", params)
    )
    assert answer.text.count('"data-problem"') == 1
    assert "In R" not in answer.text
