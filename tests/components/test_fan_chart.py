from analytics.forecasting import forecast_of
from components.figures.forecast import fan_figure
from tests.analytics.analyses import dated, situation
from tests.samples import example


def test_a_wild_value_is_marked_at_the_edge_and_does_not_flatten_the_chart():
    values = example("airline").copy()
    values[100] *= 1000
    figure = fan_figure(forecast_of(dated(values, "MS")))
    (mark,) = [trace for trace in figure["data"] if trace.get("name") == "Set aside"]
    assert mark["y"].tolist() == figure["layout"]["yaxis"]["range"][1:]
    assert mark["y"][0] < 10 * example("airline").max()


def test_a_forecast_without_error_has_no_bands():
    figure = fan_figure(forecast_of(situation("constant")))
    assert [trace["name"] for trace in figure["data"] if "name" in trace] == ["Observed", "Median"]
