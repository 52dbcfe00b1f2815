import numpy as np
import pytest
from statsmodels.tsa.statespace.sarimax import SARIMAX

from analytics.forecasting import forecast_of
from tests.analytics.analyses import analyse
from tests.samples import arma

WALK = arma([1, -1], [1, -0.3], 80, 1)
RISE = (WALK - WALK.min()) / np.ptp(WALK)


def loglik(values):
    """Of (0,1,1) by statsmodels, at its best on a grid."""
    model = SARIMAX(np.diff(values), order=(0, 0, 1), concentrate_scale=True)
    return max(model.loglike([ma1]) for ma1 in np.linspace(-0.9, 0.9, 19))


@pytest.mark.parametrize("unit", [1e-3, 1e3])
@pytest.mark.parametrize(("shape", "transform"), [(np.exp(3 * RISE), "log"), (0.1 + RISE, "none")])
def test_logs_are_taken_where_they_make_the_values_likelier_in_any_units(shape, transform, unit):
    values = unit * shape
    gain = loglik(np.log(values)) - np.log(values[1:]).sum() - loglik(values)
    assert gain > 3 if transform == "log" else gain < -3
    assert forecast_of(analyse({"y": values}, period=1)).distribution.transform.name == transform
