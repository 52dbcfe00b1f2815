"""Rules for recurring days, and holidays in longer steps, in a model that names them."""

import holidays
import numpy as np
import pandas as pd
import pytest
from pytest import approx

from analytics.core.errors import InputError
from analytics.core.feasts import feast_days
from analytics.core.rules import Rule, every_day_of
from analytics.export.python import python_script
from analytics.forecasting import forecast_of
from analytics.forecasting.backtest import backtest
from tests.analytics.analyses import analyse, recurring_case
from tests.samples import arma

DAYS = pd.date_range("2021-01-01", "2023-11-15")


def daily(effect=0.0, days=DAYS, **params):
    table = {"day": days, "y": 100 + effect + 0.2 * arma([1], [1], len(days))}
    return analyse(table, **{"model": "(0,0,0)"} | params)


def steps(step, count=120, start="2012-01-01", **params):
    times = pd.date_range(start, periods=count, freq=step)
    return analyse(
        {"time": times, "y": 100 + arma([1], [1], count)}, **{"model": "(0,0,0)"} | params
    )


def by_time(forecast):
    return pd.Series(forecast.line.values, forecast.line.times)


def regressor(analysis, name):
    return pd.Series(analysis.regressors[name], analysis.reading.series.times)


def cautions(findings):
    return " ".join(one.text for one in findings if one.tone == "caution")


@pytest.mark.parametrize(
    ("text", "days", "words"),
    [
        ("12-25", "2023-12-25 2024-12-25", "25 December"),
        ("2-29", "2024-02-29", "29 February"),
        ("12-31+0..+1", "2023-12-31 2024-01-01 2024-12-31 2025-01-01", "31 December to 1 January"),
        ("4th-thu-nov+1", "2023-11-24 2024-11-29", "Black Friday"),
        ("1st-mon-nov+1", "2023-11-07 2024-11-05", "the day after the first Monday of November"),
        ("Last-Mon-May", "2023-05-29 2024-05-27", "the last Monday of May"),
        ("easter-2..-1", "2023-04-07 2023-04-08 2024-03-29 2024-03-30", "the 2 days before Easter"),
        (
            "easter-5..-4",
            "2023-04-04 2023-04-05 2024-03-26 2024-03-27",
            "5 to 4 days before Easter",
        ),
        ("orthodox-easter", "2023-04-16 2024-05-05", "Orthodox Easter"),
        ("lunar-new-year", "2023-01-22 2024-02-10", "the lunar new year"),
        ("eid-al-fitr", "2023-04-21 2024-04-10", "Eid al-Fitr"),
        ("diwali", "2023-11-12 2024-10-31", "Diwali"),
        ("sale = 2023/11/24, 2024-1-2..2024-1-3", "2023-11-24 2024-01-02 2024-01-03", "'sale'"),
        ("2023-11-24 2024-11-29", "2023-11-24 2024-11-29", "'dates'"),
    ],
)
def test_a_rule_gives_the_days_that_an_almanac_does(text, days, words):
    rule = Rule.parse(text)
    assert every_day_of(*rule.occurrences(range(2023, 2025))).astype(str).tolist() == days.split()
    assert rule.description == words


@pytest.mark.parametrize(
    ("feast", "country", "name"),
    [("lunar-new-year", "CN", "Chinese New Year"), ("diwali", "IN", "Diwali")],
)
def test_the_table_of_feasts_agrees_with_the_countries_lists(feast, country, name):
    listed = holidays.country_holidays(country, years=range(2002, 2030), language="en_US")
    assert all(name in listed[day] for day in feast_days(feast, range(2002, 2030)).tolist())


def test_rules_extend_into_the_forecast():
    effect = 30 * DAYS.is_month_end - 40 * (DAYS.strftime("%m-%d") == "12-08")
    line = by_time(forecast_of(daily(effect, recurring=["month-end", "12-08"], horizon=30)))
    assert list(line[["2023-11-29", "2023-11-30", "2023-12-08"]]) == approx([100, 130, 60], abs=0.7)


def test_a_months_edge_is_an_open_day():
    days = pd.bdate_range("2023-01-02", "2024-06-28")
    plain = daily(days=days, recurring=["month-start", "month-end"])
    assert regressor(plain, "recurring_month-start")[["2023-04-03", "2023-04-04"]].tolist() == [
        1,
        0,
    ]
    assert regressor(plain, "recurring_month-end")["2024-03-29"] == 1
    listed = holidays.financial_holidays("NYSE", years=(2023, 2024))
    traded = days[[day not in listed for day in days]]
    shut = daily(days=traded, recurring="month-end", holidays="NYSE")
    assert regressor(shut, "recurring_month-end")[["2024-03-28", "2024-03-29"]].tolist() == [1, 0]


def test_a_bridge_day_is_a_lone_working_day_beside_a_holiday():
    marked = regressor(daily(holidays="DE", recurring="bridge-days"), "recurring_bridge-days")[
        "2023"
    ]
    assert marked[marked > 0].index.strftime("%m-%d").tolist() == ["05-19", "10-02"]


