"""Which times the rows have, which column a number means, and when future values apply."""

import io

import numpy as np
import pandas as pd
import pytest

from lagscope import Caution, InputError, analyse
from services.examples import EXAMPLES
from tests.samples import arma

pytestmark = pytest.mark.filterwarnings("error", "ignore:The model's residuals fail")

AIRLINE = {"transform": "log", "model": "(0,1,1)(0,1,1)[12]"}
HOURS = pd.date_range("2000-06-05", periods=2016, freq="h")
DEMAND = pd.DataFrame({"time": HOURS.astype(str), "value": 100 + arma([1, -0.5], [1], 2016)})
VALUES = DEMAND.value.to_numpy()[:60]


@pytest.mark.parametrize("name", [None, "year", "time"])
@pytest.mark.parametrize("options", [{}, {"time": "time"}])
@pytest.mark.parametrize("rows", [336, 100])
def test_dates_as_text_win_over_an_index_of_numbers(rows, options, name):
    series = analyse(DEMAND.tail(rows).rename_axis(name), **options).series
    assert list(series.index) == list(HOURS[-rows:])
    assert list(series) == list(DEMAND.value[-rows:])


def test_a_column_of_years_wins_over_row_numbers():
    frame = pd.DataFrame({"year": range(1901, 1961), "y": VALUES}, range(1940, 2000))
    assert list(analyse(frame).series.index) == list(range(1901, 1961))


@pytest.mark.parametrize("label", ["time", "Time"])
def test_the_index_never_takes_a_columns_name(label):
    frame = pd.DataFrame({label: VALUES, "b": -VALUES}, HOURS[:60])
    assert list(analyse(frame, column="time").series) == list(VALUES)


@pytest.mark.parametrize(
    ("rows", "words", "extent"),
    [(336, "as row numbers", "336 points,"), (100, "as years", "100 years, 1916 to 2015")],
)
def test_numbers_that_may_be_years_are_a_guess_until_the_caller_says(rows, words, extent):
    series = DEMAND.value.tail(rows)
    with pytest.warns(Caution, match=rf"{words}.*rename_axis\('year'\).*time='none'"):
        assert extent in repr(analyse(series))
    assert f"{rows} years" in repr(analyse(series.rename_axis("year")))
    assert f"{rows} points" in repr(analyse(series, time="none"))
    assert f"{rows} months" in repr(analyse(series, first_date="1990-01"))


@pytest.mark.parametrize("order", [slice(None), slice(None, None, -1), np.arange(144) * 7 % 144])
@pytest.mark.parametrize(
    ("numbers", "name"),
    [
        (lambda at: at.year + (at.month - 1) / 12, "time"),
        (lambda at: at.year * 100 + at.month, None),
        (lambda at: at.year * 10_000 + at.month * 100 + 1, None),
    ],
)
def test_times_as_numbers_are_read_as_a_files(airline, numbers, name, order):
    series = airline.set_axis(numbers(airline.index).rename(name))
    analysis = analyse(series.iloc[order], **AIRLINE)
    assert list(analysis.fit().residuals.index) == list(series.index)
    forecast = analysis.forecast(2)["mean"]
    assert list(forecast.index.astype(str)) == ["1961-01-01", "1961-02-01"]
    assert list(forecast) == pytest.approx([450.42, 425.72], abs=0.01)


@pytest.mark.parametrize(
    ("index", "words"),
    [
        (np.arange(60)[::-1], "falls"),
        (-np.arange(60) / 4, "falls"),
        (pd.to_timedelta(np.arange(60)[::-1], "h"), "falls"),
        (np.arange(60) * 7 % 60, "is out of order"),
    ],
)
def test_other_numbers_out_of_order_are_a_caution(index, words):
    with pytest.warns(Caution, match=f"index {words}.*sort_index"):
        assert list(analyse(pd.Series(VALUES, index)).series) == list(VALUES)
    analyse(pd.Series(VALUES, index), time="none")


@pytest.fixture
def belts():
    frame = pd.read_csv(io.BytesIO(EXAMPLES["seatbelts"].content()), index_col=0, parse_dates=True)
    return frame, {"column": "drivers", "regressor": "kms", "model": "(1,0,0)"}


def dated(kind, *months):
    times, values = pd.to_datetime([f"1985-{month}-01" for month in months]), [1e4, 2e4]
    if kind in ("column", "text column"):
        return pd.DataFrame({"on": times if kind == "column" else times.astype(str), "kms": values})
    if kind == "mapping":
        return {"kms": dict(zip(times, values, strict=True))}
    index = {
        "dates": times,
        "month ends": times + pd.offsets.MonthEnd(),
        "periods": times.to_period("M"),
        "text": times.strftime("%Y-%m"),
        "packed": times.year * 100 + times.month,
        "decimal": times.year + (times.month - 1) / 12,
    }[kind]
    return pd.DataFrame({"kms": values}, index)


