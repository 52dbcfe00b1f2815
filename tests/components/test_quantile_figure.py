import numpy as np
import pytest
from scipy import stats

from components.figures.residuals import quantile_figure


@pytest.mark.parametrize("n", [50, 20_000])
def test_normal_quantiles_lie_on_the_diagonal_however_they_are_thinned(n):
    values = stats.norm.ppf((np.arange(n) + 0.5) / n)
    _, points = quantile_figure(np.r_[np.nan, values[::-1]])["data"]
    assert points["x"] == pytest.approx(points["y"], abs=1e-4)
    assert points["y"][[0, -1]] == pytest.approx(values[[0, -1]], abs=1e-4)