SALES = ["2021-11-26", "2022-11-25"]


def test_own_dates_extend_and_are_cautioned_once_they_run_out():
    effect, past = 50 * DAYS.isin(pd.to_datetime(SALES)), f"sale={' '.join(SALES)}"
    forecast = forecast_of(daily(effect, recurring=f"{past} 2023-11-24", horizon=30))
    assert by_time(forecast)["2023-11-24"] == approx(150, abs=0.5)
    assert "run out" not in cautions(forecast.notes)
    assert "run out on 2022-11-25" in cautions(forecast_of(daily(effect, recurring=past)).notes)
    far = daily(effect, recurring=f"{past} 2023-11-24", horizon=400)
    assert "run out on 2023-11-24" in cautions(forecast_of(far).notes)


def test_a_backtest_passes_over_own_dates_that_are_yet_to_come():
    analysis = daily(recurring="fair=2023-11-10", origins=3, horizon=7)
    assert "left out" not in cautions(backtest(analysis).notes)


CHRISTMAS = DAYS.strftime("%m-%d") == "12-25"


@pytest.mark.parametrize("given", [{"recurring": "12-25", "transform": "log"}, {"holidays": "GB"}])
def test_a_shop_that_always_sells_nothing_on_a_date_is_forecast_at_zero(given):
    sales = np.where(CHRISTMAS, 0, 100 + 30 * (DAYS.day_of_week == 0) + arma([1], [1], len(DAYS)))
    analysis = analyse({"day": DAYS, "y": sales}, model="(0,0,0)(0,1,1)[7]", horizon=42, **given)
    forecast = forecast_of(analysis)
    at = forecast.line.iso_times().index("2023-12-25")
    assert [one[at] for one in (forecast.line.values, *forecast.interval())] == [0, 0, 0]
    assert forecast.line.values[at + 2] == approx(100, abs=3)
    assert forecast.totals[-1].mean == approx(forecast.line.values.sum(), rel=0.01)
    assert "shut" in " ".join(one.text for one in python_script(analysis, "shop.csv").notes)


def test_a_date_that_never_has_a_value_is_skipped():
    analysis = daily(days=DAYS[~CHRISTMAS], recurring="12-25", horizon=41)
    assert forecast_of(analysis).line.iso_times()[-3:] == ["2023-12-24", "2023-12-26", "2023-12-27"]


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"recurring": "02-30"}, "February has no day 30"),
        ({"recurring": "25-12"}, "no month 25. Write the month first"),
        ({"recurring": "sale=2023-02-29"}, "The calendar has no 2023-02-29"),
        ({"recurring": "sale=24.11.2023"}, "Write the year first"),
        ({"recurring": "sale=2023-03-02..2023-03-01"}, "reversed"),
        ({"recurring": "sale="}, "No date follows"),
        ({"recurring": "=2023-03-01"}, "Give them a name"),
        ({"recurring": "easter+3..+1"}, "the earlier first"),
        ({"recurring": "payday"}, "Write a date as 12-25"),
        ({"recurring": "02-29"}, "None of them falls on a value"),
        ({"recurring": "sale=2030-01-01"}, "None of them falls on a value"),
        ({"recurring": "12-25", "holidays": "US"}, "They repeat Christmas Day"),
        ({"recurring": "easter-2", "holidays": "DE"}, "They repeat Good Friday"),
        ({"recurring": "bridge-days"}, "the holidays of a place"),
        ({"recurring": "12-25", "frequency": "monthly", "aggregate": "sum"}, "the season has"),
        ({"recurring": "12-25", "time": "none"}, "this series has no dates"),
    ],
)
def test_a_bad_rule_has_a_cause_and_a_remedy_that_works(given, words):
    analysis = daily(column="y", **given)
    with pytest.raises(InputError, match=words) as refusal:
        _ = analysis.fit
    assert refusal.value.setting == "recurring"
    assert analysis.changed(refusal.value.actions[0].changes).fit.converged


def test_a_feasts_window_is_spread_over_the_months_that_it_falls_in():
    shares = regressor(
        steps("MS", 150, recurring="lunar-new-year+0..+9"), "recurring_lunar-new-year+0..+9"
    )
    # The new years were on 23 January 2012 and 31 January 2014.
    assert shares[["2012-01", "2012-02", "2014-01", "2014-02"]].tolist() == approx(
        [0.9, 0.1, 0.1, 0.9]
    )
    quarters = regressor(steps("QS", 40, recurring="ramadan+0..+29"), "recurring_ramadan+0..+29")
    assert quarters["2014-04-01"] + quarters["2014-07-01"] == approx(1)


