import numpy as np
import pandas as pd
import pytest

from tests.browser.test_main_job import drawn
from tests.browser.test_reading import upload
from tests.samples import arma, example

PLOT = "Fitted against observed"
OVERFLOW = "return arguments[0].scrollWidth - arguments[0].clientWidth"


def test_drift_is_named_and_its_predictions_are_drawn(page):
    page.open(data="airline", transform="log", model="(0,1,0)", tab="fit")
    page.choose("constant", "Yes")
    assert "(0,1,0) with drift" in page.text("h2")
    assert page.text(".coefficients tbody th") == "drift"
    y = example("airline")
    assert drawn(page, "Observed", PLOT) == pytest.approx(y)
    assert drawn(page, "Fitted", PLOT)[1:] == pytest.approx(y[:-1] * (y[-1] / y[0]) ** (1 / 143))
    page.press("Method and fixed")
    assert page.control("fix", "mean").text == "drift"
    page.enter("fix", 0.5, key="mean")
    assert page.params["fix"] == "mean=0.5"
    page.press("Recent", "#header")
    page.wait_for_text("(0,1,0) with drift, on logs", "dialog")


@pytest.mark.parametrize(
    ("tab", "listing", "words"),
    [("fit", ".coefficients", "(weak)"), ("inputs", ".effects", "rise of")],
)
def test_long_names_and_large_numbers_fit_their_card(page, tmp_path, tab, listing, words):
    name = "advertising_spend_in_the_northern_region"
    table = pd.DataFrame({"y": 4e7 * arma([1, -0.5], [1], 80), name: arma([1], [1], 80, 1) / 5})
    upload(page, tmp_path, table.to_csv(index=False))
    inputs = {"regressor": name, "event": ["pulse:9", "pulse:19", "shift:40"]}
    page.open(data=page.params["data"], column="y", model="(1,0,0)", tab=tab, **inputs)
    if tab == "inputs":
        page.press("All 4 effects")
    assert words in page.text(listing)
    assert page.run(OVERFLOW, page.find(f"{listing} .table")) == 0


def test_zooming_refills_both_lines_of_a_long_series(page, tmp_path):
    y = arma([1], [1], 20_000).cumsum()
    upload(page, tmp_path, pd.DataFrame({"y": y}).to_csv(index=False))
    page.open(data=page.params["data"], period=1, model="(0,1,0)", tab="fit")
    assert max(len(trace["x"]) for trace in page.traces(PLOT)) <= 4000
    page.point_at(PLOT, 10_000, y[9_999])
    zoom = "Plotly.relayout(arguments[0], {'xaxis.range[0]': 5001, 'xaxis.range[1]': 5100})"
    page.run(zoom, page.plot(PLOT))
    wanted = range(5001, 5101)
    page.wait(lambda: all(set(wanted) <= set(trace["x"]) for trace in page.traces(PLOT)))
    observed, fitted = (dict(zip(t["x"], t["y"], strict=True)) for t in page.traces(PLOT))
    np.testing.assert_allclose([observed[at] for at in wanted], y[5000:5100])
    np.testing.assert_allclose([fitted[at] for at in wanted], y[4999:5099])
