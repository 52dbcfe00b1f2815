"""The figures that lead the report: the coming year against the last, and past accuracy."""

import numpy as np
import pytest

from analytics.core.errors import InputError
from analytics.forecasting import forecast_of
from analytics.forecasting.track_record import track_record
from analytics.forecasting.year_on_year import year_on_year
from tests.analytics.analyses import analyse, dated, of_values
from tests.samples import arma, example

WALK = "(0,1,0)"


def compared(analysis):
    return year_on_year(forecast_of(analysis))


def test_next_year_is_held_against_the_last_twelve_months():
    found = compared(analyse("airline", model=WALK))
    assert (found.title, found.spans) == (
        "Next year against last",
        ("1960-01 to 1960-12", "1961-01 to 1961-12"),
    )
    assert (found.before, found.total.mean) == (5714, pytest.approx(12 * 432))
    assert next(found.blocks()).text.startswith("−9.3% (95% interval −")


def test_a_short_horizon_is_held_against_the_same_months():
    found = compared(analyse("airline", model=WALK, horizon=2))
    assert (found.title, found.before) == ("The forecast against a year before", 417 + 391)


@pytest.mark.parametrize(
    ("step", "year"), [("ME", 12), ("QS", 4), ("YS", 1), ("W", 52), ("D", 364)]
)
def test_a_year_is_the_calendars_or_whole_weeks(step, year):
    values = 100 + arma([1], [1], 2 * year + 30)
    found = compared(dated(values, step, model=WALK, horizon=year))
    assert (found.title, found.steps) == ("Next year against last", year)
    assert found.before == pytest.approx(values[-year:].sum())


def test_a_gap_last_year_is_left_out_of_both_totals():
    values = 100 + arma([1], [1], 48)
    values[40] = np.nan
    found = compared(dated(values, "MS", model=WALK))
    assert found.total.mean == pytest.approx(11 * values[-1])
    assert found.remark == "Both leave out 1 month with no earlier value."


def test_without_dates_the_latest_steps_serve_and_a_negative_total_has_no_percentage():
    values = arma([1], [1], 50) - 10
    found = compared(of_values(values, model=WALK, horizon=4))
    assert found.before == pytest.approx(values[-4:].sum())
    assert "%" not in next(found.blocks()).text.replace("95%", "")


def test_past_accuracy_is_that_of_forecasts_which_saw_only_the_past():
    text = track_record(analyse("airline", model=WALK), 12)
    assert "12 months, made afresh from 6 past dates (1957-06 to 1959-12)" in text
    values = example("airline")
    ahead = np.arange(102, 133, 6)[:, None] + np.arange(12)
    walk, seasonal = values[ahead[:, :1] - 1], values[ahead - 12]
    own, rival = (100 * np.mean(np.abs(1 - x / values[ahead])) for x in (walk, seasonal))
    assert (
        f"off by {own:.2g}% on average. Repeating the last season was off by {rival:.2g}%" in text
    )


def test_no_origin_looks_into_a_span_that_is_left_out():
    text = track_record(analyse("airline", model=WALK, leave_out=["1959-06..1960-02"]), 12)
    assert "to 1958-05)" in text
    with pytest.raises(InputError, match="left out"):
        track_record(analyse("airline", model=WALK, leave_out=["1955..1960"]), 12)


@pytest.mark.parametrize(
    ("end", "ahead"), [("1949", "1 month"), ("1950", "5 months"), ("1951", "9 months")]
)
def test_a_short_series_is_tested_as_far_ahead_as_it_allows(end, ahead):
    # Of 24 months the first 18 are kept for fitting, and two origins share the other six.
    text = track_record(analyse("airline", model=WALK, end=end), 12)
    assert text.startswith(f"Forecasts of up to {ahead},")
    assert text.endswith("too short to test further ahead.")
