import numpy as np
import pytest

from analytics.core.errors import InputError
from analytics.correlation.eacf import extended_acf
from tests.samples import arma, example, with_gaps

# R 4.2: the paper's iterated regressions run one by one with lm(), and then acf().
RECRUITMENT = [
    [0.9218, 0.7829, 0.6270, 0.4773, 0.3554],
    [0.4815, 0.2795, 0.1844, 0.0644, 0.0534],
    [-0.0909, -0.0350, 0.1293, -0.1264, -0.0193],
    [-0.4180, -0.0243, 0.0802, -0.1255, -0.0443],
]


@pytest.mark.parametrize("unit", [1e-9, 1, 1e9])
def test_the_recursion_agrees_with_the_iterated_regressions(unit):
    table = extended_acf(example("recruitment") * unit)
    np.testing.assert_allclose(table.values[:4, :5], RECRUITMENT, atol=6e-5)
    assert table.vertex == (2, 0)


@pytest.mark.parametrize(
    ("ar", "ma"),
    [([1], [1]), ([1, -1], [1]), ([1], [1, 0.6, 0.5]), ([1, -0.7], [1, 0.5])],
)
def test_the_vertex_is_mostly_at_the_true_orders(ar, ma):
    found = [extended_acf(arma(ar, ma, 400, seed)).vertex for seed in range(20)]
    assert found.count((len(ar) - 1, len(ma) - 1)) >= 13


def test_the_triangle_opens_to_the_right():
    triangle = extended_acf(example("recruitment")).triangle(1, 1)
    assert triangle[:3, :4].astype(int).tolist() == [[0, 0, 0, 0], [0, 1, 1, 1], [0, 0, 1, 1]]


def test_gaps_are_filled_and_announced():
    table = extended_acf(with_gaps(arma([1, -0.7], [1], 500), 0.02))
    assert np.isfinite(table.values).all()
    assert "filled by interpolation" in table.note


def test_a_short_series_gets_a_smaller_table():
    assert extended_acf(arma([1], [1], 30)).values.shape == (4, 6)


def test_an_exactly_repeating_series_gives_numbers():
    assert np.isfinite(extended_acf(np.tile([1.0, 2, 4], 40)).values).all()


@pytest.mark.parametrize(
    ("values", "why"), [(np.arange(29.0), "30 points"), (np.ones(99), "const")]
)
def test_refusals(values, why):
    with pytest.raises(InputError, match=why):
        extended_acf(values)
