import numpy as np
import pytest
from statsmodels.datasets import nile

from tests.analytics.analyses import analyse
from tests.samples import arma


def proposed(table, model):
    return [str(one.event) for one in analyse(table, model=model, period=1).outliers()]


@pytest.mark.parametrize("model", ["(0,0,0)", "(1,0,0)", "(1,0,1)", "(0,1,1)"])
def test_the_niles_shift_at_1899(model):
    assert "shift:1899" in proposed(nile.load_pandas().data.astype(int), model)


@pytest.mark.parametrize("seed", range(5))
def test_planted_events_are_found(seed):
    values, at = arma([1, -0.5], [1], 240, seed), np.arange(1, 241)
    values += 8 * (at == 50) + 7 * (at >= 120) - 10 * (at >= 190) * 0.7 ** np.abs(at - 190)
    assert {"pulse:50", "shift:120", "temporary:190"} <= set(proposed({"y": values}, "(1,0,0)"))


def test_clean_series_seldom_get_a_proposal():
    found = [proposed({"y": arma([1, -0.5], [1], 200, seed)}, "(1,0,0)") for seed in range(40)]
    assert sum(map(bool, found)) <= 5
