import numpy as np
import pytest
from pytest import approx
from scipy.signal import lfilter

from analytics.core.polynomials import banded_quotient, divided_by


@pytest.mark.parametrize("shape", [(0,), (1,), (3, 4), (200,), (200, 3), (5000,), (3000, 2)])
@pytest.mark.parametrize("polynomial", [[1.0], [1.0, -1.0], [1.0, -0.5, 0.0, 0.0, 0.0, 0.3]])
def test_division_is_recursive_filtering_at_any_size(shape, polynomial):
    values = np.random.default_rng(0).standard_normal(shape)
    kept = values.copy()
    quotient = divided_by(values, np.array(polynomial))
    assert quotient == approx(lfilter([1.0], [*polynomial, 0.0], kept, axis=0))
    assert np.array_equal(values, kept)


def test_division_by_a_polynomial_in_the_forward_shift_runs_from_the_end():
    quotient = banded_quotient(np.array([0.0, 0.0, 1.0]), np.array([1.0, -0.5]), backwards=True)
    assert quotient == approx([0.25, 0.5, 1.0])
