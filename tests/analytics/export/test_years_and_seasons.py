"""The tables of totals and of changes, and the series less its season."""

import io

import numpy as np
import pandas as pd
from pytest import approx
from statsmodels.tsa.seasonal import STL

from analytics.export.tables import TABLES, as_csv
from analytics.forecasting import forecast_of
from tests.analytics.analyses import analyse, of_values
from tests.samples import example

AIRLINE = {"model": "(0,1,1)(0,1,1)[12]", "transform": "log"}


def downloaded(kind, analysis):
    return pd.read_csv(io.StringIO("".join(as_csv(TABLES[kind](analysis)))))


def test_the_totals_have_their_known_part_and_their_change():
    analysis = analyse("airline", **AIRLINE, end="1960-04", horizon=10, total_by="year")
    table, year = downloaded("totals", analysis), forecast_of(analysis).record()["totals"][0]
    assert list(table.span) == ["1960", "1961 in part", "All 10 steps"]
    assert list(table.known) == [example("airline")[-12:-8].sum(), 0, 0]
    assert list(table.loc[0, ["mean", "lower_95", "upper_95"]]) == approx(
        list(year["with_observed"].values())
    )
    assert table.yearly_change_percent_upper_95[0] == approx(year["change_percent"]["upper"])


def test_the_forecasts_name_their_line_and_the_units_of_their_errors():
    table = downloaded("forecasts", analyse("airline", **AIRLINE, horizon=12))
    assert set(table.se_units) == {"log"}
    assert list(table.yearly_change) == approx(table["median"] - example("airline")[-12:])
    plain = downloaded("forecasts", of_values(example("airline"), model="(0,1,0)"))
    assert (list(plain)[-2:], plain.se_units[0]) == (["se", "se_units"], "original")


def test_the_series_less_its_season_is_in_its_own_units():
    passengers = example("airline")
    season = STL(np.log(passengers), period=12, seasonal=11, seasonal_deg=0).fit().seasonal
    table = downloaded("series", analyse("airline", transform="log", leave_out=["1955-07"]))
    assert table.columns[-1].endswith("less its season by STL")
    assert list(table.iloc[:, -1]) == approx(passengers / np.exp(season), rel=0.01)
    assert downloaded("series", of_values(passengers)).shape == (144, 2)
