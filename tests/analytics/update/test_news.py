"""What is said of a later file."""

import io

import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.arima.model import ARIMA

from analytics.analysis import Analysis
from analytics.core.errors import InputError
from analytics.settings import Settings
from analytics.update.carrying import carried, earlier_settings
from analytics.update.news import news
from analytics.update.revisions import revisions
from services.examples import EXAMPLES
from tests.analytics.analyses import analyse, dated, of_values
from tests.samples import arma

AIRLINE = pd.read_csv(io.BytesIO(EXAMPLES["airline"].content()))
MODEL = {"transform": "log", "model": "(0,1,1)(0,1,1)[12]"}


def edited(**values):
    table = AIRLINE.astype({"passengers": float})
    for at, value in values.items():
        table.loc[int(at[1:]), "passengers"] = value
    return table


def since(old, new=AIRLINE, **params):
    return news(analyse(old, **MODEL | params), analyse(new, **MODEL | params))


def said(found, words):
    [finding] = [one for one in found.findings if words in one.text]
    return finding


def by_statsmodels(table):
    logs = np.log(table.passengers.to_numpy(float))
    return ARIMA(logs, order=(0, 1, 1), seasonal_order=(0, 1, 1, 12)).fit()


def test_one_more_month_is_set_against_the_old_forecast_and_fit():
    found, (before, after) = since(AIRLINE[:-1]), map(by_statsmodels, (AIRLINE[:-1], AIRLINE))
    expected = before.get_forecast(1)
    lower, upper = found.outturn.interval()
    assert found.outturn.line.values[0] == pytest.approx(np.exp(expected.predicted_mean[0]), 1e-4)
    assert [lower[0], upper[0]] == pytest.approx(np.exp(expected.conf_int()[0]), 1e-3)
    moved = {move.name: [move.before, move.after] for move in found.moves}
    for at, name in enumerate(("ma1", "sma1")):
        assert moved[name] == pytest.approx([before.params[at], after.params[at]], abs=2e-3)
    data, outturn, coefficients, residuals = found.findings
    assert data.text == "1 point is added: 1960-12. No earlier value is revised."
    assert "1960-12, 432, is inside the old forecast's 95% interval, 408.0 to 471.4" in outturn.text
    assert coefficients.text.startswith("The coefficients held.")
    assert residuals.text.startswith("The residuals still pass")
    assert [one.tone for one in found.findings] == ["info", "good", "good", "good"]


def test_revised_filled_and_lost_values_are_counted():
    old, new = edited(_50=np.nan)[:-2], edited(_100=360, _130=300)[3:]
    finding = since(old, new).findings[0]
    assert finding.text == (
        "2 points are added: 1960-11 to 1960-12. 2 earlier values are revised, most of all "
        "1959-11, from 362 to 300. 1 earlier value is there for the first time. "
        "3 earlier values are no longer in the file."
    )
    assert finding.tone == "caution"


def test_saving_a_file_another_way_revises_nothing():
    old = AIRLINE.assign(passengers=AIRLINE.passengers / 7)
    ends = pd.to_datetime(old.month) + pd.offsets.MonthEnd()
    new = old.assign(month=ends, passengers=old.passengers.map("{:.15g}".format))
    assert since(old, new).findings[0].text == "The values are the same as before."


def test_a_mistyped_value_is_not_passed_off_as_good_news():
    found = since(AIRLINE[:-1], edited(_143=43))
    assert said(found, "43, is below the old forecast's").tone == "caution"
    assert said(found, "The coefficients moved").tone == "caution"
    assert said(found, "still pass").tone == "caution"
    assert "1960-12 is an outlier" in said(found, "still pass").text


def test_the_old_forecast_is_lengthened_to_reach_every_new_point():
    found = since(AIRLINE[:-30], horizon=6)
    assert found.outturn.ahead.values.tolist() == AIRLINE.passengers[-30:].tolist()
    assert said(found, "All 30 new points are inside").tone == "good"


