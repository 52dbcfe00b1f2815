import numpy as np
import pytest
from pytest import approx
from scipy.signal import lfilter

from analytics.forecasting import forecast_of
from tests.analytics.analyses import analyse
from tests.samples import arma


# Chen and Liu (1993) pass a pulse through 1 / (1 - δB), with δ = 0.7 for a temporary change.
@pytest.mark.parametrize(("kind", "delta"), [("pulse", 0), ("temporary", 0.7), ("shift", 1)])
def test_an_event_fades_as_chen_and_liu_define_it_in_the_fit_and_beyond(kind, delta):
    effect = lfilter([1.0], [1, -delta], np.arange(1, 45) == 36)
    y = 9 * effect[:40] + arma([1], [1], 40)
    size, mean = np.polyfit(effect[:40], y, 1)
    analysis = analyse({"y": y}, model="(0,0,0)", event=f"{kind}:36", horizon=4)
    assert analysis.fit.coefficients == approx({"mean": mean, f"{kind}_36": size})
    assert forecast_of(analysis).line.values == approx(mean + size * effect[40:])
