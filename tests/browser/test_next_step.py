"""Following the adviser, with one button."""

import numpy as np
import pandas as pd
from statsmodels.datasets import nile

from tests.samples import arma
from tests.shared_data import shared_file

STRIP = "#next-step"
AIRLINE = "(0,1,1)(0,1,1)[12]"


def follow(page):
    """Press the next step until there is none. Gives the buttons pressed."""
    pressed = []
    while page.text(STRIP).startswith("Next step"):
        pressed.append(page.text(f"{STRIP} .primary"))
        assert len(pressed) == len(set(pressed)) <= 6
        page.click(f"{STRIP} .primary")
    return pressed


def upload(page, folder, table):
    file = folder / "series.csv"
    pd.DataFrame(table).to_csv(file, index=False)
    page.open()
    page.upload(file)


def test_raw_airline_is_taken_to_the_log_airline_model(page):
    page.open(data="airline")
    assert page.traces("Working series")[0]["y"][0] == 112
    steps = ["Take logs", "Take these differences", "Add the calendar effects", f"Fit {AIRLINE}"]
    assert follow(page) == steps
    assert page.text(STRIP).split("\n") == ["Good model", "Forecast it"]
    assert page.driver.switch_to.active_element.text == "Forecast it"
    assert page.find(STRIP).rect["y"] < page.find("#main").rect["y"]  # It takes no room.
    page.tab("Estimates")
    assert "−0.2266" in page.text()  # As in X-13.
    page.press("Share link")
    assert page.find("#share [data-link]").get_property("value") == page.link


def test_drug_sales_are_taken_to_passing_residuals(page):
    page.open()
    page.upload(shared_file("data/a10.csv"))
    assert follow(page)[0] == "Take logs"
    page.tab("Fit", "Residual checks")
    page.press("The other checks")
    assert "look like white noise" in page.text()


def test_the_nile_is_taken_to_its_shift(page, tmp_path):
    upload(page, tmp_path, nile.load_pandas().data.astype({"year": int}))
    assert follow(page) == ["Add the level shift", "Fit (0,0,0)"]
    assert page.params["event"] == "shift:1899"


def test_a_step_can_be_skipped_and_the_rest_taken_at_once(page):
    page.open(data="airline")
    page.press("Skip", STRIP)
    assert "Take these differences" in page.text(STRIP)
    page.choose("transform", "Log")
    page.press("Take all 3 steps", STRIP)
    assert page.text(STRIP).startswith("Good model")
    page.travel(-1)
    assert "model" not in page.params


def test_the_path_ends_at_the_squared_residuals_where_the_variance_changes(page, tmp_path):
    upload(page, tmp_path, {"y": arma([1], [1], 600) * np.tile(np.repeat([1, 2.5], 50), 6)})
    follow(page)
    assert "No ARIMA term mends that" in page.text()
    assert page.traces("ACF of the squared residuals")[1]["y"][0] > 0.08


def test_advice_is_asked_for_only_once_the_plots_are_drawn_and_does_not_move_them(page):
    page.open(data="airline")
    height = page.find(STRIP).size["height"]
    page.run("""window.asked = [];
        const plain = window.fetch;
        window.fetch = (address, options) => {
            const id = JSON.parse(options.body).inputs?.[0].id;
            asked.push([id, document.getElementById("panel-identify").ariaBusy]);
            return plain(address, options);
        };""")
    page.choose("diff", "1")
    later = [
        busy
        for name, busy in page.run("return asked")
        if name in ("request-interpretation", "request-next-step")
    ]
    assert len(later) >= 2
    assert set(later) == {"false"}
    page.open(data="airline", transform="none")
    assert "is split" in page.text(STRIP)
    assert page.find(STRIP).size["height"] == height


def test_a_zoom_outlasts_the_arrival_of_advice(page):
    page.open(data="airline")
    page.point_at("Correlograms", 2)
    page.run(
        "Plotly.relayout(arguments[0], {'xaxis.range[0]': 1, 'xaxis.range[1]': 9})",
        page.plot("Correlograms"),
    )
    page.run("Lagscope.redraw('next-step', 'interpretation')")
    page.settle()
    assert page.run("return arguments[0].layout.xaxis.range", page.plot("Correlograms")) == [1, 9]
