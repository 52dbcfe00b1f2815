"""The steps of a series, and the dates that follow it. pandas's offsets give those expected."""

import numpy as np
import pandas as pd
import pytest

from analytics.core.errors import InputError
from analytics.reading import Reading
from tests.analytics.reading.files import dated, lines, read_text, told, values

DAYS = pd.date_range("2023-01-02", periods=420)
HALF_HOURS = pd.date_range("2024-01-01", periods=48 * 63, freq="30min")
CLOCK = HALF_HOURS.hour + HALF_HOURS.minute / 60
WEEKDAY, ON_THE_HOUR = HALF_HOURS.day_of_week, HALF_HOURS.minute == 0
CALENDARS = {
    "Monday to Friday": (pd.bdate_range("2023-01-02", periods=300), 5),
    "Tuesday to Saturday": (DAYS[DAYS.day_of_week.isin(range(1, 6))], 5),
    "Sunday to Thursday": (DAYS[~DAYS.day_of_week.isin([4, 5])], 5),
    "closed on Sundays": (DAYS[DAYS.day_of_week != 6], 6),
    "closed on Mondays": (DAYS[DAYS.day_of_week != 0], 6),
    "two draws a week": (DAYS[DAYS.day_of_week.isin([2, 5])], 2),
    "15th and last": (pd.date_range("2020-01-15", periods=90, freq="SME"), 24),
    "1st and 15th": (pd.date_range("2020-01-01", periods=90, freq="SMS"), 24),
    "ten days": (DAYS[DAYS.day.isin([1, 11, 21])], 36),
    "an office": (pd.date_range("2024-01-01 09:00", periods=300, freq="bh"), 8),
    "an exchange": (HALF_HOURS[(WEEKDAY < 5) & (CLOCK >= 9.5) & (CLOCK < 16)], 13),
    "closed for lunch": (HALF_HOURS[(WEEKDAY < 5) & CLOCK.isin([9, 10, 11, 13, 14])], 5),
    "closed at night": (HALF_HOURS[ON_THE_HOUR & (CLOCK >= 6) & (CLOCK < 22)], 16),
    "a short Saturday": (
        HALF_HOURS[ON_THE_HOUR & (CLOCK >= 9) & (np.array([17] * 5 + [13, 0])[WEEKDAY] > CLOCK)],
        44,
    ),
}


@pytest.mark.parametrize("name", CALENDARS)
def test_a_calendar_has_no_gaps_and_goes_on_to_real_dates(name):
    times, period = CALENDARS[name]
    known = 3 * len(times) // 4
    reading = Reading.from_bytes(read_text(dated(times[:known])).to_bytes())
    series = reading.series
    assert (reading.period, series.observed, reading.cautions) == (period, known, ())
    assert list(series.times) == list(times[:known])
    assert list(series.following(np.zeros(len(times) - known)).times) == list(times[known:])


def test_a_fortnight_is_not_half_a_month():
    reading = read_text(dated(pd.date_range("2020-01-03", periods=60, freq="14D")))
    assert (reading.series.step, reading.period) == ("14D", 26)


@pytest.mark.parametrize("seed", range(20))
def test_the_weekday_never_slips_under_a_weekly_season(seed):
    random = np.random.default_rng(seed)
    times, period = list(CALENDARS.values())[seed % 5]
    times = times[random.random(len(times)) > 0.06]
    for options in ({}, {"gaps": "keep"}, {"gaps": "zero"}, {"gaps": "close"}):
        reading = read_text(dated(times), **options)
        weekdays = reading.series.times.day_of_week
        if options.get("gaps") == "close":
            assert (reading.period, len(weekdays)) == (None, len(times))
            assert "out of step" in told(reading, prominent=True)
        else:
            assert reading.period == period
            assert list(weekdays[period:]) == list(weekdays[:-period])


def test_days_that_are_absent_by_chance_close_no_weekday():
    for seed in range(20):
        times = DAYS[:70][np.random.default_rng(seed).random(70) > 0.35]
        assert read_text(dated(times)).series.step == "D"


def test_holidays_are_gaps_among_trading_days():
    days = pd.bdate_range("2020-12-01", periods=40)
    reading = read_text(dated(days.drop(["2020-12-25", "2021-01-01"]).date))
    assert (reading.series.frequency, reading.period) == ("business-daily", 5)
    assert (list(reading.series.times), values(reading).count(None)) == (list(days), 2)
    assert "2 times of 40 had no row" in told(reading)


def test_one_saturday_does_not_open_every_weekend():
    days = pd.bdate_range("2020-01-01", periods=1235)
    reading = read_text(dated(days.union(pd.to_datetime(["2022-06-04"])).date))
    assert list(reading.series.times) == list(days)
    assert "2022-06-04" in told(reading, prominent=True)


def test_closed_hours_can_be_kept_as_gaps():
    series = read_text(dated(CALENDARS["an office"][0]), gaps="keep").series
    assert (series.step, series.observed) == ("h", 300)


