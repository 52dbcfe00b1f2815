import numpy as np
import pandas as pd
import pytest
from pytest import approx

from analytics.core.errors import InputError
from analytics.forecasting import forecast_of
from analytics.forecasting.backtest import backtest
from tests.analytics.analyses import analyse, trading_days
from tests.samples import arma
from tests.shared_data import shared_file

THANKSGIVINGS = ["2021-11-25", "2022-11-24", "2023-11-23"]


def shop(start="2021-01-01", end="2023-11-15", step="D", **params):
    """Level at 100, but 40 lower at Thanksgiving and 25 higher on the day after."""
    times = pd.date_range(start, end, freq=step)
    days = pd.to_datetime(THANKSGIVINGS)
    effect = 25 * times.normalize().isin(days + pd.Timedelta(days=1)) - 40 * times.normalize().isin(
        days
    )
    table = {"time": times, "y": 100 + effect + 0.2 * arma([1], [1], len(times))}
    return analyse(table, **{"holidays": "US", "model": "(0,0,0)"} | params)


def by_time(forecast):
    return pd.Series(forecast.line.values, forecast.line.times)


def dates_of(analysis, name):
    times = analysis.reading.series.times[analysis.regressors[name] == 1]
    return times.strftime("%Y-%m-%d").unique().tolist()


def real_births():
    return shared_file("data/long_seasons/us_births_2014.csv").read_bytes()


def simulated_births():
    """Three years in which weekends, Thanksgiving and Christmas have a third fewer."""
    days = pd.date_range("2012-01-01", "2014-12-31")
    thanksgiving = days.isin(pd.to_datetime(["2012-11-22", "2013-11-28", "2014-11-27"]))
    quiet = (days.day_of_week >= 5) | thanksgiving | (days.strftime("%m-%d") == "12-25")
    return {"day": days, "births": 12000 - 4000 * quiet + 200 * arma([1, -0.5], [1], len(days))}


@pytest.mark.parametrize("births", [real_births, simulated_births])
def test_births_dip_at_thanksgiving_and_christmas(births):
    line = by_time(forecast_of(analyse(births(), holidays="US", horizon=365)))
    for holiday in map(pd.Timestamp, ("2015-11-26", "2015-12-25")):
        assert line[holiday] < 0.75 * line[holiday - pd.Timedelta(weeks=1)]


@pytest.mark.parametrize(("step", "horizon"), [("D", 12), ("6h", 48)])
def test_holidays_and_the_days_after_extend_into_the_forecast(step, horizon):
    line = by_time(forecast_of(shop(step=step, holiday_after=1, horizon=horizon)))
    daily = line.groupby(line.index.normalize()).mean()
    assert list(daily["2023-11-22":"2023-11-25"]) == approx([100, 60, 125, 100], abs=0.6)


def test_a_day_off_in_lieu_is_the_holiday_and_a_weekend_has_its_own_effect():
    analysis = shop(holiday_before=1)
    assert dates_of(analysis, "holiday_christmas_day") == ["2021-12-24", "2022-12-26"]
    assert dates_of(analysis, "holiday_christmas_day_weekend") == ["2021-12-25", "2022-12-25"]
    assert dates_of(analysis, "holiday_thanksgiving_day_before1") == ["2021-11-24", "2022-11-23"]
    assert sum(analysis.regressors.values()).max() == 1


@pytest.mark.parametrize("code", ["AU-VIC", "au-victoria", "Australia-VIC"])
def test_a_region_has_its_own(code):
    assert dates_of(shop(holidays=code), "holiday_melbourne_cup_day")[-1] == "2023-11-07"


def test_names_do_not_follow_the_machines_language(monkeypatch):
    monkeypatch.setenv("LANGUAGE", "de")
    assert "holiday_german_unity_day" in shop(holidays="Germany").regressors


def test_a_holiday_that_the_range_never_has_is_named_and_can_share_an_effect():
    analysis = shop("2023-05-01", horizon=12)
    (caution,) = (note for note in forecast_of(analysis).notes if note.tone == "caution")
    assert "reaches Thanksgiving Day, for which the range has no value" in caution.text
    shared = analysis.changed(caution.action.changes)
    assert list(shared.regressors) == ["holiday", "holiday_weekend"]
    assert all("has no value" not in note.text for note in forecast_of(shared).notes)


