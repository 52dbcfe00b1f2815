"""A second period: its controls, and the windows on its correlograms."""

import pandas as pd
import pytest

from tests.samples import hourly

MODEL = "(1,0,1)(1,0,1)[24](0,1,1)[168]"


@pytest.fixture
def load(page, tmp_path):
    pd.DataFrame(hourly()).to_csv(tmp_path / "load.csv", index=False)
    page.waits_for_advice = False
    page.open()
    page.upload(tmp_path / "load.csv")
    return page


def seasons(page):
    return [page.params.get(name) for name in ("model", "second_period", "second_seasonal_diff")]


def test_the_model_and_the_second_period_stay_in_step(load):
    load.tab("Fit")
    assert not load.all('[data-control="second_seasonal_diff"]')
    load.enter("model", MODEL)
    assert seasons(load) == [MODEL, "168", "1"]
    load.choose("second_seasonal_diff", "0")
    load.enter("second_period", 48)
    assert seasons(load) == ["(1,0,1)(1,0,1)[24](0,0,1)[48]", "48", "0"]
    load.choose("second_seasonal_diff", "1")
    load.enter("second_period", "")
    assert seasons(load) == ["(1,0,1)(1,0,1)[24]", None, None]
    assert not load.all("[data-problem]")


def test_no_period_takes_the_second_and_both_differences_with_it(load):
    load.enter("second_period", 168)
    load.choose("seasonal_diff", "1")
    load.choose("second_seasonal_diff", "1")
    assert "1,152 points" in load.text()
    load.enter("period", 1)
    assert "1,344 points" in load.text()
    assert not load.all('[data-control^="second_"], [data-problem]')


@pytest.mark.parametrize("given", [{}, {"diff": 0}, {"period": 24}])
def test_a_link_without_the_second_period_opens_its_model(load, given):
    load.open(data=load.params["data"], tab="fit", model=MODEL, **given)
    assert load.params["model"] == MODEL
    assert "sma1_168" in load.text()
    load.choose("diff", "1")
    assert seasons(load) == ["(1,1,1)(1,0,1)[24](0,1,1)[168]", "168", "1"]


def test_windows_give_true_lags(load):
    def drawn():
        return next(trace["x"] for trace in load.traces("Correlograms") if trace["name"] == "PACF")

    assert not load.all('[data-control="lag_view"]')
    load.enter("second_period", 168)
    assert drawn()[8:12] == [9, 10, 21, 22]
    assert "zero beyond a = 338" in load.plot("Correlograms").text
    load.point_at("Correlograms", 168, 0.1)
    load.wait_for_text("Lag 168", ".hoverlayer")

    zoom = "Plotly.relayout(arguments[0], {'xaxis.range[0]': 35, 'xaxis.range[1]': 60})"
    load.run(zoom, load.plot("Correlograms"))
    load.find(".graph.zoomed")
    load.point_at("Correlograms", 169, 0.1, click=True)
    assert load.wait(lambda: load.params.get("lag")) == "169"
    load.settle()

    table = '.graph[aria-label="Correlograms"] .tool-table'
    load.run("document.querySelector(arguments[0]).click()", table)
    assert [int(cell.text) for cell in load.all(".graph-table tbody th")] == drawn()
    load.press("Close", ".graph-table")
    load.choose("lag_view", "All")
    assert drawn() == list(range(1, 340))


def test_the_correlograms_show_what_the_inputs_leave(page):
    page.open(data="airline", diff=1)
    page.press("More options")
    assert not page.all('[data-control="correlate"]')
    itself = page.traces("Correlograms")
    page.open(data="airline", diff=1, fourier="12:4")
    assert "passengers, less its inputs" in page.text()
    assert page.traces("Correlograms") != itself
    page.press("More options")
    page.choose("correlate", "Series")
    assert page.traces("Correlograms") == itself