def test_agreeing_with_a_caution_about_gaps_leaves_the_closed_hours_closed():
    hours = pd.date_range("2024-02-01 09:00", periods=400, freq="bh").delete([17, 90, 91, 260])
    text = "time,orders\n" + "".join(f"{at},{1 + row % 7}\n" for row, at in enumerate(hours))
    first = read_text(text)
    (agree,) = [a for note in first.cautions for a in note.actions if a.label == "That is right"]
    agreed = read_text(text, **agree.changes)
    assert (len(agreed.series), agreed.period, agreed.cautions) == (400, 8, ())


def test_opening_hours_follow_the_local_clock_through_its_change():
    hours = pd.date_range("2024-02-01 09:00", periods=480, freq="bh")
    series = read_text(dated(hours.tz_localize("America/New_York"))).series
    assert (list(series.times), series.timezone) == (list(hours), "UTC-04:00")


@pytest.mark.parametrize(
    ("suffix", "options", "zone"),
    [
        ("", {}, None),
        ("Z", {}, "UTC"),
        ("+05:30", {}, "UTC+05:30"),
        ("", {"timezone": "asia/tokyo"}, "Asia/Tokyo"),
    ],
)
def test_the_zone_is_named_when_it_is_known(suffix, options, zone):
    text = dated(f"2024-01-01T{hour:02}:00:00{suffix}" for hour in range(24))
    series = Reading.from_bytes(read_text(text, **options).to_bytes()).series
    assert series.following(np.zeros(1)).timezone == zone


SALES = lines(
    "day,sold", "2024-01-01,2", "2024-01-01,3", "2024-01-02,NA", "2024-01-03,4", "2024-01-06,7"
)


def test_a_day_without_a_row_can_be_zero_and_one_marked_missing_stays_a_gap():
    summed = read_text(SALES, frequency="daily", aggregate="sum")
    assert values(summed) == [5, None, 4, None, None, 7]
    assert summed.cautions[0].actions[0].changes == {"gaps": "zero"}
    assert values(read_text(SALES, frequency="daily", gaps="zero")) == [5, None, 4, 0, 0, 7]


@pytest.mark.parametrize(
    ("first", "last", "sums"),
    [
        ("2023-01-01", "2023-05-31", [31, 28, 31, 30, 31]),
        ("2023-01-20", "2023-05-31", [28, 31, 30, 31]),
        ("2023-01-01", "2023-05-30", [31, 28, 31, 30]),
        ("2023-01-02", "2023-05-08", [28, 31, 30]),
    ],
)
def test_an_incomplete_first_or_last_sum_is_left_out(first, last, sums):
    days = pd.date_range(first, last)
    text = lines("day,y", *(f"{day.date()},1" for day in days))
    reading = read_text(text, frequency="monthly", aggregate="sum")
    assert values(reading) == sums
    assert told(reading, prominent=True).count("is incomplete") == 5 - len(sums)
    kept = read_text(text, frequency="monthly", aggregate="sum", keep_partial=True)
    assert sum(values(kept)) == len(days)
    assert values(read_text(text, frequency="monthly")) == [1] * 5


def test_a_month_of_trading_days_is_whole_though_it_ends_on_a_weekend():
    text = dated(pd.bdate_range("2023-04-01", "2023-12-31").date)
    assert len(read_text(text, frequency="monthly", aggregate="sum").series) == 9


@pytest.mark.parametrize(
    ("first", "frequency", "start", "offset", "period"),
    [
        ("1990", None, "1990", "YS", None),
        ("1990Q2", None, "1990-04", "QS", 4),
        ("1990-03", None, "1990-03", "MS", 12),
        ("1990-01-31", "monthly", "1990-01-31", "ME", 12),
        ("2024-01-05", None, "2024-01-05", "D", 7),
        ("2024-01-05", "weekly", "2024-01-05", "7D", 52),
        ("2024-01-05", "business-daily", "2024-01-05", "B", 5),
        ("2024-01-05 09:00", "hourly", "2024-01-05 09:00", "h", 24),
    ],
)
def test_an_undated_series_takes_a_start_and_a_step(first, frequency, start, offset, period):
    text = lines("y", "NA", *map(str, [3, 1, 4, 1, 5, 9, 2, 6]))
    reading = read_text(text, first_date=first, frequency=frequency)
    assert list(reading.series.times) == list(pd.date_range(start, periods=9, freq=offset)[1:])
    assert reading.period == period


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"first_date": "3/4/20"}, "starts with its year"),
        ({"first_date": "2024-01-05 09:00"}, "needs a frequency"),
        ({"first_date": "2024-01-06", "frequency": "business-daily"}, "not a weekday"),
        ({"first_date": "8999"}, "past the year 9000"),
        ({"frequency": "monthly"}, "Give the first date"),
    ],
)
def test_a_start_or_a_step_that_cannot_be_used_is_refused(options, words):
    with pytest.raises(InputError, match=words):
        read_text(lines("y", "3", "1", "4"), **options)


def test_a_first_date_replaces_a_files_own_only_when_asked_to():
    text = dated(DAYS[:5].date)
    with pytest.raises(InputError, match="dates of its own"):
        read_text(text, first_date="1990")
    assert read_text(text, first_date="1990", time="none").series.label(4) == "1994"
