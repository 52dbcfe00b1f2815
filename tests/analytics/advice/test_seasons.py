import numpy as np
import pytest

from analytics.advice.decisions.seasons import changes_for
from analytics.advice.interpretation import interpret
from analytics.advice.interpretation.cycles import read_cycles
from analytics.advice.preparation import missing_seasons
from analytics.forecasting import forecast_of
from analytics.preparation.periodogram import periodogram
from tests.analytics.analyses import analyse, dated, of_values
from tests.samples import arma
from tests.shared_data import shared_file


def wave(n, length, harmonic=1):
    return np.sin(2 * np.pi * harmonic * np.arange(n) / length + harmonic)


def noise(n, seed=0):
    return arma([1, -0.6], [1], n, seed)


def proposed(analysis):
    return changes_for(missing_seasons(analysis))


def cycles(analysis):
    return read_cycles(analysis, periodogram(analysis.prepared.series.values))


HOURLY = 4 * wave(1344, 24) + 3 * (np.arange(1344) % 168 >= 120) + noise(1344)
DAILY = 2 * wave(1100, 7) + 5 * wave(1100, 365.25) + 2 * wave(1100, 365.25, 2) + noise(1100)
WEEKLY = 5 * wave(400, 52.18) + noise(400)


@pytest.mark.parametrize(
    ("values", "step", "changes"),
    [
        (HOURLY, "h", {"second_period": 168}),
        (DAILY, "D", {"fourier": ["365.25:2"]}),
        (WEEKLY, "7D", {"period": 1, "fourier": ["52.18:1"]}),
        (4 * wave(2700, 96) + 4 * wave(2700, 672) + noise(2700), "15min", {"fourier": ["672:1"]}),
    ],
)
def test_the_calendars_seasons_are_proposed_once(values, step, changes):
    analysis = dated(values, step)
    assert proposed(analysis) == changes
    assert (
        proposed(analysis.changed(changes))
        == proposed(analysis.changed({"second_period": 1}))
        == {}
    )


@pytest.mark.parametrize(
    ("step", "period", "n"), [("h", 24, 1344), ("D", 7, 1100), ("7D", 52, 300)]
)
@pytest.mark.parametrize("seed", range(4))
def test_none_is_proposed_where_there_is_none(step, period, n, seed):
    seasonal = arma(np.r_[1, np.zeros(period - 1), -0.7 * (period < 52)], [1], n, seed)
    assert proposed(dated(seasonal + 0.3 * arma([1, -1], [1], n, seed + 9), step)) == {}


def test_a_second_period_is_found_without_dates():
    ar = np.convolve(np.r_[1, np.zeros(5), -0.5], np.r_[1, np.zeros(41), -0.6])
    assert proposed(of_values(arma(ar, [1], 1000), period=6)) == {"second_period": 42}


def test_a_weekly_period_that_the_analyst_uses_is_left_alone():
    assert proposed(dated(WEEKLY, "7D", seasonal_diff=1)) == {}


@pytest.mark.parametrize(
    ("name", "setting"),
    [
        ("england_demand", "second_period"),
        ("swiss_load", "second_period"),
        ("us_births_2014", "fourier"),
        ("mauna_loa_weekly", "fourier"),
    ],
)
def test_real_series(name, setting):
    analysis = analyse(shared_file(f"data/long_seasons/{name}.csv").read_bytes())
    assert proposed(analysis).keys() - {"period"} == {setting}
    assert "no seasonal evidence" not in str(interpret(analysis).findings)


def test_a_long_cycle_is_offered_as_fourier_terms_and_never_as_a_period():
    offers = [one.action.changes for one in cycles(dated(DAILY, "D")) if one.action]
    assert offers == [{"fourier": ["365.25:2"]}]
    assert [one.tone for one in cycles(dated(DAILY, "D", **offers[0]))] == ["good", "good"]
    (other,) = cycles(of_values(5 * wave(2000, 186) + noise(2000)))
    assert float(other.action.changes["+fourier"].partition(":")[0]) == pytest.approx(186, abs=2)


def test_the_forecast_takes_the_seasons_unless_they_are_declined():
    analysis = dated(HOURLY[:700], "h", horizon=2)
    assert all(168 in member.fit.model.periods for member in forecast_of(analysis).members)
    declined = forecast_of(analysis.changed({"second_period": 1}))
    assert not any(168 in member.fit.model.periods for member in declined.members)


def echoing(size, lag, n, seed=0):
    """Noise whose only correlation is of about this size, at this lag."""
    return arma([1], np.r_[1, np.zeros(lag - 1), size], n, seed)


def test_a_year_that_was_not_seen_twice_gets_fourier_terms_once_it_begins_to_repeat():
    assert proposed(dated(DAILY[:600], "D")) == {"fourier": ["365.25:2"]}
    assert proposed(dated(DAILY[:400], "D")) == {}


def test_a_shape_that_the_second_year_does_not_repeat_gets_none():
    days = np.arange(640)
    once = 8 * np.exp(-(((days - 150) / 12) ** 2)) - 8 * np.exp(-(((days - 330) / 12) ** 2))
    assert proposed(dated(once + arma([1, -0.3], [1], 640), "D")) == {}


def test_a_week_that_was_not_seen_three_times_is_no_second_period():
    assert proposed(dated(HOURLY[:450], "h")) == {}


def test_a_weekly_correlation_too_small_to_matter_is_no_second_period():
    slight, plain = (dated(echoing(size, 168, 8000), "h") for size in (0.07, 0.2))
    assert (proposed(slight), proposed(plain)) == ({}, {"second_period": 168})


@pytest.mark.parametrize("seed", [5])
def test_a_weekly_correlation_within_chance_is_no_second_period(seed):
    assert proposed(dated(echoing(0.12, 168, 520, seed), "h")) == {}


def test_a_second_period_that_no_calendar_explains_needs_a_larger_correlation():
    assert proposed(of_values(echoing(0.18, 42, 3000), period=6)) == {}


@pytest.mark.parametrize("seed", [8])
def test_the_largest_of_many_correlations_in_a_short_series_is_no_second_period(seed):
    assert proposed(of_values(arma([1], [1], 80, seed), period=4)) == {}


def test_a_few_spikes_do_not_hide_a_second_period():
    values = echoing(0.7, 42, 1000)
    values[[100, 450, 777]] = 40
    assert proposed(of_values(values, period=6)) == {"second_period": 42}


def test_a_season_with_a_sharp_peak_keeps_its_period_beside_the_fourier_terms():
    peak = 20 * np.exp(-((np.arange(300) % 52.18 - 26) ** 2))
    assert proposed(dated(peak + noise(300), "7D")) == {"fourier": ["52.18:10"]}


@pytest.mark.parametrize(("length", "period"), [(10.5, 12), (5, 100)])
def test_a_cycle_is_not_put_down_to_a_period_that_does_not_explain_it(length, period):
    (said,) = cycles(of_values(5 * wave(600, length) + noise(600), period=period))
    assert "stands out" in said.text
