import numpy as np
import pytest

from analytics.core.errors import InputError
from analytics.preparation.periodogram import periodogram
from tests.samples import arma, example, with_gaps


@pytest.mark.parametrize("share", [0, 0.05])
def test_airline_has_a_year_and_its_harmonics(share):
    first, *rest = periodogram(with_gaps(example("airline"), share)).cycles
    assert (first.period, first.harmonic_of) == (12, None)
    assert rest[0].period == 6
    assert {cycle.harmonic_of for cycle in rest} == {12}


def test_two_seasons_are_both_found_in_a_long_series():
    time = np.arange(300_000)
    values = np.sin(2 * np.pi * time / 24) + np.sin(2 * np.pi * time / 168) / 2
    found = periodogram(values + arma([1], [1], len(time)))
    assert [(c.period, c.harmonic_of) for c in found.cycles] == [(24, None), (168, None)]
    assert "last 100,000" in found.note


def test_a_cycle_longer_than_any_period_is_not_offered():
    values = np.sin(2 * np.pi * np.arange(8000) / 500) + arma([1], [1], 8000)
    cycle = periodogram(values).cycles[0]
    assert (cycle.length, cycle.period) == (pytest.approx(500, rel=0.01), None)


def test_power_follows_the_spectrum_of_an_ar1():
    found = periodogram(arma([1, -0.6], [1], 20_000))
    spectrum = (1 - 0.36) / (1.36 - 1.2 * np.cos(2 * np.pi * found.frequencies))
    for part in np.array_split(found.power / spectrum, 4):
        assert part.mean() == pytest.approx(1, abs=0.08)


@pytest.mark.parametrize("ar", [[1], [1, -0.7], [1, -1]])
def test_noise_seldom_has_a_cycle(ar):
    assert sum(bool(periodogram(arma(ar, [1], 200, seed)).cycles) for seed in range(60)) <= 6


@pytest.mark.parametrize(("n", "why"), [(23, "24 points"), (99, "straight line")])
def test_refusals(n, why):
    with pytest.raises(InputError, match=why):
        periodogram(np.arange(float(n)))
