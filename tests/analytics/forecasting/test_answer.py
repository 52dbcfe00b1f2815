"""The figures that lead the report: the coming year against the last."""

import numpy as np
import pytest

from analytics.forecasting import forecast_of
from analytics.forecasting.year_on_year import year_on_year
from tests.analytics.analyses import analyse, dated, of_values
from tests.samples import arma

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