def test_a_level_shift_is_outside_every_time():
    new = AIRLINE.assign(passengers=AIRLINE.passengers * np.where(AIRLINE.index < 138, 1, 1.5))
    finding = said(since(AIRLINE[:138], new), "All 6 new points are outside")
    assert "too low every time" in finding.text
    assert finding.tone == "caution"


def test_a_true_models_long_run_of_points_is_seldom_a_caution():
    tones = []
    for seed in range(40):
        values = arma([1, -0.8], [1], 2500, seed)
        old, new = (of_values(one, model="(1,0,0)") for one in (values[:2000], values))
        tones.append(news(old, new).findings[1].tone)
    assert tones.count("caution") <= 2


@pytest.mark.parametrize(("scale", "judged"), [(1000, False), (1.001, True)])
def test_other_units_are_named_and_not_held_against_the_forecast(scale, judged):
    found = since(AIRLINE[:-1], AIRLINE.assign(passengers=AIRLINE.passengers * scale))
    assert (found.outturn is not None) == judged
    assert ("units or the base have changed" in found.findings[0].text) != judged


def test_undated_points_are_matched_by_position():
    values, options = arma([1, -0.6], [1], 200, seed=1), {"model": "(1,0,0)"}
    old = of_values(values[:195], **options)
    found = news(old, of_values(values, **options))
    assert found.findings[0].text.startswith("5 points are added: numbers 196 to 200.")
    np.testing.assert_array_equal(found.outturn.ahead.values[:5], values[195:])
    rolled = news(old, of_values(values[5:], **options))
    assert "another series, or it starts elsewhere" in rolled.findings[0].text


def test_residuals_that_no_longer_pass_are_a_problem():
    values = np.r_[arma([1], [1], 100, seed=2), arma([1, -0.9], [1], 100, seed=3)]
    old, new = (dated(one, "D", model="(0,0,0)", period=1) for one in (values[:100], values))
    finding = said(news(old, new), "no longer pass")
    assert (finding.tone, finding.action.task) == ("bad", "residual checks")


def test_a_later_change_of_model_leaves_the_old_forecast_as_it_was():
    old = analyse(AIRLINE[:-1], **MODEL)
    found = news(old, analyse(AIRLINE, model="(1,1,0)", event=["pulse:1960-12"]))
    assert found.findings[1] == since(AIRLINE[:-1]).findings[1]
    assert said(found, "so the coefficients are not compared").text.startswith("The model is now")
    assert found.moves == ()


def test_the_automatic_forecast_is_judged_by_its_first_model():
    found = news(analyse(AIRLINE[:-1]), analyse(AIRLINE))
    assert said(found, "the first model, (0,1,1)(0,1,1)[12], held").tone == "good"


def test_a_range_that_leaves_out_the_new_points_is_named():
    found = since(AIRLINE[:-2], end="1959-12")
    assert said(found, "The range ends at 1959-12").action.changes == {"end": None}
    assert found.outturn.ahead.observed == 2
    assert not any("coefficients" in one.text or "residuals" in one.text for one in found.findings)


def test_a_fit_that_fails_leaves_the_rest_standing():
    found = since(AIRLINE[:-1], AIRLINE[1:], event=["pulse:1949-01"])
    assert found.outturn.ahead.observed == 1
    assert said(found, "cannot be compared").action.label == "Remove this event"


def test_another_column_is_not_compared():
    table = AIRLINE.assign(fares=AIRLINE.passengers)
    found = news(analyse(table, column="passengers"), analyse(table, column="fares"))
    assert [one.text[:42] for one in found.findings] == [
        "The earlier analysis was of another series"
    ]


def carry(old, new):
    changes = revisions(old.reading.series, analyse(new).reading.series)
    return old.settings.changed(carried(old, changes))


@pytest.mark.parametrize(("end", "kept"), [("1960-10", None), ("1960", None), ("1959", "1959")])
def test_a_range_that_ran_to_the_end_still_does(end, kept):
    assert carry(analyse(AIRLINE[:-2], end=end), AIRLINE).preparation.end == kept


