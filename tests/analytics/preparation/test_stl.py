import numpy as np
import pytest

from analytics.core.errors import InputError
from analytics.preparation.stl import MOST_POINTS, decompose, season_table
from tests.samples import arma, example, with_gaps


# R 4.2, forecast:::seas.heuristic. R's low-pass window is one shorter at an odd period.
@pytest.mark.parametrize(
    ("values", "period", "strength", "within"),
    [
        (np.log(example("airline")), 12, 0.964454, 1e-6),
        (example("recruitment"), 12, 0.516424, 1e-6),
        (example("caffeine"), 5, 0.028495, 1e-4),
    ],
)
def test_seasonal_strength_agrees_with_r(values, period, strength, within):
    assert decompose(values, period).seasonal_strength == pytest.approx(strength, abs=within)


def test_known_parts_are_recovered_in_their_own_units():
    season, trend = np.tile([3e6, -1e6, 0, -2e6], 20), 1e9 + 1e5 * np.arange(80)
    parts = decompose(trend + season, 4)
    assert parts.seasonal == pytest.approx(season, abs=2e4)
    assert parts.trend == pytest.approx(trend, abs=3e4)


def test_gaps_hardly_change_the_strength():
    values = np.log(example("airline"))
    assert decompose(with_gaps(values, 0.1), 12).seasonal_strength == pytest.approx(0.96, abs=0.02)


def test_constant_long_and_short_series():
    assert decompose(np.full(40, 7.0), 4).seasonal_strength == 0
    assert len(decompose(arma([1], [1], 50_000), 24).trend) == MOST_POINTS
    with pytest.raises(InputError, match="at least 25 values"):
        decompose(np.arange(24.0), 12)


def test_the_season_table_starts_each_row_at_the_same_phase():
    table = season_table(np.arange(1.0, 8), period=3, phase=2, most=10)
    expected = [[np.nan, np.nan, 1], [2, 3, 4], [5, 6, 7]]
    np.testing.assert_array_equal(table.rows, expected)
    assert table.starts.tolist() == [0, 1, 4]
    assert season_table(np.arange(1.0, 8), 3, 2, most=2).starts.tolist() == [1, 4]


def test_the_profile_is_free_of_the_trend():
    values = np.tile([1.0, -1, 0, 0], 10) + 5 * np.arange(40)
    assert season_table(values, 4, 0, 30).profile == pytest.approx([1, -1, 0, 0], abs=1e-9)


def test_two_seasons_are_told_apart():
    steps = np.arange(24 * 7 * 12)
    day, week = 5 * np.sin(2 * np.pi * steps / 24), 3 * np.cos(2 * np.pi * steps / 168)
    values = 100 + day + week + 0.2 * arma([1], [1], len(steps))
    parts = decompose(values, 24, 168)
    assert np.std(parts.seasonal - day) < 0.15 > np.std(parts.second - week)
    assert parts.trend + parts.seasonal + parts.second + parts.remainder == pytest.approx(values)
    assert parts.second_strength > 0.95
    with pytest.raises(InputError, match="at least 337 values"):
        decompose(values[:300], 24, 168)
