import numpy as np
import pytest
from pytest import approx

from analytics.forecasting import forecast_of
from tests.analytics.analyses import analyse
from tests.samples import arma

X = arma([1], [1], 63)
Y = np.r_[5 + 3 * np.roll(X, 2)[:60] + 0.1 * arma([1], [1], 60, 1), [np.nan] * 3]


def lagged_twice(**settings):
    inputs = {"regressor": "x", "regressor_lag": "x:2"}
    return analyse({"y": Y, "x": X}, column="y", model="(0,0,0)", **inputs, **settings)


@pytest.mark.parametrize(("start", "first"), [(None, 2), ("11", 10)])
def test_a_lagged_regressor_is_fitted_on_the_values_so_many_steps_before(start, first):
    slope, mean = np.polyfit(X[first - 2 : 58], Y[first:60], 1)
    fitted = lagged_twice(start=start).fit
    assert fitted.coefficients == approx({"mean": mean, "x_lag2": slope})
    assert fitted.n == 60 - first


@pytest.mark.parametrize(
    ("future", "rows"), [(None, [58, 59, 60, 61, 62, 62]), ("last", [58, 59, 59, 59, 59, 59])]
)
def test_a_lagged_regressor_is_forecast_from_its_last_values_first(future, rows):
    line = np.polyfit(X[:58], Y[2:60], 1)
    result = forecast_of(lagged_twice(future=future, horizon=6))
    assert result.line.values == approx(np.polyval(line, X[rows]))
