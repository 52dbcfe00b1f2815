from analytics.forecasting import forecast_of
from components.figures.forecast import fan_figure
from tests.analytics.analyses import dated, situation
from tests.samples import example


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