@pytest.mark.parametrize(
    ("start", "week_ends", "weeks"),
    [
        ("2012-01-07", None, {"2013-03-30": 1}),
        ("2012-01-02", None, {"2013-03-18": 1 / 7, "2013-03-25": 6 / 7}),
        ("2012-01-01", None, {"2013-03-24": 1 / 7, "2013-03-31": 6 / 7}),
        ("2012-01-01", False, {"2013-03-24": 1}),
    ],
)
def test_the_week_before_easter_is_spread_over_weeks(start, week_ends, weeks):
    analysis = steps("7D", start=start, calendar="easter:7", week_ends=week_ends)
    shares = regressor(analysis, "easter7")["2013"]
    assert shares[shares > 0].rename(lambda day: str(day.date())).to_dict() == approx(weeks)


def test_working_days_are_counted_net_of_a_countrys_holidays():
    analysis = steps("MS", holidays="DE")
    working = regressor(analysis, "holiday_working_days")
    # May 2013 had 23 weekdays and three holidays, and July had 23 and none.
    assert working["2013-07-01"] - working["2013-05-01"] == approx(3)
    assert list(analysis.regressors) == ["holiday_working_days", "holiday_easter_window"]


@pytest.mark.parametrize(
    ("code", "feasts"),
    [("CN", ["lunar_new_year"]), ("TR", ["ramadan", "eid_al_fitr", "eid_al_adha"]), ("US", [])],
)
def test_a_country_brings_the_moving_feasts_that_it_keeps(code, feasts):
    names = list(steps("MS", holidays=code).regressors)
    assert names[1:] == [f"holiday_{feast}_window" for feast in feasts]


def test_each_holiday_has_its_week():
    analysis = steps("7D", 300, "2012-01-02", holidays="US", horizon=60)
    weeks = regressor(analysis, "holiday_thanksgiving_day")["2013"]
    assert weeks[weeks > 0].index.strftime("%m-%d").tolist() == ["11-25"]
    assert len(forecast_of(analysis).line) == 60


def test_years_that_a_list_does_not_cover_are_named():
    fit = recurring_case("before_the_holiday_list", holidays="ES", model="(0,0,0)").fit
    assert "does not cover 2002 to 2007" in cautions(fit.warnings)
    assert not daily(holidays="ES").fit.warnings


def test_an_exchange_of_a_group_has_its_own_calendar():
    analysis = recurring_case("oslo_exchange", holidays="XOSL", model="(0,1,0)", horizon=28)
    times = forecast_of(analysis).line.iso_times()
    assert {"2025-05-28", "2025-06-10"} <= set(times)
    assert not {"2025-05-29", "2025-06-09"} & set(times)


@pytest.mark.parametrize(
    ("code", "former"),
    [
        ("DE", "whit_monday"),
        ("IT", "natale"),
        ("JP", "autumnal_equinox"),
        ("DE", "german_unity_days"),
    ],
)
def test_a_coefficient_that_is_held_under_a_former_name_stays_held(code, former):
    fit = daily(holidays=code, fix=f"holiday_{former}=-3").fit
    assert list(fit.fixed.values()) == [-3]
    assert next(iter(fit.fixed)) in daily(holidays=code).regressors


def test_a_held_name_that_was_never_a_holiday_is_still_refused():
    with pytest.raises(InputError, match="no coefficient 'holiday_birthday'"):
        _ = daily(holidays="DE", fix="holiday_birthday=1").fit


def test_days_about_holidays_say_that_they_need_holidays():
    assert "nothing here, since no holidays are named" in cautions(
        daily(holiday_after=1).fit.warnings
    )


@pytest.mark.parametrize(
    ("code", "day"), [("US", "2021-12-24"), ("JP", "2023-01-02"), ("KR", "2023-05-29")]
)
def test_days_in_lieu_can_have_an_effect_of_their_own(code, day):
    assert regressor(daily(holidays=code, days_in_lieu="own"), "holiday_in_lieu")[day] == 1
    assert "holiday_in_lieu" not in daily(holidays=code).regressors


def test_a_shop_that_sells_nothing_on_any_holiday_is_shut_on_one_that_it_has_hardly_seen():
    shut = np.isin(DAYS.date, list(holidays.DE(years=range(2021, 2024)))) | (DAYS.day_of_week == 6)
    sales = np.where(shut, 0, 100 + arma([1], [1], len(DAYS)))
    given = {"model": "(0,0,0)(0,1,1)[7]", "holidays": "DE", "horizon": 42}
    forecast = forecast_of(analyse({"day": DAYS, "y": sales}, **given))
    assert forecast.interval()[1][forecast.line.iso_times().index("2023-12-25")] == 0


@pytest.mark.parametrize("given", [{"recurring": "easter-7..-1"}, {"calendar": "easter:7"}])
def test_a_holiday_gives_way_where_easters_window_has_its_week(given):
    names = steps("7D", 300, "2012-01-07", holidays="DE", **given).fit.coefficients
    assert ("holiday_good_friday" in names, "holiday_easter_monday" in names) == (False, True)
