import numpy as np
import pandas as pd
import pytest
from pytest import approx
from statsmodels.tsa.statespace.tools import diff
from statsmodels.tsa.tsatools import detrend

from analytics.core.errors import InputError
from analytics.core.series import Series
from analytics.preparation.prepare import differenced, prepare
from analytics.reading import Reading
from analytics.settings.preparation import Preparation
from tests.samples import example

MONTHS = pd.date_range("1949-01", periods=144, freq="MS")
AIRLINE = Reading(Series("passengers", example("airline"), MONTHS, "monthly", "MS"), 12)


@pytest.mark.parametrize(
    ("start", "end", "first", "last"),
    [
        ("1950", "1952", "1950-01", "1952-12"),
        ("1950Q2", "1951-03", "1950-04", "1951-03"),
        ("13", "24", "1950-01", "1950-12"),
        ("1900", None, "1949-01", "1960-12"),
    ],
)
def test_a_range_covers_the_whole_of_each_end(start, end, first, last):
    series = prepare(AIRLINE, Preparation(start=start, end=end)).series
    assert (series.label(0), series.label(-1)) == (first, last)


@pytest.mark.parametrize(("start", "end"), [("1955", "1950"), ("2020", None), ("03/04/1950", None)])
def test_an_empty_or_ambiguous_range_is_refused(start, end):
    with pytest.raises(InputError) as refusal:
        prepare(AIRLINE, Preparation(start=start, end=end))
    assert refusal.value.setting == "start"


@pytest.mark.parametrize("degree", range(4))
def test_detrending_matches_statsmodels_and_can_be_undone(degree):
    prepared = prepare(AIRLINE, Preparation(transform="log", detrend=degree))
    values = AIRLINE.series.values
    assert prepared.series.values == approx(detrend(np.log(values), degree), abs=1e-9)
    assert prepared.restore(prepared.series.values[100:], 100) == approx(values[100:])


def test_differences_match_statsmodels_and_keep_their_dates():
    working = differenced(AIRLINE.series, [1, 1, 12])
    assert working.values == approx(diff(AIRLINE.series.values, 2, 1, 12))
    assert working.label(0) == "1950-03"


def test_the_rounding_left_by_differencing_a_line_is_not_taken_for_variation():
    assert np.ptp(differenced(Series("y", 0.1 * np.arange(50)), [1]).values) == 0


def test_the_period_comes_from_the_dates_or_else_the_data():
    assert prepare(AIRLINE, Preparation()).period == 12
    assert prepare(AIRLINE, Preparation(period=1)).period is None
    assert prepare(Reading(Series("y", example("airline"))), Preparation()).period == 12


def test_one_point_used_up_is_named_in_the_singular():
    with pytest.raises(InputError, match="use up 1 point, and the series has 2"):
        differenced(Series("y", np.arange(2.0)), [1])
