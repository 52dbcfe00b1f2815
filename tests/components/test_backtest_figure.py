from analytics.forecasting.accuracy import Accuracy
from analytics.forecasting.backtest import Backtest
from analytics.forecasting.contenders import AUTOMATIC, NAIVE, SEASONAL_NAIVE
from analytics.forecasting.standings import Contender
from analytics.forecasting.track_record import TrackRecord
from analytics.settings.comparison import MAX_PINNED, MAX_TRIED
from components.figures.backtest import accuracy_figure


def test_no_two_lines_differ_by_colour_alone_and_the_best_are_drawn_first():
    compared = [f"Compared {number}" for number in range(MAX_PINNED + MAX_TRIED)]
    names = ["Current", AUTOMATIC, *compared, "ETS", "Theta", NAIVE, SEASONAL_NAIVE]
    errors = Accuracy(1, 1, 1, 1, 1)
    contenders = tuple(Contender(name, {}, errors, (errors, errors), name) for name in names)
    traces = accuracy_figure(
        Backtest(("1",), (1, 2), 95, contenders, (), "", TrackRecord(""), ()), "mae"
    )["data"]
    looks = {
        (trace["line"]["dash"], "markers" in trace["mode"] and trace["marker"]["symbol"])
        for trace in traces
    }
    assert len(looks) == len(names)
    drawn = [trace for trace in traces if trace["visible"] is True]
    assert [trace["name"] for trace in drawn] == [*names[:5], NAIVE, SEASONAL_NAIVE]
    assert len({trace["line"]["color"] for trace in drawn[:-1]}) == 6