def test_typed_future_values_lose_the_steps_that_have_passed():
    table = AIRLINE.assign(fare=np.arange(144) % 5, sale=["no", "big sale"] * 72)
    options = {"column": "passengers", "regressor": ["fare", "sale"], **MODEL}
    old = analyse(
        table[:-2], future_values=["fare=1,5 2 3,25", "sale=no, no, big sale, no"], **options
    )
    settings = carry(old, AIRLINE)
    assert settings.forecast.future_values == ("fare=3.25", "sale=big sale, no")
    assert earlier_settings(settings) == old.settings


def test_dated_future_values_stay_on_their_dates():
    table = AIRLINE.assign(fare=np.arange(144) % 5)
    entry = "fare=1960-11..1961-01 [passengers, monthly]: 1 2 3"
    old = analyse(table[:-2], column="passengers", regressor="fare", future_values=entry, **MODEL)
    assert carry(old, AIRLINE).forecast.future_values == (entry,)


def test_dated_future_values_keep_their_instants_on_a_new_clock():
    hours = pd.date_range("2024-10-23", periods=120, freq="h", tz="Europe/Zurich")
    table = pd.DataFrame({"time": hours, "y": np.arange(120) % 7, "x": np.arange(120) % 5})
    options = {"column": "y", "regressor": "x", "timezone": "Europe/Zurich"}
    old = analyse(table[:48], future_values="x=2024-10-25 01:00..2024-10-25 02:00: 1 2", **options)
    moved = old.settings.changed(
        carried(old, revisions(old.reading.series, analyse(table, **options).reading.series))
    )
    assert moved.forecast.future_values == ("x=2024-10-25 00:00..2024-10-25 01:00: 1 2",)


def test_compared_models_move_on_with_the_range():
    entries = ["(0,1,1);end=1960-10", "(0,1,1)", "(1,1,0);end=1959", "(1,1"]
    settings = carry(analyse(AIRLINE[:-2], compare=entries), AIRLINE)
    assert settings.comparison.compare == ("(0,1,1)", "(1,1,0);end=1959", "(1,1")


def test_hours_that_grow_past_a_change_of_clocks_keep_their_instants():
    times = pd.date_range("2024-10-10", periods=500, freq="h", tz="Europe/Zurich")
    table = pd.DataFrame({"time": times, "y": arma([1, -0.5], [1], 500)})
    table.loc[33, "y"] += 20
    options = {"model": "(1,0,0)", "event": ["pulse:2024-10-11 09:00"], "start": "2024-10-11"}
    options["leave_out"] = "2024-10-12 03:00..2024-10-12 05:00"
    options["label"] = ["pulse:2024-10-11T09:00=Surge", f"{options['leave_out']}=Outage", "x=Idle"]
    old = analyse(table[:380], **options)
    new = Analysis(analyse(table).reading, carry(old, table))
    assert new.settings.inputs.event == ("pulse:2024-10-11 08:00",)
    assert new.settings.preparation.leave_out == ("2024-10-12 02:00..2024-10-12 04:00",)
    assert new.settings.description.names == {
        "pulse:2024-10-11 08:00": "Surge",
        "2024-10-12 02:00..2024-10-12 04:00": "Outage",
        "x": "Idle",
    }
    assert new.prepared.original.values[0] == pytest.approx(table.y[24])
    assert new.fit.coefficients["pulse_2024-10-11 08:00"] == pytest.approx(20, abs=3)
    found = news(old, new)
    assert found.findings[0].text.startswith("120 points are added: 2024-10-25 19:00 to")
    assert found.findings[0].text.endswith("No earlier value is revised.")
    assert found.outturn.ahead.values == pytest.approx(table.y[380:].to_numpy())


def test_a_damaged_record_of_the_earlier_analysis_is_refused():
    with pytest.raises(InputError, match="'mod' cannot be set"):
        earlier_settings(Settings.from_params({"earlier": ["data=airline", "mod"]}))


def test_the_old_forecast_reaches_over_held_out_values_to_every_new_one():
    found = since(AIRLINE[:-3], end="1960-05", horizon=2)
    assert found.outturn.ahead.values[-3:].tolist() == [461, 390, 432]
