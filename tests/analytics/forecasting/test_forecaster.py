import numpy as np
import pytest
from scipy import integrate, stats

from analytics.arima.fitting import fit
from analytics.arima.notation import parse_model
from analytics.arima.prediction import forecast
from analytics.core.errors import InputError
from analytics.forecasting import forecast_of
from tests.analytics.analyses import analyse, of_values
from tests.analytics.forecasting.notes import said
from tests.samples import arma

AIRLINE = "(0,1,1)(0,1,1)[12]"


@pytest.mark.parametrize(
    ("text", "true"),
    [("(1,0,1)", {"ar1": 0.6, "ma1": 0.3}), ("(0,1,1)(0,1,1)[4]", {"ma1": -0.4, "sma1": -0.5})],
)
def test_the_95_percent_intervals_cover(text, true):
    model, covered = parse_model(text), []
    ar, ma = model.polynomials(true)
    for seed in range(400):
        values = arma(np.convolve(ar, model.difference_polynomial), ma, 308, seed)
        mean, se = forecast(fit(values[:300], model), 8)
        covered.append(np.abs(values[300:] - mean) < 1.96 * se)
    assert 0.93 <= np.mean(covered) <= 0.97


def test_the_trend_the_differences_and_the_log_are_undone():
    at = np.arange(66)
    exact = np.exp(1 + 0.05 * at + 0.001 * at**2 + 0.2 * (at % 4))
    noisy = exact[:60] * np.exp(1e-6 * arma([1], [1], 60))
    result = forecast_of(
        analyse({"y": noisy}, transform="log", detrend=2, model="(0,0,0)(0,2,0)[4]", horizon=6)
    )
    assert result.line.values == pytest.approx(exact[60:], rel=1e-4)


@pytest.mark.parametrize("transform", ["log", "sqrt"])
def test_the_mean_is_the_integral_and_the_median_is_below_it(transform):
    result = forecast_of(analyse("airline", transform=transform, model=AIRLINE, point="mean"))
    spread = result.distribution
    normal, undo = stats.norm(spread.centre[-1], spread.se[-1]), spread.transform.invert
    expected = integrate.quad(lambda z: undo(z) * normal.pdf(z), *normal.interval(1 - 1e-12))[0]
    assert result.line.values[-1] == pytest.approx(expected, rel=1e-6)
    assert spread.median[-1] < expected
    assert result.line.label(0) == "1961-01"


def test_future_regressors_come_from_the_file_or_are_held():
    x = np.r_[arma([1], [1], 50), 10, 20]
    table = {"y": np.r_[3 * x[:50] + 1e-4 * arma([1], [1], 50, 1), np.nan, np.nan], "x": x}
    settings = {"column": "y", "regressor": "x", "model": "(0,0,0)"}
    assert forecast_of(analyse(table, **settings)).line.values == pytest.approx([30, 60], abs=0.01)
    held = forecast_of(analyse(table, **settings, future="last", horizon=2))
    assert held.line.values == pytest.approx([3 * x[49]] * 2, abs=0.01)
    with pytest.raises(InputError, match="2 of the 3 steps"):
        forecast_of(analyse(table, **settings, future="file", horizon=3))


def test_fourier_terms_carry_a_fractional_period_forward():
    wave = 5 * np.sin(2 * np.pi * np.arange(210) / 52.18 + 1)
    table = {"y": wave[:200] + 0.01 * arma([1], [1], 200)}
    result = forecast_of(analyse(table, fourier="52.18:1", model="(0,0,0)", horizon=10))
    assert result.line.values == pytest.approx(wave[200:], abs=0.01)


def test_the_automatic_forecast_says_what_it_chose():
    result = forecast_of(analyse("airline"))
    assert (str(result.members[0].fit.model), result.distribution.transform.name) == (
        AIRLINE,
        "log",
    )
    assert "Logs were taken" in result.notes[0].text
    assert sum(member.weight for member in result.members) == pytest.approx(1)


def test_the_automatic_forecast_keeps_what_was_given():
    result = forecast_of(analyse("airline", transform="none", diff=1, seasonal_diff=0))
    assert result.distribution.transform.name == "none"
    assert {member.fit.model.differences for member in result.members} == {(1,)}


def test_fourier_terms_take_the_place_of_a_seasonal_difference():
    result = forecast_of(analyse("airline", fourier="12:2"))
    assert all(12 not in member.fit.model.differences for member in result.members)


def test_a_long_stationary_series_returns_to_its_mean():
    values = arma([1, -0.7], [1], 500)
    result = forecast_of(analyse({"y": values}, period=1, horizon=40))
    assert result.line.values[-1] == pytest.approx(values.mean(), abs=0.1)


@pytest.mark.parametrize("n", [8, 14, 26])
def test_a_short_series_gets_an_automatic_forecast(n):
    result = forecast_of(analyse({"y": 50 + arma([1], [1], n).cumsum()}, period=12))
    assert np.isfinite(result.interval()).all()


def test_a_long_series_passing_swings_are_told_from_its_wandering_level():
    values = 0.1 * arma([1, -1], [1], 1000, 1) + arma([1, -0.7], [1], 1000)
    values[-1] += 3
    members = forecast_of(of_values(values, diff=1)).members
    assert {member.fit.model.order for member in members} == {(1, 1, 1)}


def test_a_long_series_with_fourier_terms_is_spared_the_search():
    values = np.sin(np.arange(1000) * 2 * np.pi / 52.18) + arma([1, -0.5], [1], 1000)
    assert "A search would be slow" in said(forecast_of(of_values(values, fourier="52.18:1")))


@pytest.mark.parametrize("seed", [1, 3])
def test_a_series_that_has_long_kept_its_level_is_given_no_drift(seed):
    members = forecast_of(of_values(arma([1, -0.5], [1], 120, seed))).members
    assert not any(member.fit.constant and member.fit.model.differences for member in members)
