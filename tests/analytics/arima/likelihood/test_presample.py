import numpy as np
import pytest
from statsmodels.tsa.arima_process import arma_acovf

from analytics.arima.estimation.parameters import ParameterSpace
from analytics.arima.likelihood import presample, toeplitz
from analytics.arima.notation import parse_model


@pytest.mark.parametrize("text", ["(1,0,0)", "(2,0,1)(1,0,2)[4]", "(1,0,1)(1,0,1)[168]"])
def test_running_sums_give_the_covariance_by_its_definition_and_the_same_slopes(text, monkeypatch):
    space, random = ParameterSpace(parse_model(text), {}), np.random.default_rng(0)
    arma = space.arma(space.factors(random.uniform(-0.5, 0.5, len(space.names))))
    r = arma.degree
    phi, theta = toeplitz.lower(arma.ar[:r]), toeplitz.lower(arma.ma[:r])
    defined = phi @ toeplitz.symmetric(arma_acovf(arma.ar, arma.ma, r)) @ phi.T - theta @ theta.T
    slope, slopes = random.normal(size=(r, r)), []
    for degree in (0, np.inf):
        monkeypatch.setattr(presample, "_HIGH_DEGREE", degree)
        omega, pullback = presample.presample_covariance(arma)
        np.testing.assert_allclose(omega, defined, atol=1e-10)
        slopes.append(pullback(slope + slope.T))
    np.testing.assert_allclose(*slopes, atol=1e-9)
