"""Where the regressors' future values come from."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from analytics.core.errors import InputError
from analytics.forecasting import forecast_of
from analytics.forecasting.backtest import backtest
from tests.analytics.analyses import analyse
from tests.samples import arma

X = arma([1, -0.8], [1], 300, 1)
TABLE = {"y": 5 + 2 * X + 0.5 * arma([1], [1], 300), "x": X}
PLAIN = {"column": "y", "period": 1, "model": "(0,0,0)", "regressor": "x"}


def office(column="working", **params):
    """It ends on a Thursday."""
    days = pd.date_range("2024-01-01", periods=200)
    working = (days.day_of_week < 5).astype(int)
    table = {"day": days, "y": 10 + 50 * working + arma([1], [1], 200), "working": working}
    table["kind"] = np.where(working, "work day", "rest")
    return analyse(table, column="y", regressor=column, **{"model": "(0,0,0)"} | params)


@pytest.mark.parametrize("column", ["working", "kind"])
@pytest.mark.parametrize("model", ["(0,0,0)", None])
def test_holding_a_work_day_column_is_a_caution_whose_button_brings_the_weekends_back(
    column, model
):
    held = office(column, model=model, horizon=4)
    forecast = forecast_of(held)
    (caution,) = (note for note in forecast.notes if "is held at its last value" in note.text)
    assert (caution.tone, list(forecast.line.values)) == ("caution", approx([60] * 4, abs=1.5))
    mended = forecast_of(held.changed(caution.action.changes))
    assert mended.line.values == approx([60, 10, 10, 60], abs=1.5)


def test_a_gap_among_the_future_rows_and_values_for_no_regressor_are_cautions():
    table = {"y": np.r_[TABLE["y"][:-3], [np.nan] * 3], "x": np.r_[X[:-3], 1, np.nan, 2]}
    forecast = forecast_of(analyse(table, **PLAIN, future="forecast", future_values="z=1"))
    said = " ".join(note.text for note in forecast.notes if note.tone == "caution")
    assert forecast.line.values[0] == forecast.line.values[1]
    assert "no value at 1 of the 3 steps" in said and "'z', which is not a regressor" in said


@pytest.mark.parametrize("future", [None, "forecast"])
def test_a_switch_that_was_thrown_once_is_held_without_a_caution(future):
    analysis = analyse(
        "seatbelts", column="drivers", model="(1,0,0)", regressor="law", future=future
    )
    (note,) = (note for note in forecast_of(analysis).notes if "'law'" in note.text)
    assert (note.tone, note.text) == ("info", "'law' is held at its last value, 1.")


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("1.5 -2 3e2", [1.5, -2, 300]),
        ("1.5,-2,3", [1.5, -2, 3]),
        ("1.5, −2, 3,", [1.5, -2, 3]),
        ("1,5\t2,25\r\n3;4", [1.5, 2.25, 3, 4]),
        ("1,200.5 1,000,000", [1200.5, 1e6]),
        ("yes no", [1, 0]),
    ],
)
def test_typed_values_set_the_forecast_and_its_horizon(text, values):
    analysis = analyse(TABLE, **PLAIN, future_values=[f"x={text}", "unused=1"])
    known = analysis.fit.coefficients
    assert forecast_of(analysis).line.values == approx(
        known["mean"] + known["x"] * np.array(values)
    )


def test_typed_labels_may_have_spaces():
    forecast = forecast_of(office("kind", future_values="kind=Work day rest, work  day"))
    assert forecast.line.values == approx([60, 10, 60], abs=0.5)


@pytest.mark.parametrize(
    ("entry", "words"),
    [("x=1 two", "'two' is not a number"), ("x=1,200 3", "1200 and 3, or as"), ("3", "price=")],
)
def test_typed_values_that_cannot_be_read(entry, words):
    with pytest.raises(InputError, match=words) as refusal:
        forecast_of(analyse(TABLE, **PLAIN, future_values=entry))
    assert refusal.value.setting == "future_values"


@pytest.mark.parametrize("lag", [0, 2])
def test_a_forecast_regressor_adds_its_own_variance(lag):
    table = {"y": np.roll(TABLE["y"], lag), "x": X}
    analysis = analyse(table, **PLAIN, regressor_lag=f"x:{lag}", future="forecast", horizon=6)
    own = forecast_of(analyse({"x": X}, period=1, transform="none", horizon=6))
    known, forecast = analysis.fit.coefficients, forecast_of(analysis)
    size = known[f"x_lag{lag}" if lag else "x"]
    ahead = np.r_[X[300 - lag :], own.line.values][:6]
    errors = np.r_[np.zeros(lag), own.distribution.se][:6]
    assert forecast.line.values == approx(known["mean"] + size * ahead)
    assert forecast.distribution.se**2 == approx(analysis.fit.sigma2 + (size * errors) ** 2)


def test_the_furnaces_delay_keeps_its_first_three_steps_certain_of_the_input():
    given = {"column": "co2", "model": "(2,0,0)", "transfer": "gas_rate:3,2,1", "horizon": 8}
    held, forecast = (
        forecast_of(analyse("gas_furnace", **given, future=future)).distribution.se
        for future in (None, "forecast")
    )
    assert forecast[:3] == approx(held[:3])
    assert (np.diff(forecast / held)[2:] > 0).all()


def test_a_category_without_a_cycle_cannot_be_forecast():
    table = TABLE | {"x": np.where(X > 0, "high", "low")}
    notes = forecast_of(analyse(table, **PLAIN, future="forecast")).notes
    (held,) = (note for note in notes if "the past gives no forecast" in note.text)
    assert (held.tone, held.action) == ("caution", None)


def test_a_backtest_warns_of_held_values_and_can_forecast_them():
    held, own = (
        backtest(office(horizon=7, origins=2, future=future)) for future in (None, "forecast")
    )
    assert any(note.action and "held at" in note.text for note in held.notes)
    errors = [{x.name: x.overall.mae for x in found.contenders} for found in (held, own)]
    name = "(0,0,0) with a mean, with 'working'"
    assert errors[0][name] > 10 > 1.5 > errors[1][name]
