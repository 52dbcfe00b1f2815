"""Finding what moved a series, and by how much."""

import numpy as np
import pandas as pd
from selenium.webdriver import Keys

from tests.relation_samples import common_driver
from tests.samples import arma

AIRLINE = "(0,1,1)(0,1,1)[12]"


def upload(page, tmp_path, table, **settings):
    pd.DataFrame(table).to_csv(tmp_path / "table.csv", index=False)
    page.open()
    page.upload(tmp_path / "table.csv")
    page.open(data=page.params["data"], **settings)


def test_the_furnace_from_the_proposal_to_the_forecast(page):
    page.open(data="gas_furnace", column="co2", period=1, tab="inputs", model="(2,0,0)")
    page.press("Use this transfer function")
    assert page.params["transfer"] == "gas_rate:3,2,1"
    assert "lowered co2 by 3.17 in the end" in page.text()
    assert round(page.traces("Step response")[0]["y"][-1], 1) == -3.2
    page.enter("transfer", "5,0,0", key="gas_rate")
    assert "The residuals still follow 'gas_rate'" in page.text()
    page.tab("Forecast")
    assert "'gas_rate' is known for 5 of the 10 steps ahead" in page.text()
    page.press("Forecast them from their past")
    assert "The intervals allow for its errors" in page.text()
    page.tab("Fit", "Regressors and events")
    page.press("gas_rate ✕")
    assert not {"transfer", "regressor"} & page.params.keys()


def test_the_series_is_drawn_without_the_chosen_input(page):
    given = {"transform": "log", "model": AIRLINE, "regressor": ["log_petrol", "law"]}
    page.open(data="seatbelts", column="drivers", tab="inputs", **given)
    assert "'law' lowered drivers by 22%" in page.text()
    observed, without = page.traces("The series without an input")
    assert round(observed["y"][-1] / without["y"][-1], 2) == 0.78
    page.choose("effect", "log_petrol")
    assert "With 'log_petrol' held at its first value" in page.text()


def test_calendar_effects_are_proposed_where_they_are_set(page):
    page.open(data="airline", transform="log", model=AIRLINE, tab="inputs")
    page.press("Add the calendar effects", "[data-panel=calendar-advice]")
    assert page.params["calendar"] == ["weekday", "leap-year", "easter:1"]
    assert "A leap day raised passengers by 4.6%" in page.text()


def test_holidays_a_category_a_square_and_typed_future_values(page, tmp_path):
    days, x = pd.date_range("2022-01-01", periods=400), arma([1], [1], 400, 1)
    sky = np.random.default_rng(0).choice(["<b>sun", "rain"], 400, p=[0.7, 0.3])
    y = 50 + 3 * x**2 - 9 * (sky == "rain") - 30 * (days == "2022-11-24") + arma([1], [1], 400) / 99
    table = {"day": days, "y": y, "x": x, "sky": sky}
    upload(page, tmp_path, table, column="y", model="(0,0,0)", tab="inputs", regressor=["x", "sky"])
    page.choose("regressor_form", "With its square", key="x")
    page.enter("holidays", "Narnia")
    assert "no holiday calendar 'Narnia'" in page.control("holidays").text
    page.enter("holidays", "US")
    assert "Thanksgiving Day lowered y by 30.0" in page.text()
    assert "'rain' in sky, against '<b>sun', lowered y by 9.00" in page.text()
    page.tab("Forecast")
    keys = ["1", Keys.ENTER, "2", Keys.RIGHT, "<b>sun", Keys.UP, "rain", Keys.ENTER]
    page.click("[data-grid] input")
    page.driver.switch_to.active_element.send_keys(*keys)
    page.settle()
    assert "44.00" in page.text() and "62.00" in page.text()


def test_an_indirect_link_is_drawn_and_read(page, tmp_path):
    upload(page, tmp_path, common_driver(0), column="y", period=1, tab="relations")
    assert "between 'b' and 'y' is indirect: it runs through 'a'" in page.text()
    tallest = {x["name"]: max(map(abs, x["y"])) for x in page.traces("Links") if "and" in x["name"]}
    assert tallest["Cross: b and y"] > 0.5 > 0.2 > tallest["Inverse: b and y"]
    page.press("Find a delay")
    assert "Steps by which a leads" in page.text()
