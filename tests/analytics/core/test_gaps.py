import numpy as np
import pytest

from analytics.core.arrays import standardised
from analytics.core.gaps import latest_stretch

NAN = np.nan


def test_gaps_are_bridged_and_empty_ends_dropped():
    stretch = latest_stretch(np.array([NAN, 1, NAN, NAN, 4, 5, NAN]), 100)
    assert stretch.values.tolist() == [1, 2, 3, 4, 5]
    assert (stretch.start, stretch.note) == (1, "2 gaps were filled by interpolation.")


def test_only_the_latest_points_are_kept():
    stretch = latest_stretch(np.arange(50.0), 10)
    assert (stretch.start, stretch.values[0]) == (40, 40)
    assert stretch.note == "Only the last 10 points are used."


def test_a_missing_seasonal_peak_is_filled_with_a_peak():
    values = np.tile([0.0, 0, 10, 0], 30) + np.arange(120)
    values[62] = NAN
    assert latest_stretch(values, 200, period=4).values[62] == pytest.approx(72, abs=0.3)


@pytest.mark.parametrize("unit", [1e-200, 1, 1e200])
def test_standardising_works_in_any_units(unit):
    assert standardised(np.array([1.0, 3]) * unit) == pytest.approx([-1, 1])


def test_rounding_error_is_not_variation():
    assert not standardised(np.array([0.3, 0.1 + 0.2, 0.3])).any()
