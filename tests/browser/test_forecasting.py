import numpy as np
import pandas as pd
import pytest
from statsmodels.datasets import nile

from tests.browser.test_main_job import AIRLINE, drawn
from tests.browser.test_reading import upload
from tests.samples import arma
from tests.shared_data import ROOT

HOSTILE = ["<a href=x>", "=1+1", "%{x}", '"); quit("']


def test_a_forecast_and_its_backtest(page):
    page.open(data="airline", transform="log", model=AIRLINE, tab="forecast")
    assert drawn(page, "Median", "Forecast")[0] == pytest.approx(np.exp(6.11018), rel=1e-4)
    assert "1961-01" in page.text()
    page.press("Line, intervals")
    page.choose("point", "Mean")
    assert "the mean forecast" in page.find(".view-forecast h2 .term").get_attribute("data-help")
    page.press("Forecast automatically")
    assert "What was chosen" in page.text()
    page.tab("Backtest")
    page.enter("origins", 3)
    page.press("Run the backtest")
    page.wait_for_text("Seasonal naive")
    assert "3 origins" in page.text()
    assert "MAPE" in page.text()
    sentence = page.find(".view-backtest .card p").text.removeprefix("Automatic: ")
    page.tab("Forecast", "Forecast")
    page.wait_for_text(sentence, ".track-record")
    page.press("Backtest it")
    page.press(f"Forecast with {AIRLINE} on logs")  # It was fitted on the way here.
    assert (page.params["model"], page.params["tab"]) == (AIRLINE, "forecast")
    page.wait_for_text("forecasts up to a year ahead were off by", ".track-record")


def test_models_are_added_to_a_backtest_and_removed(page):
    given = {"column": "co2", "model": "(1,0,0)", "tried": "(0,0,1);regressor=gas_rate"}
    page.open(data="gas_furnace", tab="backtest", **given)
    assert "Regressors after an origin" in page.text()
    page.enter("another_model", "(2,0")
    assert page.all('[data-control="another_model"] .problem')
    page.enter("another_model", "(2,0,0)")
    page.press("Add")
    page.click('[aria-label^="Remove (0,0,1)"]')
    assert (page.params["model"], page.params["tried"]) == ("(1,0,0)", "(2,0,0)")
    assert "Regressors after an origin" not in page.text()


def test_what_is_set_aside_is_marked_and_put_back(page):
    page.open()
    page.upload(ROOT / "tests/data/situations/last_value_outlier.csv")
    page.tab("Forecast")
    assert "Left out" in [trace["name"] for trace in page.traces("Forecast")]
    assert drawn(page, "Median", "Forecast")[0] == pytest.approx(417, rel=0.03)
    page.press("Put back")
    assert "kept in" in page.text()
    assert drawn(page, "Median", "Forecast")[0] < 350


def test_held_out_values_totals_and_the_download(page):
    page.open(data="airline", transform="log", model=AIRLINE, end="1959", tab="forecast")
    assert drawn(page, "Held out", "Forecast")[0] == 417
    assert "holds out 12 later values" in page.text()
    page.choose("total_by", "Quarter")
    assert "1960Q3" in page.text()
    page.click('a[href*="export/forecasts"]')
    assert pd.read_csv(page.downloaded("*forecasts.csv")).actual[0] == 417
    page.choose("year_starts", "February")
    page.click('a[href*="export/totals"]')
    assert pd.read_csv(page.downloaded("*totals.csv")).span[0] == "1959-11 to 1960-01"


def test_a_backtest_can_be_cancelled_and_leaves_the_page_usable(page):
    page.open(data="co2", tab="backtest", origins=100)
    page.press("Run the backtest")
    page.wait_for_text("done", ".job-words")
    page.tab("Identify")
    assert page.all(".js-plotly-plot")
    page.tab("Forecast", "Backtest")
    page.press("Cancel", ".job")
    page.wait_for_text("Cancelled")
    page.press("Run the backtest")
    page.wait_for_text("done", ".job-words")
    page.enter("origins", 99)
    page.enter("origins", 100)
    assert page.all(".view-backtest .job[data-phase=idle]")  # The superseded one was dropped.


def test_events_are_proposed_and_clicked(page, tmp_path):
    upload(page, tmp_path, nile.load_pandas().data.astype(int).to_csv(index=False))
    page.tab("Fit", "Regressors and events")
    page.enter("model", "(1,0,0)")
    page.press("Look for events")
    page.click('[aria-label="Add Level shift at 1899"]')
    assert "The level shift at 1899 lowered volume by" in page.text()
    page.point_at("Series and events", "1913-01-01", 456, click=True)
    assert "The pulse at 1913" in page.text()


def test_the_cross_correlogram_finds_a_lag(page, tmp_path):
    price = arma([1, -0.6], [1], 203, 1)
    table = pd.DataFrame({"sales": 2 * price[:-3] + arma([1], [1], 200), "price": price[3:]})
    upload(page, tmp_path, table.to_csv(index=False))
    page.tab("Fit", "Regressors and events")
    assert "'price' acts after 3 steps" in page.text()
    page.point_at("Cross-correlogram", 3, 0.3, click=True)
    assert page.params["regressor_lag"] == "price:3"
    assert "3 steps later" in page.text()
    page.tab("Forecast")
    page.enter("model", "(0,0,0)")
    page.choose("future", "The last value")
    assert "held at its last value" in page.text()


@pytest.mark.parametrize("name", HOSTILE)
def test_exports_and_a_hostile_name(page, tmp_path, name):
    upload(page, tmp_path, pd.DataFrame({name: 9 + arma([1, -0.5], [1], 80)}).to_csv(index=False))
    page.tab("Forecast")
    page.enter("model", "(1,0,0)")
    assert page.text(".ytitle") == name
    assert not page.all(".graph a")
    for kind in ("png", "svg"):
        page.run("arguments[0].click()", page.find(f".tool-{kind}"))
        assert page.downloaded(f"forecast.{kind}").stat().st_size > 5000
    page.tab("Export")
    page.press("Forecasts", "main")
    assert len(pd.read_csv(page.downloaded("*-forecasts.csv"))) == 10
    page.press("Save the report")
    report = page.downloaded("*-report.html")
    page.driver.get(report.as_uri())
    page.wait(lambda: len(page.all(".js-plotly-plot")) == len(page.all(".plot")) > 8)
    assert page.text("h1") == name
    assert not page.all("a")
    assert page.run("return performance.getEntriesByType('resource')") == []
