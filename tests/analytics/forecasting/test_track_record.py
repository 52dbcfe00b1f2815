import numpy as np
import pytest

from analytics.forecasting.backtest import backtest
from analytics.forecasting.plan import plan_of
from analytics.forecasting.track_record import track_record, within_reach
from tests.analytics.analyses import analyse, dated
from tests.samples import example

WALK = "(0,1,0)"


def test_the_figure_is_the_mape_of_forecasts_that_saw_only_the_past():
    analysis, values = analyse("airline", model=WALK), example("airline")
    ahead, found = plan_of(analysis).targets, track_record(analysis)
    walk, seasonal = values[ahead[:, :1] - 1], values[ahead - 12]
    own, simple = (100 * np.mean(np.abs(1 - x / values[ahead])) for x in (walk, seasonal))
    assert found.sentence == (
        f"Over the last three years, forecasts up to a year ahead were off by "
        f"{own:.2g}% on average."
    )
    assert f"Repeating the last season was off by {simple:.2g}%" in found.detail


@pytest.mark.parametrize("model", [WALK, None])
def test_it_is_the_backtests_own(model):
    analysis = analyse("airline", model=model, origins=5, compare="(1,1,0)")
    assert track_record(analysis) == backtest(analysis).own


@pytest.mark.parametrize(
    ("given", "opening"),
    [
        ({"horizon": 1}, "Over the last 20 months, forecasts 1 month ahead"),
        ({"horizon": 24}, "Over the last six years, forecasts up to two years ahead"),
        ({"horizon": 100}, "Over the last three years, forecasts up to a year ahead"),
        ({"leave_out": "1958"}, "Over the last 54 months, outside what is left out, forecasts"),
        ({"origins_to": "1956"}, "From 1955-01 to 1957-12, forecasts"),
        ({"end": "1950"}, "From 1950-07 to 1950-12, forecasts up to 3 months ahead"),
        ({"end": "1949-09"}, "Its past accuracy could not be measured. A backtest needs"),
    ],
)
def test_it_says_when_and_how_far_ahead(given, opening):
    found = track_record(within_reach(analyse("airline", model=WALK, **given)))
    assert found.sentence.startswith(opening)


@pytest.mark.parametrize("lowest", [-5, 0.01])
def test_values_near_or_below_zero_have_no_percentage(lowest):
    values = example("airline")
    values = values - values[-36:].min() + lowest
    found = track_record(dated(values, "MS", model=WALK))
    assert "%" not in found.sentence
    assert "is the MAE, in the units of the series," in found.detail


def test_a_disruption_that_the_automatic_forecast_sets_aside_can_be_left_out_of_it():
    values = example("airline").copy()
    values[125:128] /= 5
    analysis = dated(values, "MS", origins=3)
    (caution,) = track_record(analysis).cautions
    assert "are counted, though the forecast sets those dates aside" in caution.text
    found = track_record(analysis.changed(caution.action.changes))
    assert ("outside what is left out" in found.sentence, found.cautions) == (True, ())
