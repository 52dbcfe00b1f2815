"""Days that recur and columns that drive, from the next step to the forecast."""

import numpy as np
import pandas as pd

from tests.browser.test_inputs import upload
from tests.recurring_samples import days, four_columns, table


def test_dates_are_proposed_and_own_ones_typed(page, tmp_path):
    logs = days(3, 1, "2021-01-01")
    shared = ["2021-01-01", "2021-04-02", "2021-04-05", "2021-05-13", "2021-05-24"]
    upload(page, tmp_path, table(logs - 0.4 * logs.index.isin(pd.to_datetime(shared))))
    assert "no one place's fit clearly best" in page.text("#next-step")
    assert not page.all(
        "#next-step [data-country]"
    )  # The browser's own is not among those that tie.
    page.run(
        "document.querySelector('[data-country=DE]').dataset.country = navigator.language.slice(-2)"
    )
    assert [one.text for one in page.all("#next-step [data-country]")] == ["Use the DE holidays"]
    page.press("Allow for these days")
    assert "easter-2" in page.params["recurring"]
    page.tab("Fit", "Regressors and events")
    page.enter("recurring", "02-30")
    assert "February has no day 30" in page.control("recurring").text
    page.enter("recurring", "easter-2, fair=2021-05-13, 2021-05-24")
    assert page.params["recurring"] == ["easter-2", "fair=2021-05-13, 2021-05-24"]


def test_the_automatic_forecast_takes_a_column_and_gives_it_up(page, tmp_path):
    columns, driver = four_columns(4, driven=True)
    columns["y"][-6:] = np.nan
    upload(page, tmp_path, columns, column="y", tab="forecast")
    assert f"The future values of '{driver}' come from the file" in page.text()
    page.press("Do without regressors")
    assert "come from the file" not in page.text()


def test_the_column_that_follows_is_offered(page):
    page.open(data="gas_furnace", column="gas_rate", period=1)
    page.press("Model co2")
    page.press("Add gas_rate")
    assert (page.params["column"], page.params["transfer"]) == ("co2", "gas_rate:3,2,1")
