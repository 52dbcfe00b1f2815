import numpy as np
import pytest
from pytest import approx

from analytics.core.errors import InputError
from analytics.core.series import Series
from analytics.preparation.transforms import Transform, guerrero_lambda, make_transform
from tests.samples import example

TRANSFORMS = [Transform(name) for name in ("none", "log", "sqrt", "reciprocal")] + [
    Transform("boxcox", power) for power in (-1, -0.3, 0, 0.5, 2)
]


@pytest.mark.parametrize("transform", TRANSFORMS)
def test_the_inverse_undoes_the_transform(transform):
    values = example("airline")
    assert transform.invert(transform.apply(values)) == approx(values)


@pytest.mark.parametrize("scale", [1e-9, 1, 1e9])
def test_lambda_is_that_of_r_forecast_in_any_units(scale):
    assert guerrero_lambda(scale * example("airline"), 12) == approx(-0.2947156, abs=1e-4)


def test_a_value_beyond_the_range_goes_to_the_limit():
    assert Transform("sqrt").invert(np.array([-2.0])) == [0]
    assert Transform("boxcox", -1).invert(np.array([1.5])) == [np.inf]


def test_a_non_positive_value_is_named_with_its_place():
    series = Series("y", np.array([3.0, np.nan, 0, 4]))
    with pytest.raises(InputError, match="0 at 3") as refusal:
        make_transform(series, "log", None, None)
    assert {"transform": "sqrt"} in [action.changes for action in refusal.value.actions]
    assert make_transform(series, "sqrt", None, None) == Transform("sqrt")
