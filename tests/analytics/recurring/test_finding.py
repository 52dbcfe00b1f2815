"""What the adviser finds to recur, with no option given."""

import holidays
import numpy as np
import pandas as pd
import pytest
from pytest import approx

from analytics.advice.path import advise
from analytics.advice.steps import PREPARING, take_steps
from analytics.core.rules import Rule
from analytics.forecasting import forecast_of
from analytics.recurring import recurring_for, what_recurs, with_recurring
from analytics.regressors.past_origins import hurts
from analytics.verdict import verdict_of
from tests.analytics.analyses import analyse, recurring_case
from tests.recurring_samples import COUNTRIES, days, table, with_holidays, with_nothing
from tests.samples import arma
from tests.shared_data import shared_file


def real(name, **params):
    return analyse(shared_file(f"data/{name}.csv").read_bytes(), **params)


def found(analysis):
    """The place and the rules that the adviser would add."""
    options = with_recurring(analysis).settings.inputs
    return options.place, list(options.rules)


def on(forecast, day):
    at = [time[:10] for time in forecast.line.iso_times()].index(day)
    return [float(one[at]) for one in (forecast.line.values, *forecast.interval())]


def said(forecast):
    return " ".join(note.text for note in forecast.notes)


@pytest.mark.parametrize(
    ("name", "given", "means", "within"),
    [
        ("black_friday", {"horizon": 40}, {"2023-11-24": 4800}, 400),
        ("black_friday", {"horizon": 40, "holidays": "US"}, {"2023-11-24": 4800}, 400),
        ("monthly_lunar_new_year", {}, {"2023-01-01": 1062, "2023-02-01": 1314}, 30),
        (
            "monthly_lunar_new_year",
            {"holidays": "CN"},
            {"2023-01-01": 1062, "2023-02-01": 1314},
            30,
        ),
        ("weekly_easter", {}, {"2024-03-30": 1500}, 50),
        ("weekly_easter", {"calendar": "easter:7"}, {"2024-03-30": 1500}, 50),
        ("weekly_easter", {"holidays": "US"}, {"2024-03-30": 1500}, 50),
        ("month_end_peak", {"horizon": 50}, {"2024-04-30": 1800, "2024-05-31": 2000}, 120),
        ("weekday_months", {}, {"2024-02-01": 2543}, 30),
    ],
)
def test_the_automatic_forecast_reaches_the_simulated_mean(name, given, means, within):
    forecast = forecast_of(recurring_case(name, **given))
    assert {day: on(forecast, day)[0] for day in means} == approx(means, abs=within)
    assert not forecast.set_aside
    assert "second_period" not in forecast.chosen


@pytest.mark.parametrize(
    ("name", "place"),
    [
        ("recurring/madrid_metro", "ES-MD"),
        ("long_seasons/victoria_demand_daily", "AU-VIC"),
        ("long_seasons/us_births_2014", "US"),
        ("recurring/uk_flights", None),
    ],
)
def test_real_series_get_their_own_place(name, place):
    assert found(real(name))[0] == place


@pytest.mark.parametrize("name", ["long_seasons/melbourne_minimum", "recurring/tuna"])
def test_nothing_recurs_in_temperatures_or_promotions(name):
    assert what_recurs(real(name)) is None


def test_madrid_is_quiet_at_christmas_and_on_its_own_feast():
    advice = advise(real("recurring/madrid_metro", horizon=10))
    (step,) = (one for one in advice.steps if one.kind == "holidays")
    assert "the holidays of Spain, and best on those of Madrid" in step.text
    assert "05-15" in advice.end.settings.inputs.rules
    assert on(forecast_of(advice.end), "2024-12-25")[0] < 1.3e6


def test_the_return_from_august_is_not_carried_on():
    analysis = real("recurring/madrid_metro", end="2024-10-05", holidays="ES-MD", horizon=53)
    assert on(forecast_of(analysis), "2024-11-27")[0] == approx(2.53e6, rel=0.06)


def test_flights_dip_at_christmas():
    advice = advise(real("recurring/uk_flights", end="2021-12-15", horizon=10))
    _, lower, upper = on(forecast_of(advice.end), "2021-12-25")
    assert lower < 934 < upper


@pytest.mark.parametrize(("seed", "code"), list(enumerate(COUNTRIES.split()))[::3])
def test_a_countrys_holidays_are_named(seed, code):
    assert found(analyse(with_holidays(seed, code))) == (code, [])


def test_a_region_is_named_where_its_own_days_bear_it_out():
    assert found(analyse(with_holidays(0, "AU-VIC")))[0] == "AU-VIC"


def test_quiet_days_beside_holidays_make_no_region():
    logs = days(1, start="2015-01-01")
    listed = pd.to_datetime(list(holidays.US(years=range(2015, 2019))))
    quiet = pd.to_datetime(list(holidays.US(subdiv="KY", years=range(2015, 2019))))
    beside = quiet[
        quiet.isin(listed + pd.Timedelta(days=1)) | quiet.isin(listed - pd.Timedelta(days=1))
    ]
    assert len(beside) > 3
    logs -= 0.25 * (logs.index.isin(listed) | logs.index.isin(beside))
    assert found(analyse(table(logs)))[0] == "US"


