"""Recurring days and the file's other columns, from Python."""

import numpy as np
import pandas as pd
from pytest import approx

import lagscope
from tests.recurring_samples import four_columns
from tests.shared_data import DATA


def test_own_dates_are_given_as_a_dictionary_of_times():
    sales = pd.read_csv(DATA / "recurring/black_friday.csv", index_col=0, parse_dates=True).sales
    dates = pd.to_datetime(["2020-11-27", "2021-11-26", "2022-11-25", "2023-11-24"])
    analysis = lagscope.analyse(sales, transform="log", fourier="7:3", recurring={"sale": dates})
    assert analysis.forecast(30, model="(0,0,0)")["mean"]["2023-11-24"] == approx(4800, abs=300)


def test_a_frames_driver_is_proposed_and_taken_once_its_future_is_there():
    table, driver = four_columns(4, driven=True)
    frame = pd.DataFrame(table).set_index("month")
    assert lagscope.analyse(frame, column="y").advise().analysis.fit().effects.index[0][0] == driver
    frame.iloc[-6:, 0] = np.nan
    forecast = lagscope.analyse(frame, column="y").forecast()
    assert list(forecast.index[:6]) == list(frame.index[-6:])
    assert len(forecast) == 6 + forecast.attrs["assumptions"][0]["delay"]
    assert forecast.attrs["options"][forecast.attrs["options"].index("--regressor") + 1] == driver
