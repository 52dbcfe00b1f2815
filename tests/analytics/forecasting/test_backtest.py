from itertools import islice

import numpy as np
import pytest
from scipy import stats

from analytics.forecasting import forecast_of
from analytics.forecasting.accuracy import naive
from analytics.forecasting.backtest import backtest
from analytics.forecasting.origins import forecast_from, forecasts_from
from analytics.forecasting.plan import Plan
from analytics.settings import names_in, stages
from analytics.settings.forecast import ForecastOptions
from tests.analytics.analyses import analyse, situation
from tests.samples import arma, example


@pytest.mark.parametrize(
    "settings",
    [{"model": "(1,1,0)", "transform": "boxcox", "detrend": 2, "regressor": "x"}, {}],
)
def test_nothing_after_an_origin_is_used_at_it(settings):
    y, x = example("airline"), arma([1], [1], 144)
    spoilt = {"y": np.r_[y[:100], 1e4 + y[100:] ** 2], "x": np.r_[x[:100], 9 * x[100:]]}
    one, other = (
        forecast_from(analyse(table, column="y", period=12, **settings), 100, 6)
        for table in ({"y": y, "x": x}, spoilt)
    )
    np.testing.assert_array_equal(one.interval(95), other.interval(95))


def test_the_naive_forecasts_are_scored_by_their_definitions():
    y = example("airline")
    result = backtest(analyse("airline", model="(0,1,0)", horizon=3, origins=2))
    scores = {one.name: one for one in result.contenders}
    assert result.origins == ("1960-08", "1960-09")
    errors = np.array([y[at : at + 3] - y[at - 12 : at - 9] for at in (140, 141)])
    scales = np.array([np.abs(y[12:at] - y[: at - 12]).mean() for at in (140, 141)])
    seasonal = scores["Seasonal naive"]
    assert seasonal.overall.mae == pytest.approx(np.abs(errors).mean())
    assert seasonal.overall.rmse == pytest.approx(np.sqrt(np.mean(errors**2)))
    assert seasonal.overall.mase == pytest.approx(np.mean(np.abs(errors) / scales[:, None]))
    assert [step.mae for step in seasonal.by_step] == pytest.approx(np.abs(errors).mean(axis=0))
    assert scores["(0,1,0)"].overall.mae == pytest.approx(scores["Naive"].overall.mae)


def test_a_naive_forecast_from_before_a_gap_has_the_errors_of_the_longer_walk():
    found = naive(np.array([0, 1, 0, 1, np.nan, np.nan]), 2)
    assert found.centre.tolist() == [1, 1]
    assert found.se**2 == pytest.approx([3, 4])


def test_the_last_origin_is_a_horizon_before_the_end_of_a_range():
    within = {"start": "1952-01", "end": "1959-12"}
    result = backtest(analyse("airline", model="(0,1,0)", horizon=3, origins=2, **within))
    assert result.origins == ("1959-08", "1959-09")


def test_a_backtest_follows_every_option_of_a_forecast_that_bears_on_the_past():
    of_the_future = {"total_by", "future_values", "closed_on", "year_starts"}
    assert set(names_in(ForecastOptions)) - set(stages.BACKTEST) == of_the_future


def test_coverage_counts_the_misses_on_both_sides():
    y = arma([1], [1], 60).cumsum()
    result = backtest(analyse({"y": y}, period=1, horizon=1, origins=12, level=50))
    steps = np.diff(y)
    scaled = np.array([steps[at] / np.sqrt(np.mean(steps[:at] ** 2)) for at in range(47, 59)])
    above, below = (np.mean(side * scaled > stats.norm.ppf(0.75)) for side in (1, -1))
    assert min(above, below) > 0
    naive = next(one for one in result.contenders if one.name == "Naive")
    assert naive.overall.coverage == pytest.approx(1 - above - below)


def test_every_compared_model_is_named_in_words_and_scored_once():
    compared = ["(0,1,0);constant=true;transform=log", "(0,1,0)", "(0,1,0);constant=false"]
    result = backtest(analyse("airline", model="(0,1,0)", origins=2, compare=compared))
    assert {one.name for one in result.contenders} == {
        *("(0,1,0)", "(0,1,0) with drift, on logs"),
        *("Automatic", "Naive", "Seasonal naive", "ETS", "Theta"),
    }


def test_short_names_leave_out_what_is_common_and_stand_in_the_legend():
    given = {"model": "(0,1,0)", "transform": "log", "event": "pulse:1950-03", "origins": 2}
    result = backtest(analyse("airline", **given, compare="(1,1,0);transform=log"))
    assert {one.label for one in result.contenders} > {"(1,1,0)", "(0,1,0) with a pulse at 1950-03"}
    assert result.common == "on logs"


def test_a_compared_model_that_cannot_be_fitted_is_left_out_with_its_reason():
    result = backtest(analyse("airline", origins=2, compare=["(0,0,0)(0,2,0)[100]", "(1,1,0)"]))
    assert "(1,1,0)" in [one.name for one in result.contenders]
    assert any("[100] is left out" in note.text for note in result.notes)


