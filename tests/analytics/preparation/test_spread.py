import numpy as np
import pytest

from analytics.core.errors import InputError
from analytics.preparation.spread import spread_by_level
from tests.samples import arma, with_gaps


@pytest.mark.parametrize("power", [0, 0.5, 1, 2])
@pytest.mark.parametrize("unit", [1e-9, 1e9])
def test_the_power_is_recovered_despite_trend_and_gaps(power, unit):
    level = np.geomspace(1, 10, 2000)
    values = with_gaps(level + 0.01 * level**power * arma([1], [1], 2000), 0.05)
    spread = spread_by_level(values * unit, None)
    assert (spread.slope, spread.grows) == (pytest.approx(power, abs=0.12), power > 0)


@pytest.mark.parametrize("values", [np.ones(100), np.arange(100.0), arma([1], [1], 20)])
def test_refusals(values):
    with pytest.raises(InputError, match="4 blocks of 8"):
        spread_by_level(values, None)
