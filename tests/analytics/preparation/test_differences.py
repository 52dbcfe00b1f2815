import numpy as np
import pytest

from analytics.advice.differences import advise_differences, read_unit_root_tests
from analytics.preparation.differences import choose_differences
from tests.samples import arma, example, with_gaps

LOG_AIRLINE = np.log(example("airline"))


def orders_for(values, period):
    choice = choose_differences(values, period)
    return choice.diff, choice.seasonal_diff


@pytest.mark.parametrize(
    ("values", "period", "orders"),
    [
        (LOG_AIRLINE, 12, (1, 1)),
        (example("caffeine"), 5, (1, 0)),
        (example("recruitment"), 12, (0, 0)),
        (example("co2"), 12, (1, 1)),
    ],
)
@pytest.mark.parametrize("unit", [1e-9, 1e9])
def test_the_published_differences(values, period, orders, unit):
    assert orders_for(values * unit, period) == orders


@pytest.mark.parametrize(("ar", "d"), [([1], 0), ([1, -0.7], 0), ([1, -1], 1), ([1, -2, 1], 2)])
@pytest.mark.parametrize("share", [0, 0.05])
def test_simulated_orders_of_integration(ar, d, share):
    series = (with_gaps(arma(ar, [1], 300, seed), share) for seed in range(20))
    assert [orders_for(values, 12) for values in series].count((d, 0)) >= 18


@pytest.mark.parametrize(
    ("values", "orders"),
    [
        ([], (0, 0)),
        ([1, 2, 4], (0, 0)),
        ([np.nan] * 30, (0, 0)),
        ([3] * 30, (0, 0)),
        (np.arange(40) / 10, (1, 0)),
        ([1, 2, 3, 5] * 10, (0, 1)),
    ],
)
def test_degenerate_series(values, orders):
    assert orders_for(np.array(values, dtype=float), 4) == orders


def test_a_long_series_is_judged_by_its_end():
    choice = choose_differences(arma([1, -1], [1], 1_000_000), 24)
    assert (choice.diff, choice.seasonal_diff) == (1, 0)
    assert "last 5,000" in choice.note


def test_a_given_seasonal_difference_is_kept():
    assert choose_differences(LOG_AIRLINE, 12, seasonal_diff=0).seasonal_diff == 0


def test_advice_is_one_click_until_it_is_followed():
    choice = choose_differences(LOG_AIRLINE, 12)
    assert advise_differences(choice, 0, 0)[0].action.changes == {"diff": 1, "seasonal_diff": 1}
    assert advise_differences(choice, 1, 1)[0].action is None
    assert [read_unit_root_tests(trial) for trial in choice.tests] == [
        "Both tests point to wandering.",
        "Both tests point to stationary.",
    ]


def test_conflicting_tests_are_said_to_conflict():
    (trial,) = choose_differences(example("recruitment"), 12).tests
    assert "conflict" in read_unit_root_tests(trial)