def test_a_backtest_knows_the_holidays_after_each_origin():
    analysis = shop(end="2023-11-27", holiday_after=1, origins=2, horizon=7)
    assert backtest(analysis).contenders[0].overall.mae < 0.3


@pytest.mark.parametrize("gaps", [None, "close"])
def test_a_trading_day_forecast_skips_the_exchanges_holidays(gaps):
    table = {"day": trading_days(200, "2023-11-20"), "y": 50 + arma([1], [1], 200).cumsum()}
    analysis = analyse(table, holidays="NYSE", model="(0,1,0)", horizon=4, gaps=gaps)
    forecast = forecast_of(analysis)
    assert forecast.line.iso_times() == ["2023-11-21", "2023-11-22", "2023-11-24", "2023-11-27"]
    # A holiday that is a gap in the past is a step of the walk in the future too.
    steps = np.array([1, 2, 3, 4] if gaps else [1, 2, 4, 5])
    assert forecast.distribution.se**2 == approx(analysis.fit.sigma2 * steps)
    spread = np.sqrt(analysis.fit.sigma2 * np.minimum.outer(steps, steps).sum())
    total = forecast.totals[-1]
    assert (total.steps, total.upper - total.mean) == (4, approx(1.96 * spread, rel=0.03))


def test_a_lag_reaches_over_an_exchanges_holiday():
    x = arma([1], [1], 200, 1)
    table = {"day": trading_days(200, "2023-11-20"), "y": np.roll(x, 1) + arma([1], [1], 200) / 999}
    given = {"regressor": "x", "regressor_lag": "x:1", "future_values": "x=1 2 3 4"}
    analysis = analyse(table | {"x": x}, column="y", holidays="NYSE", model="(0,0,0)", **given)
    forecast = forecast_of(analysis)
    assert analysis.fit.n == 199
    assert forecast.line.values == approx([x[-1], 1, 2, 3, 4], abs=0.01)
    assert all("held" not in note.text for note in forecast.notes)


def test_an_office_that_closes_on_public_holidays_skips_them():
    closed = ["2023-06-19", "2023-07-04", "2023-09-04", "2023-10-09", "2023-11-10"]
    days = pd.bdate_range("2023-06-01", "2023-11-21", freq="C", holidays=closed)
    analysis = analyse({"day": days, "y": arma([1], [1], len(days))}, holidays="US", horizon=2)
    assert forecast_of(analysis).line.iso_times() == ["2023-11-22", "2023-11-24"]


def test_a_holiday_or_a_label_that_falls_only_in_a_columns_gap_has_no_term():
    days = pd.date_range("2023-01-01", periods=200)
    table = {"day": days, "y": arma([1], [1], 200), "x": arma([1], [1], 200, 1)}
    table["x"][days == "2023-07-04"] = np.nan
    table["sky"] = np.where(days == "2023-07-04", "hail", ["sun", "rain"] * 100)
    fit = analyse(table, column="y", regressor=["sky", "x"], holidays="US", model="(0,0,0)").fit
    assert "holiday_memorial_day" in fit.coefficients
    assert not {"holiday_independence_day", "sky_hail"} & fit.coefficients.keys()


def test_the_days_about_an_exchanges_holiday_are_trading_days():
    table = {"day": trading_days(200, "2023-11-20"), "y": arma([1], [1], 200)}
    analysis = analyse(table, holidays="NYSE", holiday_before=1, holiday_after=1)
    assert dates_of(analysis, "holiday_labor_day_before1") == ["2023-09-01"]
    assert dates_of(analysis, "holiday_good_friday_after1") == ["2023-04-10"]


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"holidays": "Narnia"}, "no holiday calendar 'Narnia'"),
        ({"holidays": "germny"}, "Did you mean DE"),
        ({"holidays": "registry"}, "no holiday calendar"),
        ({"holidays": "AU-XX"}, "Its regions are ACT"),
        ({"start": "2023-07-10", "end": "2023-08-30"}, "No holiday of US falls on a value"),
        ({"start": "1990-01-01", "step": "YS"}, "this series has yearly steps"),
    ],
)
def test_bad_input_has_a_cause_and_a_remedy_that_works(given, words):
    analysis = shop(**given)
    with pytest.raises(InputError, match=words) as refusal:
        _ = analysis.fit
    assert refusal.value.setting == "holidays"
    assert analysis.changed(refusal.value.actions[0].changes).fit.converged
