"""Forecasts that depend on how the times were read. The right answers are the generators'."""

import io

import numpy as np
import pandas as pd
import pytest

from analytics.export.tables import as_csv, forecasts
from tests.analytics.analyses import situation
from tests.shared_data import ROOT


@pytest.fixture
def run(lagscope):
    def on(name, options, command="forecast"):
        return lagscope(command, ROOT / f"tests/data/situations/{name}.csv", *options.split())

    return on


def test_holidays_do_not_move_the_weekdays(run):
    record = run("workday_holidays", "--horizon 5 --json").json
    assert record["times"][0] == "2024-07-01"
    assert record["mean"] == pytest.approx([200, 120, 100, 90, 60], rel=0.03)
    assert 185 < record["lower"][0] < 200 < record["upper"][0] < 215


def test_twice_monthly_forecasts_fall_on_the_15th_and_the_last(run):
    dates = pd.date_range("2024-01-15", periods=6, freq="SME")
    assert run("semi_monthly", "--horizon 6 --json").json["times"] == list(dates.astype(str))
    record = run("semi_monthly", "--json", "read").json
    assert (record["period"], None in record["values"]) == (24, False)


def test_absent_days_are_proposed_as_zero_for_sums(run):
    options = "--horizon 3 --frequency daily --aggregate sum --json"
    assert "read them as zero. (Option: --gaps)" in run("absent_zero_days", options).err
    record = run("absent_zero_days", f"{options} --gaps zero").json
    assert record["mean"] == pytest.approx([0.56] * 3, abs=0.1)
    assert max(record["lower"]) <= 0


def test_an_incomplete_month_is_not_modelled(run):
    outcome = run("partial_month", "--frequency monthly --aggregate sum --horizon 3 --json")
    days = pd.to_datetime(outcome.json["times"]).days_in_month
    assert outcome.json["mean"] == pytest.approx(100 * np.array(days), rel=0.03)
    assert "incomplete" in outcome.err


def test_dummies_named_for_months_are_regressors(run):
    options = "--column value --time date --model (1,0,0) --regressor Jan --json"
    found, down = (
        run("month_dummies", options + more, "fit") for more in ("", " --time-runs down")
    )
    assert found.json == down.json


def test_forecast_times_say_their_zone(run):
    record = run("daylight_saving", "--horizon 3 --json").json
    first = pd.Timestamp(record["times"][0], tz=record["timezone"])
    assert first == pd.Timestamp("2020-04-02T00:00:00+01:00")
    assert "Time (UTC)" in run("daylight_saving", "--model (1,0,0)").out
    saved = "".join(as_csv(forecasts(situation("daylight_saving", model="(1,0,0)"))))
    assert set(pd.read_csv(io.StringIO(saved))["timezone"]) == {"UTC"}


@pytest.mark.parametrize("options", ["", "--gaps close"])
def test_an_office_opens_again_on_monday(run, options):
    record = run("office_hours", f"--horizon 8 --json {options}").json
    assert record["times"] == [f"2024-02-12T{hour:02}:00:00" for hour in range(9, 17)]


def test_true_and_false_are_a_regressor(run, lagscope, tmp_path):
    text = (ROOT / "tests/data/situations/true_false_regressor.csv").read_text()
    (tmp_path / "ones.csv").write_text(text.replace("True", "1").replace("False", "0"))
    options = "--column value --regressor flag --json"
    record = run("true_false_regressor", options).json
    assert record["mean"] == lagscope("forecast", "ones.csv", *options.split()).json["mean"]
