"""Series that leave nothing to estimate, and demand that is mostly zero."""

import numpy as np
import pytest

from analytics.forecasting import forecast_of
from tests.analytics.analyses import dated, of_values
from tests.analytics.forecasting.notes import offer, said
from tests.samples import arma

AT = np.arange(46.0)
PATTERNS = {
    "Every value is 0.": 0 * AT,
    "Every value is -2.5.": 0 * AT - 2.5,
    "rises by exactly 0.1 at every step": 3 + 0.1 * AT,
    "repeats itself exactly every 5 steps": np.resize([3.0, 1, 4, 1, 5], 46),
    "repeats itself exactly every 4 steps": np.resize([0.0, 0, 0, 7], 46),
    "rises by exactly 24 every 12 steps": 2 * AT + np.resize(arma([1], [1], 12), 46),
    "rises by exactly 5.000% at every step": 100 * 1.05**AT,
    "follows an exact curve": AT**2,
}


@pytest.mark.parametrize("gaps", [[], [7, 38]])
@pytest.mark.parametrize("words", PATTERNS)
def test_an_exact_pattern_is_carried_on(words, gaps):
    past = PATTERNS[words][:40].copy()
    past[gaps] = np.nan
    result = forecast_of(dated(past, "MS", horizon=6))
    for values in (result.line.values, *result.interval()):
        assert values == pytest.approx(PATTERNS[words][40:], rel=1e-8, abs=1e-9)
    assert words in said(result)


def test_two_equal_sales_are_no_pattern():
    values = np.zeros(40)
    values[[10, 30]] = 3
    assert forecast_of(of_values(values, horizon=20)).line.values == pytest.approx([0.15] * 20, 0.1)


def test_a_constant_with_a_stray_last_value_is_carried_on_or_shifted():
    analysis = of_values([5.0] * 30 + [900], horizon=2)
    result = forecast_of(analysis)
    assert result.line.values == pytest.approx([5, 5])
    assert result.record()["events"] == ["pulse:31"]
    shifted = forecast_of(analysis.changed(offer(result, "Take it as a new level")))
    assert shifted.line.values == pytest.approx([900, 900])
    assert not forecast_of(analysis.changed(offer(result, "Put back"))).set_aside


def test_zeros_that_keep_together_are_no_sparse_demand():
    sales = np.random.default_rng(0).poisson(20, 25)
    launched, withdrawn = np.r_[np.zeros(40), sales], np.r_[sales, np.zeros(40)]
    assert forecast_of(of_values(launched)).line.values[0] == pytest.approx(20, abs=4)
    assert forecast_of(of_values(withdrawn)).line.values[0] == pytest.approx(0, abs=1)


def test_one_sale_at_the_end_does_not_set_the_rate():
    assert forecast_of(of_values([0] * 49 + [4])).line.values[0] == pytest.approx(4 / 50, rel=0.2)


def test_two_values_are_carried_on_as_a_walk():
    result = forecast_of(of_values([10, 12], horizon=4))
    assert result.line.values.tolist() == [12] * 4
    assert result.interval()[1][0] > 12 + 1.96 * 2
    assert "last value" in said(result)


@pytest.mark.parametrize("seed", range(10))
def test_rare_sales_get_a_flat_forecast_near_their_rate(seed):
    values = np.random.default_rng(seed).poisson(0.3, 200).astype(float)
    line = forecast_of(dated(values, "D", horizon=14)).line.values
    assert np.ptp(line) < 1e-9
    assert line[0] == pytest.approx(values.mean(), abs=0.1)


def test_sales_that_keep_to_the_weekend_keep_their_season():
    rates = np.resize([0.02] * 5 + [4, 4], 210)
    line = forecast_of(dated(np.random.default_rng(0).poisson(rates), "D", horizon=7)).line.values
    assert line == pytest.approx(rates[:7], abs=0.8)
    assert line.min() >= 0


def test_three_values_in_a_line_are_no_exact_pattern():
    assert forecast_of(of_values([1, 2, 3])).distribution.se.all()


@pytest.mark.parametrize(("n", "strays"), [(80, [10, 30, 50, 70]), (16, [4, 10])])
def test_a_series_with_many_strays_is_no_constant(n, strays):
    values = np.full(n, 5.0)
    values[strays] += np.arange(1, len(strays) + 1)
    assert forecast_of(of_values(values)).distribution.se.all()


def test_a_few_zeros_are_no_sparse_demand():
    values = np.random.default_rng(0).poisson(1.5, 100)
    assert "values are zero" not in said(forecast_of(of_values(values)))


def test_the_rate_of_rare_sales_does_not_chase_the_last_ones():
    values = np.resize([0.0, 0, 1, 0, 1, 0, 0], 60)
    values[-4:] = [6, 9, 12, 15]
    assert forecast_of(of_values(values)).line.values[0] == pytest.approx(values.mean(), rel=0.2)
