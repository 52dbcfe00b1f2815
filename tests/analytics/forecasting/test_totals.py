"""Totals, and the values that a range holds out."""

import numpy as np
import pytest
from scipy import stats

from analytics.core.errors import InputError
from analytics.forecasting import forecast_of
from tests.analytics.analyses import analyse, dated, of_values, situation
from tests.samples import arma, example

AIRLINE = {"model": "(0,1,1)(0,1,1)[12]", "transform": "log"}


def test_the_total_of_a_walk_has_its_closed_form_and_is_the_same_each_time():
    y = 100 + arma([1], [1], 60).cumsum()
    one, other = (forecast_of(of_values(y, model="(0,1,0)", horizon=10)).totals[-1] for _ in "ab")
    reach = stats.norm.ppf(0.975) * np.sqrt(np.mean(np.diff(y) ** 2) * sum(np.arange(11) ** 2))
    assert one == other
    assert one.mean == pytest.approx(10 * y[-1])
    assert (one.mean - one.lower, one.upper - one.mean) == pytest.approx((reach, reach), rel=0.02)


def test_the_total_of_a_short_sample_has_students_interval():
    y = arma([1], [1], 6)
    result = forecast_of(of_values(y, model="(0,0,0)", horizon=10, interval="estimated"))
    reach = stats.t.ppf(0.975, 5) * y.std(ddof=1) * np.sqrt(10 + 100 / 6)
    assert result.totals[-1].upper - 10 * y.mean() == pytest.approx(reach, rel=0.03)


def test_a_total_in_logs_adds_the_means():
    y = np.exp(arma([1], [1], 200))
    result = forecast_of(of_values(y, model="(0,0,0)", transform="log", horizon=30))
    centre, spread = np.log(y).mean(), np.log(y).std()
    sums = np.random.default_rng(1).lognormal(centre, spread, (100_000, 30)).sum(axis=1)
    expected = [sums.mean(), *np.quantile(sums, [0.025, 0.975])]
    assert list(result.record()["total"].values()) == pytest.approx(expected, rel=0.02)


def test_totals_follow_the_calendar_and_mark_a_part():
    result = forecast_of(analyse("airline", **AIRLINE, horizon=14, total_by="quarter"))
    labels = ["1961Q1", "1961Q2", "1961Q3", "1961Q4", "1962Q1, in part", "All 14 steps"]
    assert [total.label for total in result.totals] == labels
    assert result.totals[1].mean == pytest.approx(result.distribution.mean[3:6].sum())
    days = forecast_of(dated(arma([1], [1], 40), "D", horizon=50, total_by="month")).totals
    assert [(one.name, one.steps, one.whole) for one in days[:-1]] == [
        ("2015-02", 15, False),
        ("2015-03", 31, True),
        ("2015-04", 4, False),
    ]


@pytest.mark.parametrize("analysis", [analyse("airline"), of_values(np.arange(9))])
def test_totals_need_steps_finer_than_themselves(analysis):
    with pytest.raises(InputError, match="Totals by month need dates"):
        forecast_of(analysis.changed({"total_by": "month"}))


def test_a_floor_does_not_lift_the_total_of_rare_sales():
    total = forecast_of(situation("intermittent", horizon=60)).totals[-1]
    assert 0 <= total.lower < total.mean < total.upper
    assert total.mean == pytest.approx(60 * 0.214, rel=0.01)


def test_held_out_values_are_set_against_the_forecast():
    result = forecast_of(analyse("airline", **AIRLINE, end="1960-06", horizon=8))
    actual, held_out = example("airline")[-6:], result.record()["held_out"]
    errors = np.abs(actual - result.line.values[:6])
    assert held_out["actual"] == [*actual, None, None]
    assert (held_out["mae"], held_out["mape"]) == pytest.approx(
        (errors.mean(), np.mean(errors / actual))
    )
    assert "6 later values" in result.verdict
    assert result.table()[0][-3:] == ["Actual", "Error", "On a year before"]
    assert forecast_of(analyse("airline", **AIRLINE)).record()["held_out"] is None
