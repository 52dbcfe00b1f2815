"""Spans that are left out count as missing everywhere, and stay in view."""

import numpy as np
import pytest
from pytest import approx
from statsmodels.tsa.statespace.sarimax import SARIMAX

from analytics.core.errors import InputError
from analytics.core.series import Span
from analytics.forecasting import forecast_of
from analytics.forecasting.backtest import backtest
from analytics.forecasting.batch import outcome_of
from analytics.forecasting.span_costs import span_costs
from tests.analytics.analyses import analyse, dated, of_values
from tests.samples import arma, example

AIRLINE = {"transform": "log", "model": "(0,1,1)(0,1,1)[12]", "diff": 1, "seasonal_diff": 1}
SPAN, AT = "2020-03..2020-08", slice(61, 67)  # `dated` months start in 2015-02.


def airline(during, **params):
    values = example("airline").copy()
    values[AT] = during
    return dated(values, "MS", **params)


def test_a_span_gives_the_results_of_a_file_with_gaps_there():
    left_out, blank = airline(0, leave_out=SPAN, **AIRLINE), airline(np.nan, **AIRLINE)
    assert left_out.correlograms.pacf.tolist() == blank.correlograms.pacf.tolist()
    assert left_out.pattern.values.tolist() == blank.pattern.values.tolist()
    assert left_out.fit.coefficients == blank.fit.coefficients
    assert left_out.diagnostics.tests == blank.diagnostics.tests
    assert forecast_of(left_out).line.values.tolist() == forecast_of(blank).line.values.tolist()


def test_a_backtest_neither_fits_nor_scores_it():
    def accuracy(analysis):
        found = backtest(analysis.changed({"end": "2021-12", "horizon": 6, "origins": 4}))
        return {one.name: one.overall.mae for one in found.contenders}

    wild, mild = (accuracy(airline(x, leave_out=SPAN, **AIRLINE)) for x in (1e6, 200))
    assert list(wild.values()) == list(mild.values())
    assert len(wild) == 6
    assert max(wild.values()) < 100


def test_its_values_stay_beside_the_working_series():
    whole = dated(example("airline"), "MS", **AIRLINE, calendar="weekday")
    working = whole.changed({"leave_out": SPAN}).working
    assert working.left_out == (Span(61 - 13, 67 - 13),)
    assert working.whole == approx(whole.working.values, abs=0.005)
    assert np.isnan(working.values).sum() == 14
    assert whole.changed({"leave_out": SPAN}).prepared.original.extent.endswith("6 left out")


@pytest.mark.parametrize(
    ("texts", "spans"),
    [
        (["1950-03"], [(14, 15)]),
        (["1950"], [(12, 24)]),
        ([" 1950-03 .. 1950Q2 "], [(14, 18)]),
        (["15..16", "1950-03..1950-04", "1950-05"], [(14, 16), (16, 17)]),
        (["1940..1949-02", "1960-11..1970"], [(0, 2), (142, 144)]),
    ],
)
def test_both_ends_are_included(texts, spans):
    assert analyse("airline", leave_out=texts).prepared.series.left_out == tuple(
        Span(*ends) for ends in spans
    )


@pytest.mark.parametrize(
    ("texts", "cause"),
    [
        (["1955-06..1955-01"], "ends before it starts"),
        (["1970-01..1970-03"], "outside the range in use, 1949-01 to 1960-12"),
        (["1930"], "outside the range"),
        (["1955-01..1955-06", "1955-06..1955-08"], "overlap. Join them as '1955-01..1955-08'"),
        (["1949-06..1960-11"], "leaves 6 values of 144"),
        ([f"{year}-04" for year in range(1949, 1961)], "such as 1949-04, so that season is never"),
        (["1955-01-10..1955-01-20"], "between two points"),
        (["1955.."], "Write its first and last points"),
        (["spring"], "not a point in this series"),
    ],
)
def test_a_bad_span_has_its_cause_and_a_remedy_that_works(texts, cause):
    analysis = analyse("airline", leave_out=texts)
    with pytest.raises(InputError, match=cause) as refusal:
        _ = analysis.prepared
    assert refusal.value.setting == "leave_out"
    for action in refusal.value.actions:
        assert analysis.changed(action.changes).prepared.series.observed > 100


def test_zeros_that_rule_out_logs_can_be_left_out_with_one_click():
    analysis = airline(0, transform="log")
    with pytest.raises(InputError) as refusal:
        _ = analysis.prepared
    assert analysis.changed(refusal.value.actions[-1].changes).settings.value("leave_out") == (
        SPAN,
    )


def test_a_span_at_the_end_leaves_the_forecast_its_dates():
    ended = forecast_of(analyse("airline", **AIRLINE, end="1960-09", horizon=6))
    left_out = forecast_of(analyse("airline", **AIRLINE, leave_out="1960-10..1960-12", horizon=3))
    assert left_out.line.label(0) == "1961-01"
    assert left_out.line.values == approx(ended.line.values[3:], rel=1e-6)


def test_a_batch_passes_over_a_span_from_before_a_series_began():
    outcome = outcome_of(analyse("airline", **AIRLINE, leave_out=["1940", "1955-03"]))
    assert (outcome.fallback, outcome.forecast.history.observed) == (None, 143)
    assert "misses this series" in outcome.forecast.notes[-1].text


@pytest.mark.filterwarnings("ignore")
def test_its_cost_is_against_the_forecast_from_just_before():
    values = 50 + arma([1, -0.6], [1], 120)
    values[80:86] -= 10
    analysis = of_values(values, model="(1,0,0)", leave_out="81..86")
    (cost,), fit = span_costs(analysis), analysis.fit
    ar, mean = fit.coefficients["ar1"], fit.coefficients["mean"]
    before = SARIMAX(values[:80] - mean, order=(1, 0, 0)).filter([ar, fit.sigma2])
    assert cost.observed == approx(values[80:86].sum())
    assert cost.expected == approx((mean + before.forecast(6)).sum())
    # A shock counts in the total once for each step that is left, fading as it goes.
    reach = 1.96 * np.sqrt(fit.sigma2 * np.sum(np.cumsum(ar ** np.arange(6)) ** 2))
    assert (cost.lower, cost.upper) == approx(cost.difference + reach * np.array([-1, 1]), abs=0.2)
    assert cost.text.startswith("From points 81 to 86, y came to")
    assert "less (95% interval" in cost.text
