"""Gross outliers, runs of them and level shifts."""

import numpy as np
import pytest

from analytics.forecasting import forecast_of
from tests.analytics.analyses import analyse, dated, from_book, of_values, situation, textbook
from tests.analytics.forecasting.notes import offer, said
from tests.samples import arma, example

AIRLINE = "(0,1,1)(0,1,1)[12]"


def spoilt(at, factor, **params):
    values = example("airline").copy()
    values[at] *= factor
    return dated(values, "MS", horizon=12, **params)


@pytest.mark.parametrize(
    ("at", "factor"),
    [([60], 10), ([140], 0.1), ([143], 10), ([130], 0), (range(120, 126), 0.2), ([50, 139], 5)],
)
def test_what_is_set_aside_leaves_the_forecast_as_it_was(at, factor):
    analysis = spoilt(at, factor)
    result = forecast_of(analysis)
    labels = [analysis.prepared.series.label(index) for index in at]
    assert result.record()["events"] == [f"pulse:{label}" for label in labels]
    assert result.line.values == pytest.approx(forecast_of(spoilt([], 1)).line.values, rel=0.05)
    assert ("new level" in said(result)) == (143 in at)


def test_one_click_puts_it_back_and_another_sets_it_aside_again():
    analysis = situation("last_value_outlier")
    kept = analysis.changed(offer(forecast_of(analysis), "Put back"))
    result = forecast_of(kept)
    assert result.record()["events"] == []
    assert not any(np.isnan(member.fit.values).any() for member in result.members)
    assert kept.changed(offer(result, "Set aside")).settings == analysis.settings


def test_odd_last_values_can_be_taken_as_a_new_level():
    values = 50 + arma([1, -0.5], [1], 80)
    values[-2:] += 30
    analysis = of_values(values, horizon=10)
    result = forecast_of(analysis)
    assert result.line.values[-1] == pytest.approx(50, abs=2)
    shifted = forecast_of(analysis.changed(offer(result, "Take it as a new level")))
    assert shifted.line.values[-1] == pytest.approx(80, abs=2)
    assert "new level" not in said(shifted)


def test_a_level_that_has_lasted_is_the_new_level():
    values = 50 + arma([1, -0.5], [1], 80)
    values[-8:] += 30
    assert forecast_of(of_values(values, horizon=10)).line.values[-1] == pytest.approx(80, abs=2)


@pytest.mark.parametrize("seed", range(12))
def test_nothing_is_set_aside_from_a_clean_series(seed):
    ar = ([1, -0.6], [1, -1], [1, -1.3, 0.7])[seed % 3]
    assert not forecast_of(of_values(arma(ar, [1], 20 + 10 * seed, seed))).set_aside


def test_the_books_models_are_warned_of_outliers_only_where_they_leave_a_large_error():
    warned = {}
    for name in textbook():
        analysis = from_book(name, "transform", "model")
        if "Outliers" in said(forecast_of(analysis)):
            warned[name] = np.nanmax(np.abs(analysis.diagnostics.standardised))
    assert len(warned) <= 5, warned
    assert min(warned.values()) > 4


def test_a_named_model_is_left_alone_and_warned():
    analysis = spoilt([141], 0.1, model=AIRLINE, transform="log")
    result = forecast_of(analysis)
    assert (result.record()["events"], result.members[0].fit.regressors) == ([], {})
    assert result.history.observed == 144
    mended = forecast_of(analysis.changed(offer(result, "Set aside")))
    clean = forecast_of(spoilt([], 1, model=AIRLINE, transform="log"))
    assert mended.line.values == pytest.approx(clean.line.values, rel=0.02)
    assert np.abs(result.line.values / clean.line.values - 1).max() > 0.1
    assert "Outliers" in said(result)
    assert "Outliers" not in said(mended) + said(clean)


def test_a_named_model_whose_residuals_fail_is_warned():
    assert "residuals fail" in said(forecast_of(analyse("airline", model="(0,1,0)")))
    assert said(forecast_of(analyse("airline", model=AIRLINE, transform="log"))) == ""


@pytest.mark.parametrize(("ar", "slight"), [(0.08, True), (0.3, False)])
def test_a_forecast_weighs_failing_residuals_as_their_verdict_does(ar, slight):
    analysis = of_values(arma([1, -ar], [1], 5000), model="(0,0,0)")
    (note,) = [one for one in forecast_of(analysis).notes if "residuals fail" in one.text]
    assert ("too little" in analysis.diagnostics.verdict[0].text) == slight
    assert ("too little" in note.text, note.tone == "caution") == (slight, not slight)


def test_zeros_before_a_launch_are_kept_if_what_follows_is_too_regular_to_fit():
    values = np.r_[np.zeros(13), np.arange(13.0, 30) ** 2 + 1]
    result = forecast_of(of_values(values, horizon=1))
    assert not result.set_aside
    assert result.line.values[0] == pytest.approx(901, rel=0.05)
