import numpy as np
import pandas as pd
import pytest

from analytics.forecasting import forecast_of
from components.figures.forecast import fan_figure
from tests.analytics.analyses import dated, of_values, situation
from tests.samples import arma, example


def test_a_wild_value_is_shaded_and_does_not_flatten_the_chart():
    values = example("airline").copy()
    values[100] *= 1000
    figure = fan_figure(forecast_of(dated(values, "MS")))
    (grey,) = [trace for trace in figure["data"] if trace.get("name") == "Left out"]
    (shade,) = [shape for shape in figure["layout"]["shapes"] if shape.get("name") == "Left out"]
    assert grey["y"][100] == values[100]
    assert shade["x0"] < grey["x"][100] < shade["x1"] < grey["x"][101]
    assert figure["layout"]["yaxis"]["range"][1] < 10 * example("airline").max()


def test_a_forecast_without_error_has_no_bands():
    figure = fan_figure(forecast_of(situation("constant")))
    assert [trace["name"] for trace in figure["data"] if "name" in trace] == ["Observed", "Median"]


@pytest.mark.parametrize(("horizon", "past"), [(1, 60), (14, 70), (90, 210), (365, 91), (800, 200)])
def test_the_chart_opens_on_the_forecast_and_a_fitting_past_drawn_in_full(horizon, past):
    values = 100 + arma([1, -0.5], [1], 9000)
    figure = fan_figure(forecast_of(dated(values, "D", model="(1,0,0)", horizon=horizon)))
    observed, line = figure["data"][0], figure["data"][-1]
    first, last = pd.to_datetime(figure["layout"]["xaxis"]["range"], format="ISO8601")
    in_view = pd.to_datetime(observed["x"]) >= first
    assert observed["y"][in_view].tolist() == values[-past:].tolist()
    assert last > pd.Timestamp(line["x"][-1])


def test_the_whole_past_has_ranges_of_its_own():
    values = np.arange(1000.0) + arma([1], [1], 1000)
    layout = fan_figure(forecast_of(of_values(values, model="(0,1,1)", period=1)))["layout"]
    whole = layout["meta"]["whole"]
    assert whole["xaxis"][0] == 1
    assert whole["yaxis"][0] < values.min() < 800 < layout["yaxis"]["range"][0]


def test_a_year_of_daily_forecasts_marks_the_days_that_break_the_weekly_pattern():
    series = dated(np.zeros(1100), "D").prepared.series
    christmas = (series.times.month == 12) & (series.times.day == 25)
    values = 100 - 30 * (series.times.day_of_week > 4) - 40 * christmas + arma([1], [1], 1100)

    def marked(horizon):
        analysis = dated(values, "D", model="(0,0,0)(0,1,1)[7]", recurring="12-25", horizon=horizon)
        traces = fan_figure(forecast_of(analysis))["data"]
        return [x[5:] for one in traces if one.get("name") == "Out of pattern" for x in one["x"]]

    assert marked(365) == ["12-25"]
    assert marked(14) == []
