import numpy as np
import pytest

from analytics.core.errors import InputError
from analytics.forecasting.plan import plan_of
from tests.analytics.analyses import analyse, dated


def dates(analysis):
    return [analysis.reading.series.label(at - 1) for at in plan_of(analysis).origins]


def test_by_default_the_outcomes_are_those_of_the_last_three_years():
    found = dates(analyse("airline"))
    assert (found[0], found[-1], len(set(found))) == ("1957-12", "1959-12", 20)


def test_more_origins_reach_further_back_but_not_into_the_earlier_half():
    assert len(dates(analyse("airline", origins=40))) == 40
    assert dates(analyse("airline", origins=100))[0] == "1954-12"


def test_daily_origins_fall_on_every_day_of_the_week():
    origins = np.array(plan_of(dated(np.arange(900.0), "D")).origins)
    assert (origins[-1], set(np.diff(origins))) == (893, {6})


@pytest.mark.parametrize(
    ("given", "ends"),
    [
        ({"origins_from": "1952", "origins_to": "1955"}, ("1952-01", "1955-12")),
        ({"origins_from": "1950-12", "start": "1949-01"}, ("1950-12", "1959-12")),
        ({"origins_from": "60", "start": "1951"}, ("1953-12", "1959-12")),
        ({"origins_to": "1956"}, ("1954-12", "1956-12")),
        ({"origins_to": "1960"}, ("1957-12", "1959-12")),
        ({"origins_from": "1955-06", "origins_to": "1955-06"}, ("1955-06", "1955-06")),
        ({"leave_out": "1957..1960"}, ("1954-06", "1956-06")),
    ],
)
def test_the_first_and_last_origins(given, ends):
    found = dates(analyse("airline", **given))
    assert (found[0], found[-1]) == ends


def test_no_origin_is_spent_on_a_span_that_is_left_out():
    found = dates(analyse("airline", leave_out="1958-01..1959-06"))
    assert len(set(found)) == 20
    assert [date for date in found if "1957-06" < date <= "1959-06"] == []


@pytest.mark.parametrize(
    ("given", "setting", "words"),
    [
        ({"origins_from": "1949-05"}, "origins_from", "5 values, where a fit needs 24.*1950-12"),
        ({"origins_to": "1949"}, "origins_to", "too little before it"),
        ({"origins_from": "1952", "leave_out": "1949-03..1951"}, "origins_from", "3 values"),
        ({"origins_from": "1960-03"}, "origins_from", "too little after it.*1959-12 or earlier"),
        ({"origins_from": "1958", "origins_to": "1955"}, "origins_to", "comes before the first"),
        ({"origins_from": "1930"}, "origins_from", "outside the range in use, 1949-01 to"),
        ({"origins_to": "2030"}, "origins_to", "outside the range"),
        ({"origins_to": "soon"}, "origins_to", "not a point in this series"),
        (
            {"origins_from": "1956", "origins_to": "1956", "leave_out": "1956..1957"},
            "origins_from",
            "missing or left out",
        ),
    ],
)
def test_origins_that_cannot_be_used_are_refused_with_a_remedy_that_works(given, setting, words):
    analysis = analyse("airline", **given)
    with pytest.raises(InputError, match=words) as refusal:
        plan_of(analysis)
    assert refusal.value.setting == setting
    assert plan_of(analysis.changed(refusal.value.actions[0].changes)).origins