def test_where_only_some_dates_matter_they_are_named_and_no_place():
    logs = days(2)
    logs -= 0.5 * logs.index.strftime("%m-%d").isin(["12-25", "01-01", "05-15"])
    place, rules = found(analyse(table(logs)))
    assert (place, sorted(rules)) == (None, ["01-01", "05-15", "12-25"])


def test_countries_that_tie_give_their_dates_and_are_left_to_the_browser():
    logs = days(3, 1, "2021-01-01")  # Germany's other holidays fell at weekends.
    shared = ["2021-01-01", "2021-04-02", "2021-04-05", "2021-05-13", "2021-05-24"]
    logs -= 0.4 * logs.index.isin(pd.to_datetime(shared))
    proposal = recurring_for(analyse(table(logs)))
    assert "holidays" not in proposal.action.changes
    assert {"easter-2", "easter+1", "easter+39", "easter+50"} <= set(
        proposal.action.changes["recurring"]
    )
    assert proposal.by_country["DE"].changes == {"holidays": "DE"}


@pytest.mark.parametrize(("step", "seeds"), [("D", 9), ("7D", 6), ("MS", 9)])
def test_nothing_is_found_where_nothing_recurs(step, seeds):
    assert not any(recurring_for(analyse(with_nothing(seed, step))) for seed in range(seeds))


def with_us_holidays(effect):
    logs = days(4, 4, "2019-01-01")
    proper = pd.to_datetime(list(holidays.US(years=range(2019, 2024), observed=False)))
    return analyse(table(logs + effect(logs.index, proper)))


def test_the_days_about_holidays_and_the_sharing_are_chosen_by_the_evidence():
    def alike(times, listed):
        return -0.3 * times.isin(listed) + 0.15 * times.isin(listed - pd.Timedelta(days=1))

    def by_month(times, listed):
        return -(0.1 + times.month / 20) * times.isin(listed)

    first, second = (with_recurring(with_us_holidays(x)).settings.inputs for x in (alike, by_month))
    assert (first.holiday_effects, first.holiday_before, first.holiday_after) == ("shared", 1, 0)
    assert (second.holiday_effects, second.holiday_before, second.holiday_after) == ("each", 0, 0)


def test_a_day_in_lieu_does_not_water_its_holiday_down():
    logs = days(5, 3.9, "2020-01-01")
    logs -= 0.7 * (logs.index.strftime("%m-%d") == "12-25")  # On a weekend in two of three years.
    forecast = forecast_of(analyse(table(logs), holidays="US", horizon=40))
    ratio = on(forecast, "2023-12-25")[0] / on(forecast, "2023-12-18")[0]
    assert ratio == approx(np.exp(-0.7), abs=0.06)


def test_hours_are_judged_day_by_day():
    daily = pd.DataFrame(with_holidays(6, "FR", 2)).set_index("date").y
    hours = daily.resample("h").ffill()
    shape = 1 + 0.3 * np.sin(hours.index.hour * np.pi / 12) + 0.01 * arma([1], [1], len(hours))
    assert found(analyse({"time": hours.index, "y": hours.to_numpy() * shape}))[0] == "FR"


@pytest.mark.parametrize("label", ["left", "right"])
def test_weeks_show_a_countrys_holidays_whichever_day_dates_them(label):
    daily = pd.DataFrame(with_holidays(7, "US", 8, 1.5)).set_index("date").y
    weeks = daily.resample("W-SUN", label=label, closed=label).sum()[1:-1]
    options = with_recurring(analyse({"week": weeks.index, "y": weeks.to_numpy()})).settings.inputs
    assert (options.place, options.week_ends) == ("US", False if label == "left" else None)


def test_months_show_a_countrys_working_days():
    first = np.arange("2005-01", "2024-01", dtype="M8[M]")
    listed = list(holidays.FR(years=range(2005, 2024)))
    working = np.busday_count(first.astype("M8[D]"), (first + 1).astype("M8[D]"), holidays=listed)
    values = working * (100 + 0.5 * arma([1, -0.5], [1], len(first)))
    assert found(analyse({"month": first, "y": values})) == ("FR", [])


def test_ramadan_shows_in_months():
    first = np.arange("2008-01", "2024-01", dtype="M8[M]")
    eids = [
        day
        for day, name in holidays.SA(years=range(2008, 2025), language="en_US").items()
        if "Fitr" in name
    ]
    eids = pd.Series(pd.to_datetime(eids)).groupby(lambda at: eids[at].year).min()
    fasting = pd.concat([pd.Series(1, pd.date_range(end=day, periods=31)[:-1]) for day in eids])
    share = fasting.resample("MS").sum().reindex(pd.DatetimeIndex(first), fill_value=0).to_numpy()
    values = 500 - 2 * share + 3 * arma([1, -0.5], [1], len(first))
    (rule,) = map(Rule.parse, found(analyse({"month": first, "y": values}))[1])
    assert (rule.anchor, rule.first, rule.last) == ("ramadan", approx(0, abs=1), approx(29, abs=1))


