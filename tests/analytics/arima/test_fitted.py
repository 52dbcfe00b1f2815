"""One-step predictions, against statsmodels' Kalman filter at the same coefficients."""

import numpy as np
import pytest
from pytest import approx
from statsmodels.tsa.statespace.sarimax import SARIMAX

from tests.analytics.arima.definitions import SCATTERED, Case

MODELS = {
    "(1,0,1)": {"ar1": 0.6, "ma1": 0.7},
    "(2,1,0)": {"ar1": 0.5, "ar2": -0.3},
    "(0,1,1)(0,1,1)[4]": {"ma1": -0.4, "sma1": -0.8},
}


@pytest.mark.parametrize("slopes", [{}, {"x": 2, "z": -1}], ids=["alone", "regressors"])
@pytest.mark.parametrize("gaps", [[], SCATTERED], ids=["whole", "gaps"])
@pytest.mark.parametrize("text", MODELS)
def test_fitted_values_are_the_kalman_filters(text, gaps, slopes):
    case = Case(text, MODELS[text] | slopes, gaps=gaps)
    fit, model = case.fit(), case.model
    reference = SARIMAX(
        case.values,
        np.column_stack(list(case.regressors.values())) if slopes else None,
        model.order,
        (*model.seasonal_order, 4 * bool(model.periods)),
        use_exact_diffuse=True,
    ).filter([*(fit.coefficients[name] for name in (*slopes, *model.names)), fit.sigma2])
    expected = reference.fittedvalues.copy()
    expected[[*range(sum(model.differences)), *gaps]] = np.nan
    assert fit.fitted == approx(expected, abs=1e-4, nan_ok=True)


def test_the_first_prediction_is_the_mean():
    fit = Case("(1,0,0)", {"ar1": 0.8, "mean": 40}).fit()
    assert fit.fitted[0] == approx(fit.coefficients["mean"])


def test_least_squares_predicts_by_its_recursion():
    case = Case("(1,1,1)", {"ar1": 0.5, "ma1": 0.4, "mean": 1})
    fit = case.fit(method="css")
    assert fit.fitted == approx(case.values - case.shocks(fit.coefficients), nan_ok=True)
