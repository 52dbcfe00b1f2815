"""The ceiling, and shares that bend toward theirs."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import special

from analytics.advice.preparation import transform_for
from analytics.core.errors import InputError
from analytics.forecasting import forecast_of
from tests.analytics.analyses import analyse, dated
from tests.samples import arma, example
from tests.shared_data import ROOT

SHARE = pd.read_csv(ROOT / "tests/data/faults/percent_near_100.csv")
AIRLINE = {"model": "(0,1,1)(0,1,1)[12]", "transform": "log"}


def share(name="percent", whole=100, **params):
    columns = {"date": SHARE.date, name: SHARE.percent * whole / 100}
    return analyse(columns, horizon=24, **params)


def notes(forecast):
    return {note.text: note.action for note in forecast.notes}


@pytest.mark.parametrize(("name", "whole"), [("percent", 100), ("value", 100), ("value", 1)])
def test_a_share_is_noticed_and_bends_toward_its_whole(name, whole):
    forecast = forecast_of(share(name, whole))
    line, (_, upper) = forecast.line.values / whole, forecast.interval()
    assert line[-1] == approx(0.995, abs=0.002)  # The curve from which the file was simulated.
    assert forecast.record()["ceiling"] == whole > upper.max()
    assert np.diff(line[::6], 2).max() < 0 < np.diff(line[::6]).min()


def test_a_share_is_averaged_and_changes_in_points():
    forecast = forecast_of(share())
    year, average = forecast.totals[0], forecast.distribution.mean[:12].mean()
    assert next(forecast.in_total("page")).head[:2] == ["Span", "Average"]
    assert (year.average.mean, year.change.percent) == (approx(average), None)
    assert year.change.amount.mean == approx(average - SHARE.percent[-12:].mean())


@pytest.mark.parametrize("ceiling", ["none", 150])
def test_a_higher_ceiling_or_none_lets_it_pass(ceiling):
    assert forecast_of(share(ceiling=ceiling)).line.values[-1] > 100


def test_a_named_model_of_a_share_is_left_as_it_is_with_a_caution():
    analysis = share("value", model="(0,1,1)", constant=True)
    forecast = forecast_of(analysis)
    remedy = notes(forecast)["The series looks like a share, but this forecast passes 100."]
    stopped = forecast_of(analysis.changed(remedy.changes))
    assert stopped.line.values == approx(np.minimum(forecast.line.values, 100))


def test_a_share_that_reaches_its_whole_stops_there():
    values = np.minimum(97 + 2 * arma([1], [1], 80), 100)
    forecast = forecast_of(dated(values, "MS"))
    assert forecast.interval()[1].max() == 100
    assert "The series looks like a share, so the limits stop at 100.0." in notes(forecast)


@pytest.mark.parametrize("name", ["sales", "share price", "percent of target"])
@pytest.mark.parametrize("path", [np.linspace(40, 96, 60), np.geomspace(5, 96, 60)])
def test_steady_growth_toward_100_is_no_share(name, path):
    values = path * (1 + arma([1], [1], 60) / 100)
    forecast = forecast_of(analyse({name: values}, period=1, horizon=12))
    assert forecast.ceiling is None
    assert forecast.line.values[-1] > 100


def test_a_name_is_enough_for_logits_unless_the_share_is_far_from_its_whole():
    noise = arma([1], [1], 60) / 2
    for top, transform in ((85, "logit"), (20, "none")):
        analysis = analyse({"market_share": np.linspace(10, top, 60) + noise}, period=1)
        assert transform_for(analysis).name == transform


def test_logits_are_those_of_the_fractions_and_refuse_what_is_no_share():
    prepared = share(transform="logit").prepared
    assert prepared.series.values == approx(special.logit(SHARE.percent / 100))
    assert prepared.restore(prepared.series.values) == approx(SHARE.percent)
    with pytest.raises(InputError, match=r"The logit needs shares .* the first is 112 at 1949-01"):
        _ = analyse("airline", transform="logit").prepared


def test_a_ceiling_stops_the_line_the_limits_and_the_totals():
    free, capped = (forecast_of(analyse("airline", **AIRLINE, ceiling=x)) for x in (None, 630))
    assert np.array(capped.bands()) == approx(np.minimum(free.bands(), 630))
    assert "As asked, the forecast and its limits stop at 630.0." in notes(capped)
    for total in capped.totals:
        assert total.lower < total.mean < total.upper <= 630 * total.steps


@pytest.mark.parametrize(
    ("params", "message"),
    [
        ({"ceiling": 700, "floor": 800}, "700, is not above the floor, 800"),
        (
            {"ceiling": 600},
            f"under the data: the series is {example('airline').max():g} at 1960-07",
        ),
    ],
)
def test_a_ceiling_under_the_floor_or_the_data_is_refused_with_remedies(params, message):
    analysis = analyse("airline", **AIRLINE, **params)
    with pytest.raises(InputError, match=message) as refusal:
        forecast_of(analysis)
    assert refusal.value.setting == "ceiling"
    for action in refusal.value.actions:
        assert forecast_of(analysis.changed(action.changes)).line.values.min() > 400