@pytest.mark.parametrize("shut", [0.0, np.nan])
def test_a_shop_that_is_always_shut_on_a_date_is_forecast_shut(shut):
    shop = pd.DataFrame(table(days(8, 2.95, "2021-01-01")))
    shop.loc[shop.date.dt.strftime("%m-%d") == "12-25", "y"] = shut
    forecast = forecast_of(analyse(shop.dropna(), horizon=20))
    line = dict(zip(forecast.line.iso_times(), forecast.line.values, strict=True))
    assert line.get("2023-12-25") == (0 if shut == 0 else None)
    assert line["2023-12-26"] > 500
    assert "always shut on 25 December" in said(forecast)


def test_an_exchange_is_known_by_the_days_that_it_lacks():
    forecast = forecast_of(recurring_case("oslo_exchange", horizon=28))
    assert forecast.chosen["holidays"] == "XOSL"
    assert "2025-05-29" not in forecast.line.iso_times()


def test_a_lull_that_comes_every_year_is_not_set_aside():
    logs = days(9, 3, "2018-06-01")
    lull = (logs.index.month == 8) & (logs.index.day > 5)
    assert not analyse(table(logs - 0.5 * lull), holidays="none").disruptions
    assert analyse(
        table(logs - 0.5 * (lull & (logs.index.year == 2019))), holidays="none"
    ).disruptions


def test_a_holiday_is_never_left_out_for_being_deeper_than_usual():
    logs = np.log(pd.DataFrame(with_holidays(10, "DE")).set_index("date").y)
    year = logs.index[400].year
    logs[[f"{year}-10-03", f"{year}-07-17"]] -= 0.6
    taken = [after for _, after in take_steps(analyse(table(logs)), PREPARING)][-1]
    assert taken.settings.preparation.leave_out == (f"{year}-07-17",)


def test_the_step_is_taken_once_and_can_be_undone():
    analysis = recurring_case("black_friday", horizon=40)
    assert [step.kind for step, _ in take_steps(analysis, PREPARING)].count("holidays") == 1
    (note,) = (one for one in forecast_of(analysis).notes if "peaks on Black Friday" in one.text)
    declined = forecast_of(analysis.changed(note.action.changes))
    assert "recurring" not in declined.chosen
    assert len(declined.set_aside.spans) == 3
    assert "Some are not one-off" in said(declined)


def test_the_verdict_fails_a_model_that_leaves_recurring_days_in_its_errors():
    analysis = recurring_case("black_friday", transform="log", fourier="7:3", model="(0,0,0)")
    verdict = verdict_of(analysis)
    assert (verdict.grade, verdict.failed[0].kind) == ("poor", "recurring")
    assert not any("leave_out" in check.remedy.changes for check in verdict.failed if check.remedy)
    mended = verdict_of(analysis.changed(verdict.failed[0].remedy.changes))
    assert not {"recurring", "outliers"} & {check.kind for check in mended.failed}
    assert "This forecast does not allow for that" in said(forecast_of(analysis))


def test_the_verdict_offers_to_put_back_dates_that_recur():
    fridays = ["2020-11-27", "2021-11-26", "2022-11-25"]
    given = {"transform": "log", "fourier": "7:3", "model": "(0,0,0)"}
    analysis = recurring_case("black_friday", leave_out=[*fridays, "2021-03-03"], **given)
    (check,) = (one for one in verdict_of(analysis).failed if one.kind == "recurring")
    mended = analysis.changed(check.remedy.changes).settings
    assert (mended.preparation.leave_out, mended.inputs.rules) == (
        ("2021-03-03",),
        ("4th-thu-nov+1",),
    )
    assert "peaks on Black Friday" in said(forecast_of(analysis))


def test_an_effect_that_does_not_carry_over_hurts():
    cause, noise = arma([1], [1], 240, 1), arma([1, -0.5], [1], 240)
    lapsed = np.where(np.arange(240) < 150, 5, 0)
    assert hurts(noise + lapsed * cause, None, {}, {"x": cause}, 10)
    assert not hurts(noise + 5 * cause, None, {}, {"x": cause}, 10)


@pytest.mark.parametrize(("code", "after", "rules"), [("FR", 0, ["bridge-days"]), ("US", 0.3, [])])
def test_bridge_days_are_taken_unless_the_days_after_holidays_have_them(code, after, rules):
    logs = days(11, 2, "2023-01-01")
    listed = pd.to_datetime(list(holidays.country_holidays(code, years=(2023, 2024))))
    on_one, later, earlier = (logs.index.isin(listed + pd.Timedelta(days=x)) for x in (0, 1, -1))
    weekday = logs.index.day_of_week
    bridge = ~on_one & ((later & (weekday == 4)) | (earlier & (weekday == 0)))
    logs -= 0.5 * on_one + (after * later if after else 0.2 * bridge)
    assert found(analyse(table(logs))) == (code, rules)