@pytest.mark.parametrize(
    "kind",
    [
        *("dates", "month ends", "periods", "text", "packed", "decimal"),
        *("column", "text column", "mapping"),
    ],
)
def test_dated_future_values_go_on_their_dates(belts, kind):
    analysis = analyse(belts[0], **belts[1])
    expected = analysis.forecast(future_values={"kms": [1e4, 2e4]})
    assert analysis.forecast(future_values=dated(kind, 1, 2)).equals(expected)
    with pytest.warns(Caution, match="no value at 1 of the 3 steps"):
        gapped = analysis.forecast(future_values=dated(kind, 1, 3))
    assert gapped.equals(analysis.forecast(future_values={"kms": [1e4, 1e4, 2e4]}))


def test_future_values_keep_their_dates_wherever_they_are_used(belts):
    frame, options = belts
    analysis = analyse(frame, future_values=dated("dates", 1, 2), **options)
    assert len(analysis.forecast()) == 2
    assert len(analysis.forecast(end="1983", future_values=frame[["kms"]].loc["1984"])) == 12
    assert len(analysis.forecast(future_values=pd.DataFrame({"kms": [1e4]}, [1900]))) == 1
    assert analysis.options["future_values"] == ["kms=1985-01..1985-02: 10000 20000"]
    early = analysis.forecast(12, end="1983")
    assert early.equals(analysis.forecast(12, end="1983", future_values=None))
    with pytest.raises(InputError, match="1985-01-01, which is not a step of its own") as caught:
        analysis.forecast(future_values=dated("dates", 1, 1))
    assert caught.value.option == "future_values"
    with pytest.raises(InputError, match="the series has none"):
        analysis.forecast(time="none", future_values=dated("dates", 1, 2))
    with pytest.raises(InputError, match="'1985-01' is not a point in this series"):
        analysis.forecast(time="none")


@pytest.mark.parametrize(
    "index",
    [
        pd.date_range("2021-10-28 14:00", periods=63, freq="h", tz="Europe/Zurich"),
        pd.bdate_range("2021-01-01", periods=63),
        pd.date_range("2021-01-01", periods=63, freq="W-WED"),
        pd.period_range("2001", periods=63, freq="Q-MAR"),
        pd.Index(range(1901, 1964), name="year"),
    ],
)
def test_future_values_at_any_step(index):
    x = pd.Series(np.sin(np.arange(63.0)), index)
    frame = pd.DataFrame({"y": VALUES, "x": x.iloc[:60]})
    analysis = analyse(frame, column="y", regressor="x", model="(1,0,0)", interval="estimated")
    assert list(analysis.forecast(future_values={"x": x.iloc[60:]}).index) == list(index[60:])
    with pytest.warns(Caution, match="no value at 1 of the 3 steps"):
        assert len(analysis.forecast(future_values={"x": x.iloc[61:]})) == 3


@pytest.mark.parametrize(
    "options",
    [{"column": 2}, {"time": 1}, {"regressor": 3}, {"transfer": "3:1,0,0"}, {"where": {3: 1}}],
)
def test_a_number_is_a_label_and_never_a_position(options):
    frame = pd.DataFrame({"a": VALUES, "b": -VALUES}, HOURS[:60])
    with pytest.raises(InputError, match=r"by label.*'a', 'b'") as caught:
        analyse(frame, **{"column": "a"} | options)
    assert caught.value.option == next(iter(options))
    assert list(analyse(frame.set_axis([2, 1], axis=1), column=1).series) == list(-VALUES)


def test_results_are_on_a_column_of_dates_and_line_up_once_it_is_the_index(airline):
    frame = airline.reset_index()
    residuals = analyse(frame).fit("(0,0,0)").residuals
    joined = frame.set_index("month").assign(r=residuals)
    assert list(joined.r) == pytest.approx(list(airline - airline.mean()))


@pytest.mark.parametrize("step", [1, 100, 1500])
def test_steps_finer_than_a_microsecond(step):
    series = pd.Series(VALUES, pd.date_range("2020", periods=60, freq=f"{step}ns"))
    with pytest.raises(InputError, match=f"{step:,} ns apart.*microsecond.*time='none'"):
        analyse(series)
    assert list(analyse(series, time="none").series) == list(VALUES)


def test_a_guess_that_ends_in_an_error_is_still_told():
    with pytest.warns(Caution, match="read as years.*time='none'"), pytest.raises(InputError):
        analyse(pd.Series(VALUES, 1900 + np.arange(60) / 100))
