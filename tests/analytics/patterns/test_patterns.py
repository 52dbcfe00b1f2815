"""Hamilton and Watts (1978), and the refined pattern."""

import numpy as np
import pytest

from analytics.advice.interpretation.seasonal_part import echoes
from analytics.arima.notation import parse_model
from analytics.correlation.acf import ar_polynomial
from analytics.correlation.correlograms import correlograms
from analytics.correlation.theory import model_correlations
from analytics.patterns import estimate_pattern
from analytics.patterns.approximations import pattern_approximations
from analytics.patterns.shapes import partial_pattern
from analytics.settings.correlograms import CorrelogramOptions, PatternOptions
from tests.samples import arma, example

ONE = np.ones(1)


def exact_pacf(text, lags, **coefficients):
    return model_correlations(*parse_model(text).polynomials(coefficients), lags).pacf


def read(values, period, **options):
    sample = correlograms(values, CorrelogramOptions(), period)
    return sample, estimate_pattern(sample, PatternOptions(**options))


def test_figure_1():
    coefficients = {"ar1": 0.7, "sar1": 0.6}
    paper = pattern_approximations(parse_model("(1,0,0)(1,0,0)[6]"), coefficients, 7).paper
    assert paper[1:] == pytest.approx([0.144, 0.206, 0.294, 0.420, 0.600, -0.420], abs=0.001)
    assert exact_pacf("(1,0,0)(1,0,0)[6]", 7, **coefficients)[1:] == pytest.approx(
        [0.074, 0.107, 0.157, 0.234, 0.372, -0.420], abs=0.001
    )


@pytest.mark.parametrize(
    ("ar", "ma", "heights"),
    [
        (np.array([1, -0.7]), ONE, [0.250, 0.357, 0.510, -0.700, 0]),
        (ONE, np.array([1, -0.6]), [0, -0.600, 0.640, 0.384, 0.230]),
    ],
)
def test_the_refined_pattern(ar, ma, heights):
    pattern = partial_pattern(ar, ma, "refined", 80)
    assert pattern.at(np.arange(-2, 3)) == pytest.approx(heights, abs=0.001)
    assert pattern.heights @ pattern.heights == pytest.approx(1)


@pytest.mark.parametrize(("phi", "seasonal", "s"), [(0.7, 0.6, 6), (-0.5, 0.8, 5), (0.4, -0.7, 12)])
def test_closed_form_2_2_as_corrected(phi, seasonal, s):
    pacf = np.r_[0, exact_pacf(f"(1,0,0)(1,0,0)[{s}]", s + 1, ar1=phi, sar1=seasonal)]
    r = seasonal ** np.arange(200)
    weights = phi ** (s * np.arange(199))
    g = (weights @ r[1:]) / (weights @ r[:-1])
    assert pacf[1] == pytest.approx(phi * (1 + g * phi ** (s - 2)) / (1 + g * phi**s))
    for k in range(2, s):
        ratio = (1 - g**2 * phi ** (2 * (s - k))) / (1 - g**2 * phi ** (2 * (s - k + 1)))
        assert pacf[k] == pytest.approx(phi * pacf[k + 1] * ratio)
    assert pacf[s] == pytest.approx(g * (1 - phi**2) / (1 - phi**2 * g**2))


@pytest.mark.parametrize(("t", "seasonal", "s"), [(0.6, 0.5, 6), (-0.4, 0.8, 5), (0.7, -0.6, 12)])
def test_closed_form_2_4_as_corrected(t, seasonal, s):
    pacf = np.r_[0, exact_pacf(f"(0,0,1)(0,0,1)[{s}]", 2 * s, ma1=-t, sma1=-seasonal)]
    r, k = -seasonal / (1 + seasonal**2), np.arange(1, s - 1)
    assert pacf[k] == pytest.approx(-(t**k) * (1 - t**2) / (1 - t ** (2 * k + 2)))
    before = -(t ** (s - 1)) * (1 - t**2) - t * r * (1 - t ** (2 * s - 2))
    assert pacf[s - 1] == pytest.approx(before / (1 - t ** (2 * s)))
    above = r * (1 - t**2) * (1 + t ** (2 * s) - r * t**s) - t**s * (1 - t**2)
    below = 1 - t ** (2 * s + 2) - 2 * r * t**s * (1 - t**2) - r**2 * (t**2 - t ** (2 * s))
    assert pacf[s] == pytest.approx(above / below)
    c, k = ((t**s - r) / (1 - r * t**s)) ** 2, np.arange(s - 2)
    ratio = (1 - c * t ** (2 * k + 2)) / (1 - c * t ** (2 * k + 4))
    assert pacf[s + k + 1] == pytest.approx(t * pacf[s + k] * ratio)


def test_differenced_caffeine_has_the_seasonal_partials_of_an_ma1():
    _, pattern = read(np.diff(example("caffeine")), 5)
    assert pattern.seasonal_partials[:3] == pytest.approx([-0.57, -0.31, -0.16], abs=0.08)
    assert pattern.structure.seasonal.order == (0, 1)


def test_the_overlay_on_caffeine_catches_lags_6_7_and_11():
    sample, pattern = read(example("caffeine"), 5)
    assert {6, 7, 11} <= echoes(sample, pattern).keys()
    assert np.abs(pattern.unexplained[[5, 6, 10]]).max() < sample.band


def test_the_regular_part_can_be_given():
    assert read(example("caffeine"), 5, regular="(0,0,2)")[1].regular == "(0,0,2)"


@pytest.mark.parametrize("most", [0, 2])
def test_a_season_is_seldom_claimed_where_there_is_none(most):
    random, claims = np.random.default_rng(most), []
    for seed in range(150):
        sizes = random.integers(most + 1, size=2)
        ar, ma = (ar_polynomial(random.uniform(-0.8, 0.8, size)) for size in sizes)
        structure = read(arma(ar, ma, 200, seed), [4, 7, 12][seed % 3])[1].structure
        claims.append(structure.wave or structure.seasonal.size > 0)
    assert np.mean(claims) <= 0.1
