"""When calendar effects and fixed seasonal effects are not proposed."""

import numpy as np
import pandas as pd
import pytest

from analytics.advice.calendars import calendar_for
from analytics.advice.fixed_season import fixed_season_for
from tests.analytics.analyses import dated, of_values
from tests.samples import arma

SEASON = [3.0, -1, -4, 2]


@pytest.mark.parametrize("seed", [3])
def test_a_calendar_effect_that_barely_pays_is_put_down_to_chance(seed):
    assert calendar_for(dated(100 + arma([1], [1], 96, seed), "MS")).kinds == ()


def test_calendar_effects_need_three_years():
    months = pd.date_range("2015-02", periods=49, freq="MS").to_numpy("datetime64[D]")
    weekdays = np.busday_count(months[:-1], months[1:])
    values = 100 + 3 * weekdays + arma([1], [1], 48)
    assert calendar_for(dated(values, "MS")).kinds
    assert not calendar_for(dated(values[:30], "MS")).kinds


@pytest.mark.parametrize("seed", [0, 2])
def test_a_season_is_not_called_fixed_until_it_has_been_seen_many_times(seed):
    values = np.resize(SEASON, 120) + arma([1], [1], 120, seed)
    assert fixed_season_for(of_values(values, period=4))
    assert not fixed_season_for(of_values(values[:28], period=4))


@pytest.mark.parametrize("seed", [40])
def test_a_season_that_changes_slowly_is_not_called_fixed(seed):
    changes = (0.08 * arma([1], [1], 120, seed + 1000)).reshape(-1, 4).cumsum(axis=0).ravel()
    values = np.resize(SEASON, 120) + changes + arma([1], [1], 120, seed)
    assert not fixed_season_for(of_values(values, period=4))
