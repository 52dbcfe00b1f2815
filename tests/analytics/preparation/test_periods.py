import numpy as np
import pytest

from analytics.preparation.periods import bears_out, propose_period
from tests.samples import arma, example, with_gaps


@pytest.mark.parametrize(
    ("name", "period"),
    [("caffeine", 5), ("airline", 12), ("co2", 12), ("recruitment", 12), ("sunspots", None)],
)
@pytest.mark.parametrize("unit", [1e-9, 1, 1e9])
def test_known_series(name, period, unit):
    found, reason = propose_period(example(name) * unit)
    assert found == period
    assert (f"period {period}" if period else "No season") in reason


@pytest.mark.parametrize(
    ("ar", "ma"),
    [([1], [1]), ([1, -0.8], [1]), ([1, -1], [1]), ([1], [1, -0.9]), ([1, -1.5, 0.8], [1])],
)
def test_a_season_is_seldom_seen_where_there_is_none(ar, ma):
    found = [propose_period(arma(ar, ma, 150, seed))[0] for seed in range(60)]
    assert found.count(None) >= 57


@pytest.mark.parametrize(("length", "n"), [(12, 120), (11, 100), (52.18, 1000), (365.25, 1500)])
@pytest.mark.parametrize("noise", [0, 0.02, 0.5])
def test_a_smooth_wave(length, n, noise):
    values = np.sin(2 * np.pi * np.arange(n) / length) + noise * arma([1], [1], n)
    assert propose_period(values)[0] == round(length)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_seasonal_moving_average(sign):
    assert propose_period(arma([1, -0.5], [1, 0, 0, 0, 0, 0, 0, sign * 0.6], 300))[0] == 7


def test_gaps_and_great_length():
    assert propose_period(with_gaps(example("airline"), 0.1))[0] == 12
    values = np.resize(np.arange(24.0) ** 2 / 200, 1_000_000) + arma([1], [1], 1_000_000)
    assert propose_period(values)[0] == 24


def test_two_outliers_make_no_season():
    values = arma([1], [1], 120)
    values[[30, 42]] = 40
    assert propose_period(values)[0] is None


@pytest.mark.parametrize(
    "values", [[], [1, 2, 3], [5] * 60, range(60), [np.nan] * 60, [1, np.nan] * 30]
)
def test_series_that_can_show_nothing(values):
    assert propose_period(np.array(values, dtype=float))[0] is None


def test_the_values_bear_out_their_own_period_and_no_rival_of_it():
    values = example("airline")
    assert [period for period in (2, 4, 6, 7, 11, 12, 24, 100) if bears_out(values, period)] == [12]
    assert not bears_out(arma([1, -0.5], [1], 150), 12)
