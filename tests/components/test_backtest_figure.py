from analytics.forecasting.backtest import AUTOMATIC, NAIVE, SEASONAL_NAIVE
from analytics.settings.comparison import MAX_PINNED, MAX_TRIED
from components.figures.backtest import accuracy_figure


def test_no_two_lines_differ_by_colour_alone_and_the_best_are_drawn_first():
    compared = [f"Compared {number}" for number in range(MAX_PINNED + MAX_TRIED)]
    names = ["Current", AUTOMATIC, *compared, NAIVE, SEASONAL_NAIVE]
    contenders = [{"name": name, "by_step": [{"mae": 1}, {"mae": 2}]} for name in names]
    result = {"contenders": contenders, "steps": [1, 2], "level": 95}
    traces = accuracy_figure(result, "mae", {name: name for name in names})["data"]
    looks = {
        (trace["line"]["dash"], "markers" in trace["mode"] and trace["marker"]["symbol"])
        for trace in traces
    }
    assert len(looks) == len(names)
    drawn = [trace for trace in traces if trace["visible"] is True]
    assert [trace["name"] for trace in drawn] == [*names[:5], NAIVE, SEASONAL_NAIVE]
    assert len({trace["line"]["color"] for trace in drawn[:-1]}) == 6
