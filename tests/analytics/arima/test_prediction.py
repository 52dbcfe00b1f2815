import numpy as np
import pytest
from pytest import approx

from analytics.arima.prediction import forecast
from tests.analytics.arima.definitions import Case
from tests.analytics.arima.references import DETAILED, detailed_case

# Short series and MA roots near the circle leave the past shocks in doubt.
MODELS = {
    "(0,0,1)": {"ma1": -0.95, "mean": 4},
    "(2,0,0)": {"ar1": 1.1, "ar2": -0.5, "mean": 4},
    "(1,1,2)": {"ar1": 0.5, "ma1": -0.4, "ma2": -0.5, "mean": 0.5},
    "(0,1,1)(0,1,1)[4]": {"ma1": -0.8, "sma1": -0.9},
    "(1,0,0)(1,0,1)[6]": {"ar1": 0.6, "sar1": 0.3, "sma1": 0.9},
}


@pytest.mark.parametrize("horizon", [2, 14])
@pytest.mark.parametrize("gaps", [[], [9, 19, 22], [20, 22, 23]], ids=["none", "late", "last"])
@pytest.mark.parametrize("text", MODELS)
def test_a_short_series_is_forecast_by_the_conditional_normal(text, gaps, horizon):
    case = Case(text, MODELS[text], 24, gaps)
    fitted = case.fit(fixed=case.true)
    mean, se = forecast(fitted, horizon)
    expected_mean, variance = case.ahead(horizon)
    assert mean == approx(expected_mean, abs=1e-7)
    assert se == approx(np.sqrt(fitted.sigma2 * variance), rel=1e-7)


@pytest.mark.parametrize("index", DETAILED)
def test_forecasts_and_their_errors_agree_with_r(index):
    case, fitted = detailed_case(index)
    horizon = len(case["forecast"])
    held = {name: np.full(horizon, column[-1]) for name, column in fitted.regressors.items()}
    mean, se = forecast(fitted, horizon, held)
    assert mean == approx(case["forecast"], abs=0.003 * case["forecast_se"][0])
    assert se == approx(case["forecast_se"], rel=0.002)


def test_a_moving_average_on_the_circle_never_reveals_its_last_shock():
    # The innovations algorithm gives (n + 2) / (n + 1) for 1 - B.
    case = Case("(0,0,1)", {"ma1": -1}, 10)
    fitted = case.fit(fixed=case.true)
    assert forecast(fitted, 2)[1] ** 2 / fitted.sigma2 == approx([12 / 11, 2])
