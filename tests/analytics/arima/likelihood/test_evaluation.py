import numpy as np
import pytest
from pytest import approx

from analytics.arima.likelihood.evaluation import whiten


def test_the_whitener_makes_the_columns_orthonormal():
    gram = np.array([[4.0, 1], [1, 2]])
    whitener = whiten(gram)
    assert whitener.T @ gram @ whitener == approx(np.eye(2))
    assert whitener[1, 0] == 0


@pytest.mark.parametrize("last", [0.5, np.inf, np.nan])
def test_cross_products_that_rounding_or_overflow_has_spoilt_are_refused(last):
    with pytest.raises(np.linalg.LinAlgError):
        whiten(np.array([[1, 1], [1, last]]))
