"""Small series that users have reported elsewhere, with the answers of R or of their generators."""

import numpy as np
import pytest

from analytics.forecasting import forecast_of
from tests.analytics.analyses import situation
from tests.analytics.forecasting.notes import offer, said
from tests.samples import example


def test_a_noisy_line_keeps_its_slope():
    result = forecast_of(situation("line_trend", horizon=20))
    assert result.line.values[-1] == pytest.approx(298.7, abs=0.3)


def test_hourly_data_keeps_its_week():
    result = forecast_of(situation("hourly_week", horizon=168))
    assert result.line.values[0] == pytest.approx(97.8, abs=1.5)
    assert "a daily season of 24 steps and a weekly season of 168 steps" in said(result)


def test_daily_data_keeps_its_year():
    analysis = situation("daily_year", horizon=365)
    result = forecast_of(analysis)
    assert result.line.values[180] == pytest.approx(2.3, abs=0.7)
    assert "a yearly season" in said(result)
    alone = forecast_of(analysis.changed(result.alone(result.members[0])))
    assert alone.line.values[180] == pytest.approx(2.3, abs=0.7)


def test_a_mistyped_last_value_is_set_aside():
    result = forecast_of(situation("last_value_outlier", horizon=12))
    assert np.mean(np.abs(result.line.values / example("airline")[-12:] - 1)) < 0.05
    assert result.line.values[[0, -1]] == pytest.approx([417, 432], rel=0.05)
    assert result.record()["events"] == ["pulse:1959-12"]
    assert "may be the start of a new level" in said(result)


def test_a_constant_is_carried_on():
    record = forecast_of(situation("constant", horizon=3)).record()
    assert record["mean"] == record["lower"] == record["upper"] == [1, 1, 1]
    assert record["total"] == {"mean": 3, "lower": 3, "upper": 3}
    assert "Every value is 1" in record["notes"][0]


def test_three_points_get_the_exact_interval():
    limits = forecast_of(situation("three_points", horizon=1)).interval()
    assert np.ravel(limits) == pytest.approx([1024.7, 1499.9], abs=0.05)


def test_mostly_zero_demand_gets_its_mean_and_no_season():
    result = forecast_of(situation("intermittent", horizon=7))
    assert result.line.values == pytest.approx([0.214] * 7, abs=0.002)
    assert result.interval()[0].tolist() == [0] * 7
    assert "values are zero" in said(result)


def test_a_decline_stops_at_zero():
    result = forecast_of(situation("decline", horizon=12))
    assert result.line.values[0] > result.line.values[-1] == result.interval()[0].min() == 0
    assert "never negative" in said(result)
    assert forecast_of(situation("decline", horizon=12, floor="none")).line.values[-1] < -50


def test_a_forecast_that_the_transform_cannot_undo_is_explained():
    model = {"model": "(0,1,0)", "constant": True, "transform": "boxcox", "boxcox_lambda": -0.8}
    analysis = situation("boxcox_null", horizon=7, **model)
    result = forecast_of(analysis)
    assert result.record()["mean"][:4] == pytest.approx([788, 1221, 2410, 11957], abs=0.5)
    assert result.record()["mean"][4:] == [None] * 3
    assert f"from {result.line.label(4)}, the forecast does not exist" in result.notes[0].text
    in_logs = forecast_of(analysis.changed(offer(result, "Take logs instead")))
    assert np.isfinite(in_logs.interval()).all()
