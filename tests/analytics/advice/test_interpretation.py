"""Where the Interpretation draws the line between one wording and another."""

import numpy as np
import pytest

from analytics.advice.interpretation import interpret
from analytics.advice.interpretation.iacf import read_inverse, read_stability
from analytics.advice.interpretation.seasonal_part import echoes
from analytics.advice.interpretation.shapes import is_damped_wave, read_first_lags, shape_of
from analytics.advice.preparation import disruptions_for
from analytics.arima.notation import parse_model
from analytics.correlation.iacf_stability import study_inverse
from tests.analytics.analyses import of_values
from tests.samples import arma


@pytest.mark.parametrize(
    ("bars", "words"),
    [
        ([0.5, 0, 0, 0, 0.12], "cuts off after lag 1 (but for a slight spike at lag 5)"),
        ([0.5, 0, 0, 0, 0.2], "stands out at lags 1 and 5"),
        ([0.3, 0.5, -0.4, 0.4], "cuts off after lag 4"),
        ([0.3, 0.5, -0.4, 0.4, 0.4], "stands out at lags 1"),
        ([0.6, 0.4], "cuts off after lag 2"),
        ([0.6, 0.4, 0.25], "tails off"),
    ],
)
def test_the_shape_of_the_first_lags(bars, words):
    assert str(shape_of(np.pad(bars, (0, 10 - len(bars))), 0.1, 10)).startswith(words)


@pytest.mark.parametrize(
    ("ar", "ma", "true", "other", "words"),
    [
        ([1, -0.7], [1], "(1,0,0)", "(0,0,1)", "the mark of an AR(1)"),
        ([1], [1, 0.7], "(0,0,1)", "(1,0,0)", "the mark of an MA(1)"),
        ([1, -0.8], [1, 0.7], "(1,0,1)", "(1,0,0)", "the mark of AR and MA terms"),
    ],
)
def test_a_shape_is_the_mark_of_its_own_model_alone(ar, ma, true, other, words):
    sample = of_values(arma(ar, ma, 1000)).correlograms
    assert words in read_first_lags(sample, parse_model(true)).text
    assert "the mark of" not in read_first_lags(sample, parse_model(other)).text


def test_a_ripple_outside_a_narrow_band_is_no_damped_wave():
    lags, band = np.arange(1, 25), np.full(24, 0.01)
    ripple, wave = (damping**lags * np.cos(lags * np.pi / 4) for damping in (0.7, 0.9))
    assert (is_damped_wave(ripple, band), is_damped_wave(wave, band)) == (False, True)


def test_a_far_spike_is_not_described_with_the_first_lags():
    sample = of_values(arma([1], np.r_[1, np.zeros(16), 0.4], 1000)).correlograms
    assert 17 in sample.significant("acf")
    assert "17" not in read_first_lags(sample, None).text


@pytest.mark.parametrize("seed", [4])
def test_no_order_is_read_from_a_high_acf_although_the_difference_is_not_certain(seed):
    assert interpret(of_values(arma([1, -0.93], [1], 150, seed))).proposal is None


def test_an_outlier_that_barely_moves_the_bars_does_not_stop_the_interpretation():
    values = arma([1, -0.5], [1], 3000)
    values[1000] += 25
    assert disruptions_for(analysis := of_values(values))
    assert interpret(analysis).sway is None


@pytest.mark.parametrize("seed", [28])
def test_a_chance_spike_that_the_pattern_hardly_explains_is_no_echo(seed):
    ar = np.convolve([1, -0.6], np.r_[1, np.zeros(11), -0.6])
    analysis = of_values(arma(ar, [1], 240, seed), period=12)
    assert 13 in (found := echoes(analysis.correlograms, analysis.pattern))
    assert found.keys() <= {11, 13}


def test_one_tall_lag_of_the_iacf_is_not_put_down_to_chance():
    (said,) = read_inverse(of_values(arma([1, -0.5], [1], 300, 1)).correlograms)
    assert said.text.startswith("The IACF stands out")
    assert "chance" not in said.text


def test_an_iacf_that_stands_out_at_many_lags_singles_out_none():
    (said,) = read_inverse(of_values(arma([1], [1, -0.95], 3000)).correlograms)
    assert "it tails off" in said.text


def stability(values):
    sample = of_values(values).correlograms
    return read_stability(sample, study_inverse(values, sample)).text


@pytest.mark.parametrize("seed", [6])
def test_the_iacf_is_stable_although_the_lags_that_a_higher_order_adds_are_noisy(seed):
    assert "are stable" in stability(arma([1, -0.5], [1], 200, seed))


@pytest.mark.parametrize("seed", [2])
def test_the_iacf_of_a_long_series_is_stable_although_it_moves_by_more_than_its_band(seed):
    assert "are stable" in stability(arma([1], [1, -0.8], 20_000, seed))
