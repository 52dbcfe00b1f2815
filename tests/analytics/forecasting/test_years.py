"""Whole years, and changes on a year before."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import signal, stats

from analytics.core.errors import InputError
from analytics.forecasting import forecast_of
from analytics.forecasting.year_on_year import this_year
from tests.analytics.analyses import analyse, dated, of_values
from tests.samples import arma, example

SEASONAL, WALK = "(0,1,1)(0,1,1)[12]", "(0,1,0)"
PASSENGERS = example("airline")
Z = stats.norm.ppf(0.975)


def of_airline(**params):
    return forecast_of(analyse("airline", **{"model": SEASONAL, **params}))


def test_this_years_total_includes_the_known_months():
    (year,) = of_airline(end="1960-04", horizon=8, total_by="year").record()["totals"]
    known = PASSENGERS[-12:-8].sum()
    assert (year["name"], year["steps"], year["whole"], year["complete"]) == (
        "1960",
        8,
        False,
        True,
    )
    assert year["with_observed"] == approx({x: year[x] + known for x in ("mean", "lower", "upper")})
    before = PASSENGERS[-24:-12].sum()
    for key, total in year["with_observed"].items():
        assert year["change"][key] == approx(total - before)
        assert year["change_percent"][key] == approx(100 * (total / before - 1))


def test_the_report_says_what_a_year_that_has_begun_comes_to():
    (said,) = this_year(of_airline(end="1960-04", model=WALK))  # 1,688 and eight times 461.
    assert (said.lead, said.text[:7]) == ("1960 as a whole:", "5,376 (")
    assert "of which 1,688 is known. On a year before, that is +4.6% (" in said.text
    assert not list(this_year(of_airline()))
    assert not list(this_year(of_airline(end="1960-04", horizon=7)))


def test_whole_years_are_shown_unasked_and_stay_out_of_the_json():
    forecast = of_airline(end="1960-04")
    assert [one.label for one in forecast.totals] == ["1960", "1961", "All 24 steps"]
    assert forecast.record()["totals"] == []


@pytest.mark.parametrize(
    ("by", "month", "labels", "known"),
    [
        ("year", 4, ["1960-04 to 1961-03", "1961-04 to 1962-03, in part"], 9),
        ("year", 1, ["1961, in part"], 0),
        ("quarter", 11, ["1960-11 to 1961-01", "1961-02 to 1961-04"], 2),
    ],
)
def test_years_and_quarters_start_in_any_month(by, month, labels, known):
    *totals, _ = of_airline(horizon=4, total_by=by, year_starts=month).totals
    assert [one.label for one in totals] == labels
    assert totals[0].observed == PASSENGERS[144 - known :].sum()


def test_a_year_cannot_start_inside_a_quarter():
    quarters = dated(100 + arma([1], [1], 30), "QS", model=WALK, total_by="year")
    assert forecast_of(quarters.changed({"year_starts": 7})).totals[0].steps == 3
    with pytest.raises(InputError, match="They start in months 1, 4, 7, 10"):
        forecast_of(quarters.changed({"year_starts": 2}))


def test_a_steps_change_is_exact_in_the_first_year_and_has_its_closed_form_after():
    analysis = dated(1000 + arma([1], [1], 60).cumsum(), "MS", model=WALK, horizon=24)
    record, values = forecast_of(analysis).record(), analysis.prepared.series.values
    for key in ("mean", "lower", "upper"):
        first_year = np.array(record[key][:12])
        assert record["change"][key][:12] == approx(first_year - values[-12:])
        assert record["change_percent"][key][:12] == approx(100 * (first_year / values[-12:] - 1))
    # A walk's change over twelve steps has twelve times its variance, however far ahead it lies.
    assert record["change"]["upper"][12:] == approx(
        [Z * np.sqrt(12 * analysis.fit.sigma2)] * 12, rel=0.03
    )


def test_a_month_of_days_is_held_against_the_calendars_month():
    values = 100 + arma([1], [1], 756)  # To 29 January 2017. February 2016 had 29 days.
    forecast = forecast_of(dated(values, "D", model="(0,0,0)", horizon=30, total_by="month"))
    months = pd.Series(values, pd.date_range("2015-01-05", periods=756)).resample("MS").sum()
    for total, before in zip(forecast.totals, months["2016-01":"2016-02"], strict=False):
        assert total.change.amount.mean == approx(total.with_observed.mean - before)


def test_a_gap_is_left_out_of_both_years_and_a_span_left_out_still_counts():
    # From February 2015 to June 2017, whose March is missing.
    values = np.r_[np.full(23, 100.0), np.full(6, 110.0)] + arma([1], [1], 29) / 1000
    values[25] = np.nan
    forecast = forecast_of(dated(values, "MS", model=WALK, horizon=6, leave_out=["2017-05"]))
    year = forecast.totals[0]
    assert (year.observed, year.missing) == (approx(550, abs=0.1), 1)
    assert year.change.percent.mean == approx(10, abs=0.01)
    said = " ".join(getattr(block, "text", "") for block in forecast.in_total("page"))
    assert "no value for 1 month" in said
    assert "a value in both years" in said


@pytest.mark.parametrize("step", ["W-MON", "W-SAT", "2W-MON"])
def test_weeks_are_shared_out_by_days_and_the_released_keys_keep_whole_weeks(step):
    days = 14 if step[0] == "2" else 7
    flat = dated(100 * days + arma([1], [1], 130) / 1e6, step, model="(0,0,0)", total_by="month")
    forecast = forecast_of(flat.changed({"horizon": 30}))
    record = forecast.record()
    complete = [one for one in record["totals_by_days"] if one["complete"]]
    assert len(complete) >= 6
    for one in complete:
        assert one["with_observed"]["mean"] == approx(100 * pd.Period(one["name"]).days_in_month)
    assert sum(one["mean"] for one in record["totals_by_days"]) == approx(record["total"]["mean"])
    for one in record["totals"]:
        assert one["mean"] == approx(100 * days * one["steps"])
        assert one["change"]["mean"] == approx(0, abs=1e-3)
    assert "by its days" in list(forecast.in_total("page"))[-1].text


def test_there_is_no_change_without_a_year_before_and_no_percentage_of_a_negative():
    assert not any(forecast_of(of_values(arma([1], [1], 40), model=WALK)).changes)
    assert not any(forecast_of(dated(arma([1], [1], 60), "D", model=WALK)).changes)
    changes = forecast_of(dated(arma([1], [1], 60), "MS", model=WALK)).changes
    assert all(one and one.percent is None for one in changes)


def test_the_intervals_of_whole_years_and_of_yearly_changes_cover(monkeypatch):
    monkeypatch.setattr("analytics.forecasting.timeline._MOST_PATHS", 4000)  # For speed.
    random, hits = np.random.default_rng(31), []
    ar, ma = (np.convolve([1, -a], np.r_[1, np.zeros(11), -b]) for a, b in ((1, 1), (0.4, 0.6)))
    months = pd.date_range("2005-01", periods=204, freq="MS")
    for _ in range(400):
        y = np.exp(5 + signal.lfilter(ma, ar, random.normal(0, 0.02, 204)))
        past = {"month": months[:184], "y": y[:184]}
        forecast = forecast_of(analyse(past, model=SEASONAL, transform="log", horizon=20))
        before, this, following = y[-36:].reshape(3, 12).sum(axis=1)
        first, second = forecast.totals[:2]
        outcomes = (
            (first.with_observed, this),
            (second.with_observed, following),
            (first.change.percent, 100 * (this / before - 1)),
            (second.change.percent, 100 * (following / this - 1)),
            (forecast.changes[-1].percent, 100 * (y[-1] / y[-13] - 1)),
        )
        hits.append([one.lower <= actual <= one.upper for one, actual in outcomes])
    coverage = np.mean(hits, axis=0)
    assert ((coverage >= 0.92) & (coverage <= 0.97)).all(), coverage
