"""Panels, fiscal periods and custom calendars in memory, and results that overflow."""

import numpy as np
import pandas as pd
import pytest
from pandas.tseries.holiday import USFederalHolidayCalendar

from lagscope import Caution, InputError, analyse
from tests.shared_data import DATA

pytestmark = pytest.mark.filterwarnings("ignore::lagscope.Caution", "error::RuntimeWarning")

PANEL = pd.read_csv(DATA / "faults/panel_where.csv", parse_dates=["Quarter"])
FISCAL = pd.read_csv(DATA / "faults/fiscal_quarters.csv")
NOISE = np.random.default_rng(0).normal(size=600)
YEAR_ENDS = ["MAR", "JUN", "NOV", "JAN"]


def fiscal(month):
    return pd.Series(FISCAL.revenue.array, pd.PeriodIndex(FISCAL.fiscal_quarter, freq=f"Q-{month}"))


@pytest.mark.parametrize("index", [[], ["Quarter"], ["Region", "Quarter"]])
@pytest.mark.parametrize("order", ["Quarter", "Region"])
def test_where_gives_the_one_series_rows(order, index):
    frame = PANEL.sort_values(order, kind="stable")
    analysis = analyse(frame.set_index(index) if index else frame, where={"Region": "south"})
    south = PANEL[PANEL.Region == "south"].set_index("Quarter").iloc[:, -1]
    assert analysis.series.to_dict() == south.to_dict() and len(analysis.series) == 40
    assert analysis.fit("(1,0,0)").residuals.index.equals(south.index)


@pytest.mark.parametrize("month", YEAR_ENDS)
def test_text_and_names_follow_a_fiscal_index(month):
    series = fiscal(month)
    for when in ("2015Q2", series.index[21]):
        effects = analyse(series, event={"pulse": when}).fit("(1,0,0)").effects
        assert effects.estimate["pulse_2015Q2"] == pytest.approx(20, abs=3)
    cut = analyse(series, start="2012Q2", end="2019Q4").series
    assert cut.index.equals(series.index[9:40])
    totals = analyse(series, model="(1,0,0)").forecast(8, total_by="year").attrs["totals"]
    assert [(one["name"], one["steps"]) for one in totals] == [("2022", 4), ("2023", 4)]
    years = analyse(series, frequency="yearly", aggregate="sum").series
    assert list(years) == pytest.approx(list(series.groupby(series.index.qyear).sum()))


@pytest.mark.parametrize("month", YEAR_ENDS)
def test_calendar_regressors_count_a_fiscal_quarters_own_days(month):
    quarters = fiscal(month).index
    first, after = (one.start_time.to_numpy("M8[D]") for one in (quarters, quarters + 1))
    contrast = 3.5 * np.busday_count(first, after) - 2.5 * (after - first).astype(int)
    series = pd.Series(7 * contrast + NOISE[:48] / 100, quarters)
    fit = analyse(series, calendar="weekday").fit("(0,0,0)")
    assert fit.coefficients["weekday"] == pytest.approx(7, abs=0.01)


def test_fiscal_years_as_periods():
    series = pd.Series(NOISE[:30], pd.period_range("1990", periods=30, freq="Y-JUN"))
    assert analyse(series, end="2010").series.index[-1] == series.index[20]


@pytest.mark.parametrize(
    "calendar",
    [
        {"calendar": USFederalHolidayCalendar()},
        {"holidays": ["2023-12-27"]},
        {"holidays": ["2023-05-03", "2023-12-27"], "weekmask": "Sun Mon Tue Wed Thu"},
    ],
)
@pytest.mark.parametrize("model", [None, "(0,1,0)"])
def test_a_forecast_skips_the_holidays_of_custom_business_days(model, calendar):
    days = pd.date_range("2022-01-03", "2024-02-01", freq=pd.offsets.CustomBusinessDay(**calendar))
    past = days[days <= "2023-12-20"]
    forecast = analyse(pd.Series(100 + NOISE[: len(past)].cumsum(), past), model=model).forecast(20)
    assert forecast.index.equals(days[len(past) :][:20])


def test_dates_to_skip_must_be_dates_of_a_daily_series(airline):
    with pytest.raises(InputError, match="dates such as 2025-12-24"):
        analyse(airline, closed_on="Christmas")
    with pytest.raises(InputError, match="this series has monthly steps"):
        analyse(airline, closed_on="1961-01-01").forecast()


def test_days_summed_from_a_zoned_series_are_those_of_pandas():
    hours = pd.date_range("2023-03-20", "2023-04-09 23:00", freq="h", tz="Europe/Berlin")
    series = pd.Series(NOISE[: len(hours)], hours)
    days = analyse(series, frequency="daily", aggregate="sum").series
    pd.testing.assert_series_equal(days, series.resample("D").sum(), check_names=False)


@pytest.mark.parametrize(
    ("options", "remedy"),
    [
        ({"transform": "log", "model": "(0,2,0)"}, "shorter horizon or fewer differences"),
        ({"transform": "log", "model": "(0,2,0)", "point": "mean"}, "horizon or the median"),
        ({"transform": "reciprocal", "model": "(0,2,0)"}, "bounded range"),
    ],
)
def test_a_forecast_that_does_not_exist_is_blank(options, remedy):
    runaway = np.exp(np.cumsum(np.cumsum(NOISE[:60] / 100 + 0.02)))
    with pytest.warns(Caution, match=f"does not exist.*{remedy}"):
        forecast = analyse(runaway, **options).forecast(2000)
    assert forecast[["mean", "upper"]].iloc[-1].isna().all()
    assert not np.isinf(forecast[["mean", "lower"]]).any(axis=None)
    assert options["transform"] != "log" or "the log" not in " ".join(forecast.attrs["notes"])


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"event": [f"pulse:{at}" for at in range(1, 50)]}, "40 times at most, and was given 49"),
        ({"column": "x" * 600}, "500 characters at most, and has 600"),
    ],
)
def test_a_limit_is_refused_in_plain_words(options, words):
    with pytest.raises(InputError, match=words):
        analyse(NOISE, **options)
