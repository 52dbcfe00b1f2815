"""Data of every usual kind goes in unchanged, and results come back on its index."""

import datetime
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from dateutil.tz import gettz

import lagscope
from tests.samples import arma

pytestmark = pytest.mark.filterwarnings("error", "ignore:The model's residuals fail")

N, AHEAD, ZURICH = 120, 6, "Europe/Zurich"
VALUES = 1000 + arma([1, -0.5], [1], N)


def dates(start, step, **more):
    return pd.date_range(start, periods=N + AHEAD, freq=step, **more)


STEPS = "MS ME BME BMS QS-FEB QE YE W-WED D B 2D h 15min 500ms SMS bh WOM-2TUE"
PERIODS = "M Q Q-MAR Y Y-JUN W D h min 2M"
# Each runs on past the data, to where the forecast belongs.
INDEXES = {
    **{step: dates("1980-01-01", step, name="when") for step in STEPS.split()},
    **{
        f"{step}, unknown": pd.DatetimeIndex(dates("2000", step), freq=None)
        for step in ("ME", "BME", "B")
    },
    **{
        f"periods {one}": pd.period_range("1980-01", periods=N + AHEAD, freq=one)
        for one in PERIODS.split()
    },
    "the 15th": dates("2000", "MS") + pd.Timedelta(days=14),
    "closing time": dates("2020", "B") + pd.Timedelta(hours=16),
    "holidays": pd.bdate_range("2020", periods=N + AHEAD + 2).delete([10, 50]),
    "seconds": dates("2020", "D", unit="s"),
    "plain dates": pd.Index(dates("2020", "D").date),
    "hours across spring": dates("2021-03-26", "h", tz=ZURICH),
    "hours across autumn": dates("2021-10-29", "h", tz=ZURICH),
    "hours up to spring": dates("2021-03-23 01:00", "h", tz=ZURICH),
    "hours up to autumn": dates("2021-10-26 02:00", "h", tz=ZURICH),
    "days across spring": dates("2021-01-01", "D", tz=ZURICH),
    "days up to spring": dates("2020-11-28", "D", tz=ZURICH),
    "days of UTC": dates("2021-01-01", "D", tz="UTC").tz_convert(ZURICH),
    "months in a zone": dates("2001", "MS", tz=ZURICH),
    "days in an unnamed zone": dates("2021-07-01", "D", tz=gettz(ZURICH)),
    "hours in an unnamed zone": dates("2021-10-26 02:00", "h", tz=gettz(ZURICH)),
    "an offset": dates("2021", "h", tz=datetime.timezone(datetime.timedelta(hours=5.5))),
    "years": pd.Index(np.arange(1900, 1900 + N + AHEAD), name="year"),
    "from 0": pd.RangeIndex(N + AHEAD),
    "by fives": pd.RangeIndex(10, 10 + 5 * (N + AHEAD), 5),
    "durations": pd.timedelta_range(0, periods=N + AHEAD, freq="h"),
}


def assert_same_labels(found, expected):
    assert (list(found), found.dtype, found.name) == (list(expected), expected.dtype, expected.name)


@pytest.mark.parametrize("kind", INDEXES)
def test_results_are_on_the_callers_index(kind):
    index = INDEXES[kind]
    series = pd.Series(VALUES, index[:N], name="y")
    analysis = lagscope.analyse(series, model="(1,0,0)")
    pd.testing.assert_series_equal(analysis.series, series, check_exact=True)
    assert_same_labels(analysis.fit().residuals.index, index[:N])
    assert_same_labels(analysis.forecast(AHEAD).index, index[N:])
    if kind != "holidays":  # There, the steps are more than the rows.
        held_out = analysis.forecast(
            AHEAD, end=index[99] if index.dtype.kind in "MO" or kind == "years" else 100
        )
        assert_same_labels(held_out.index, index[100 : 100 + AHEAD])


def test_unsorted_rows_and_gaps_keep_their_times(airline):
    holed = airline.astype("Int64").mask(airline == 118).drop(airline.index[40])
    shuffled = holed.sample(frac=1, random_state=1)
    before = shuffled.copy()
    fit = lagscope.analyse(shuffled).fit("(0,1,1)(0,1,1)[12]")
    whole = holed.reindex(airline.index).to_numpy(float, na_value=np.nan)
    expected = lagscope.analyse(whole).fit("(0,1,1)(0,1,1)[12]")
    assert fit.loglik == expected.loglik
    pd.testing.assert_series_equal(
        fit.residuals, expected.residuals.set_axis(airline.index)[holed.index]
    )
    pd.testing.assert_series_equal(shuffled, before)


@pytest.mark.parametrize(
    "values",
    [
        np.random.default_rng(1).standard_normal(500) * 10.0 ** np.arange(-125, 125, 0.5),
        np.array([1.234, 2.5, 1000, -0.0, 5e-324, 12345678901234567.0]),
        np.array([1.234, 2.345, 1, 7.125]),
        np.r_[VALUES, -99.99, 9999, -99.99, VALUES],
        np.arange(1950, 2000),
        np.arange(20200101, 20200131),
        VALUES.astype(np.float32),
        np.array([True, False, False, True]),
    ],
    ids=["any size", "edges", "thousands", "codes", "years", "dates", "short", "truths"],
)
@pytest.mark.parametrize("kind", [np.array, list, pd.Series, pd.DataFrame])
def test_numbers_are_taken_bit_for_bit(values, kind):
    assert (
        lagscope.analyse(kind(values)).series.to_numpy().tobytes() == values.astype(float).tobytes()
    )


