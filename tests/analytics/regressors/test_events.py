import numpy as np
import pytest
from pytest import approx
from scipy.signal import lfilter

from analytics.core.errors import InputError
from analytics.forecasting import forecast_of
from tests.analytics.analyses import analyse, of_values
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


def test_a_ramp_rises_in_a_line_and_stays_as_in_x13():
    ramp = np.clip((np.arange(1, 101) - 40) / 20, 0, 1)
    values = 5 + 8 * ramp + arma([1], [1], 100)
    analysis = of_values(values, model="(0,0,0)", event="ramp:40..60")
    assert analysis.regressors["ramp_40..60"] == pytest.approx(ramp)
    assert analysis.fit.coefficients["ramp_40..60"] == pytest.approx(np.polyfit(ramp, values, 1)[0])


def test_a_ramp_can_go_on_into_the_forecast():
    values = np.maximum(np.arange(1, 51) - 40, 0) + 0.01 * arma([1], [1], 50)
    result = forecast_of(of_values(values, model="(0,0,0)", event="ramp:40..52", horizon=4))
    assert result.line.values == pytest.approx([11, 12, 12, 12], abs=0.05)


@pytest.mark.parametrize(
    ("text", "cause"),
    [("ramp:40", "first and a last"), ("ramp:60..40", "end after"), ("ramp:9..999", "too long")],
)
def test_a_bad_ramp_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        _ = of_values(arma([1], [1], 100), event=text).inputs