def test_mape_is_given_only_where_every_outcome_is_above_zero():
    y = example("airline")
    for values, expected in ((y, np.mean(np.abs(np.diff(y) / y[1:])[-2:])), (y - 400, np.nan)):
        result = backtest(analyse({"y": values}, period=1, model="(0,1,0)", horizon=1, origins=2))
        naive = next(one for one in result.contenders if one.name == "Naive")
        assert naive.overall.mape == pytest.approx(expected, nan_ok=True)


def test_each_contender_can_be_adopted():
    compared = ["(0,1,1);transform=log;end=1955"]
    analysis = analyse("airline", model="(1,1,0)", horizon=3, origins=2, compare=compared)
    ours = [one for one in backtest(analysis).contenders if one.changes is not None]
    assert len(ours) == 5
    for contender in ours:
        adopted = analysis.changed(contender.changes)
        forecasts = [forecast_from(adopted, origin, 3).median for origin in (140, 141)]
        errors = np.subtract([example("airline")[at : at + 3] for at in (140, 141)], forecasts)
        assert np.abs(errors).mean() == pytest.approx(contender.overall.mae), contender.name


def test_the_automatic_forecast_has_its_seasons_and_events_at_a_past_origin():
    for name, origin in (("daily_year", 800), ("last_value_outlier", 132)):
        analysis = situation(name)
        alone = forecast_of(analysis.changed({"end": analysis.reading.series.label(origin - 1)}))
        from_origin = forecast_from(analysis, origin, len(alone.line))
        assert np.array(from_origin.interval(95)) == pytest.approx(np.array(alone.interval()), 0.01)


def test_between_its_choices_the_automatic_forecast_is_refitted_to_the_past_alone():
    y = example("airline")
    plan = Plan((100, 104, 108, 112, 116), 6)
    (_, refitted), (_, of_spoilt) = (
        islice(forecasts_from(analyse({"y": values}, period=12), plan), 2)
        for values in (y, np.r_[y[:104], 9 * y[104:]])
    )
    np.testing.assert_array_equal(refitted.interval(95), of_spoilt.interval(95))
    afresh = forecast_from(analyse({"y": y}, period=12), 104, 6)
    assert refitted.median == pytest.approx(afresh.median, rel=0.02)
    assert refitted.median.tolist() != afresh.median.tolist()


def priced(**settings):
    price = arma([1], [1], 64, 1)
    table = {"y": np.r_[(50 - 4 * price + arma([1], [1], 64))[:60], [np.nan] * 4], "price": price}
    return analyse(table, column="y", period=1, horizon=2, origins=4, **settings)


@pytest.mark.parametrize(
    ("given", "regressors", "words"),
    [
        ({}, "held", "The past, with 'price' held"),
        ({"future": "forecast"}, "forecast", "The past, with 'price' forecast"),
        ({"known_regressors": True}, "actual", "The past, with the actual 'price' ahead"),
    ],
)
def test_each_row_says_what_it_knew(given, regressors, words):
    compared = ["(0,0,0);regressor=price", "(0,0,0);event=pulse:9"]
    result = backtest(priced(compare=compared, **given))
    rows = {row["name"]: (row["regressors"], row["knew"]) for row in result.record()["models"]}
    assert rows.pop("(0,0,0) with 'price'") == (regressors, words)
    assert rows.pop("(0,0,0) with a pulse at 9") == ("none", "The past, with events once begun")
    assert set(rows.values()) == {("none", "The past")}
    assert any("held at" in note.text for note in result.notes) == (regressors == "held")
    assert (result.contenders[0].overall.mae < 1.5) == (regressors == "actual")


def test_typed_future_values_never_reach_a_backtest():
    plain, typed = (
        backtest(priced(model="(0,0,0)", regressor="price", known_regressors=True, **more)).record()
        for more in ({}, {"future_values": "price=900 900"})
    )
    assert [row["mae"] for row in plain["models"]] == [row["mae"] for row in typed["models"]]


def test_a_compared_model_does_without_what_is_left_out_too():
    y = example("airline")
    wild, mild = (
        backtest(
            analyse(
                {"y": np.r_[y[:130], [value] * 2, y[132:]]},
                **{"period": 12, "leave_out": "131..132", "origins": 3, "compare": "(0,1,1)"},
            )
        ).record()["models"]
        for value in (1e6, 200)
    )
    assert [row["mae"] for row in wild] == [row["mae"] for row in mild]


def test_a_damaged_entry_is_left_out_with_a_way_to_remove_it():
    analysis = analyse("airline", model="(0,1,0)", origins=2, tried=["(1,1,0);colour=red"])
    (note,) = (one for one in backtest(analysis).notes if "is left out" in one.text)
    assert "'colour' is not a setting" in note.text
    assert analysis.changed(note.action.changes).settings.comparison.tried == ()