def test_gaps_of_every_kind_and_the_ends():
    series = lagscope.analyse([None, Decimal("1.1"), pd.NA, 3, np.nan, 2.5, None]).series
    expected = pd.Series([1.1, np.nan, 3, np.nan, 2.5], range(1, 6), name="value")
    pd.testing.assert_series_equal(series, expected)


@pytest.mark.parametrize(
    "name", [0, 2020, ("a", 1), "month", "none", '# a, "b"\n', "'x", "Łódź", None]
)
def test_any_name(airline, name):
    series = airline.rename(name).rename_axis([name])
    assert lagscope.analyse(series).series.tolist() == airline.tolist()
    assert lagscope.analyse(series).series.index.identical(series.index)


def test_a_later_change_to_the_data_or_to_a_result_changes_nothing():
    values = VALUES.copy()
    analysis = lagscope.analyse(values, model="(1,0,0)")
    values[:] = 0
    residuals, table = analysis.fit().residuals, analysis.correlograms()
    residuals[:], table["acf"] = 0, 0
    assert analysis.series.tolist() == VALUES.tolist()
    assert analysis.fit().residuals.all() and analysis.correlograms().acf.all()


@pytest.mark.parametrize("in_a_column", [False, True])
def test_a_frame_with_regressors_and_their_future_rows(in_a_column):
    index, x = dates("2000", "ME", name="month"), arma([1], [1], N + AHEAD, 3)
    frame = pd.DataFrame({7: x, "y": np.r_[VALUES + 5 * x[:N], [np.nan] * AHEAD]}, index)
    data = frame.reset_index() if in_a_column else frame
    analysis = lagscope.analyse(data, column="y", regressor=7, model="(0,0,0)")
    slope, mean = np.polyfit(x[:N], frame.y[:N], 1)
    assert dict(analysis.fit().coefficients) == pytest.approx({"mean": mean, "7": slope})
    expected = pd.Series(mean + slope * x[N:], index[N:], name="mean")
    pd.testing.assert_series_equal(analysis.forecast()["mean"], expected, check_freq=False)


def test_a_categorical_of_numbers_is_labels():
    kind = np.resize([1, 1, 2, 3], N)
    frame = pd.DataFrame({"y": VALUES, "kind": pd.Categorical(kind)})
    fit = lagscope.analyse(frame, regressor="kind", column="y").fit("(0,0,0)")
    means = frame.groupby("kind").y.mean()
    assert fit.coefficients["kind_3"] == pytest.approx(means[3] - means[1])


def test_one_series_of_a_panel_aggregated(airline):
    months = airline.to_period("M")
    panel = pd.concat({"A": months, "B": 2 * months}, names=["shop"])
    with pytest.raises(lagscope.InputError, match=r"The data holds several.*where='shop=A'"):
        lagscope.analyse(panel)
    analysis = lagscope.analyse(panel, where={"shop": "B"}, frequency="quarterly", aggregate="sum")
    expected = 2.0 * airline.resample("QS").sum().to_period("Q")
    pd.testing.assert_series_equal(analysis.series, expected)


def test_a_time_in_any_zone_names_its_own_hour():
    index = dates("2021-03-26", "h", tz=ZURICH)[:N]
    series = pd.Series(VALUES + 50 * (np.arange(N) == 100), index)
    fit = lagscope.analyse(series, event={"pulse": index[100].tz_convert("UTC")}).fit("(0,0,0)")
    assert fit.residuals[index[100]] == pytest.approx(0, abs=1e-8)


def test_hours_combined_into_days_are_at_local_midnight():
    hours = pd.date_range("2020-03-01", "2020-04-10 23:00", freq="h", tz=ZURICH)
    analysis = lagscope.analyse(pd.Series(np.resize(VALUES, len(hours)), hours), frequency="daily")
    assert list(analysis.series.index) == list(hours.normalize().unique())


def test_times_without_a_zone_stay_so_when_one_is_named():
    index = INDEXES["hours up to spring"].tz_localize(None)
    analysis = lagscope.analyse(pd.Series(VALUES, index[:N]), timezone=ZURICH, model="(1,0,0)")
    assert_same_labels(analysis.forecast(AHEAD).index, index[N:])


def test_a_guess_is_a_warning_at_the_callers_line_and_is_given_once():
    with pytest.warns(lagscope.Caution, match=r"The data also has 'b'.*column='b'") as caught:
        analysis = lagscope.analyse(pd.DataFrame({"a": VALUES, "b": VALUES}))
    assert [warning.filename for warning in caught] == [__file__]
    analysis.correlograms()
    assert "also has 'b'" in repr(analysis)
    assert str(caught[0].message) in analysis.notes


def test_rows_dropped_from_an_undated_series_are_not_closed_up_in_silence():
    with pytest.warns(lagscope.Caution, match="index skips"):
        lagscope.analyse(pd.Series(VALUES).drop([5, 9]))


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (None, "type NoneType"),
        ({1, 2, 3}, "type set"),
        ([], "no values"),
        ([np.nan] * 5, "no values"),
        ([1], "only one value"),
        (list("abcdef"), "only text"),
        ([1j, 2, 3], "not real numbers"),
        ([1, 2, np.inf, 4], "inf at 2"),
        (np.zeros((3, 3, 3)), "does not make a table"),
        ("absent.csv", "Cannot open 'absent.csv'"),
        (pd.Series(VALUES, pd.to_datetime(np.arange(N) ** 4, unit="s")), "gaps='close'"),
    ],
)
def test_bad_data(data, words):
    with pytest.raises(lagscope.InputError, match=words):
        lagscope.analyse(data)
