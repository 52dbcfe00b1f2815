import numpy as np
import pytest
from pytest import approx
from scipy.signal import lfilter

from analytics.lab.simulation import simulate, simulation_of
from analytics.settings.lab import LabOptions
from tests.analytics.lab.processes import process

# A link must show the same path for ever, so the generator and the burn-in are part of the promise.
BURN_IN = 20_000
SHOCKS = np.random.RandomState(7).standard_normal(BURN_IN + 101)


@pytest.mark.parametrize(
    ("given", "ar", "ma"),
    [
        (process("(1,0,0)", ar1=0.7), [1, -0.7], [1]),
        (process("(0,0,1)", ma1=2), [1], [1, 2]),
        (process("(1,0,1)", ar1=0, ma1=0), [1], [1]),
        (process("(1,0,0)(0,0,1)[4]", ar1=0.7, sma1=-0.5), [1, -0.7], [1, 0, 0, 0, -0.5]),
        (process("ar[2,4] ma[1]", ar2=0.5, ar4=-0.3, ma1=0.4), [1, 0, -0.5, 0, 0.3], [1, 0.4]),
    ],
)
def test_a_path_is_the_seeds_shocks_through_the_models_filter(given, ar, ma):
    assert simulate(given, 101, 7) == approx(lfilter(ma, ar, SHOCKS)[BURN_IN:])


def test_differences_and_unit_roots_are_summed_from_zero():
    given = process("(1,0,1)(0,1,0)[3]", ar1=1, ma1=0.4)
    steady = lfilter([1, 0.4], [1], SHOCKS)[BURN_IN:]
    assert simulate(given, 101, 7) == approx(lfilter([1], [1, 0, 0, -1], steady.cumsum()))


def test_an_explosive_path_ends_before_it_reaches_a_trillion():
    whole = lfilter([1], [1, 1.5], SHOCKS[BURN_IN:])
    given, end = process("(1,0,0)", ar1=-1.5), np.argmax(np.abs(whole) >= 1e12)
    assert simulate(given, 5000, 7) == approx(whole[:end])
    assert simulate(given, 20, 7) == approx(whole[:20])


def test_a_path_that_only_wanders_far_is_not_cut():
    path = simulate(process("(0,3,0)(0,2,0)[2]"), 5000, 7)
    assert len(path) == 5000
    assert np.abs(path).max() > 1e12


def test_the_labs_settings_choose_the_model_the_length_and_the_seed():
    options = LabOptions(lab_model="(1,0,0)", lab_fix=["ar1=-0.2"], lab_length=30, lab_seed=7)
    assert simulation_of(options).values == approx(lfilter([1], [1, 0.2], SHOCKS)[BURN_IN:][:30])
