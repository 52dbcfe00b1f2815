"""Forecast accuracy against the number of steps ahead."""

from itertools import count

from analytics.forecasting.backtest import Backtest
from analytics.forecasting.contenders import NAIVE, SEASONAL_NAIVE
from components.figures.base import GREY, PALETTE, Figure, axis, figure, level_line

_SHAPES = (
    "circle diamond square triangle-up x star "
    "triangle-down cross hourglass pentagon bowtie hexagram"
)
# One for each model that can be compared, so that no two lines differ by colour alone.
_STYLES = [
    (shape + fill, dash)
    for fill, dash in (("", "solid"), ("-open", "dashdot"))
    for shape in _SHAPES.split()
]
_SIMPLE = {NAIVE: ("line-ew-open", "dot"), SEASONAL_NAIVE: ("line-ns-open", "dash")}
_MOST_MARKERS = 12
_COLOURS = [colour for colour in PALETTE if colour != GREY]
MOST_DRAWN = len(_COLOURS)


def accuracy_figure(result: Backtest, measure: str) -> Figure:
    """Plot one measure of accuracy for each contender.

    The best comes first, and has the heaviest line. Models past the best few wait in the legend.
    """
    shares = measure == "coverage"
    percent = shares or measure == "mape"
    traces, models = [], count()
    for rank, one in enumerate(result.contenders):
        simple = _SIMPLE.get(one.name)
        place = 0 if simple else next(models)
        colour = GREY if simple else _COLOURS[place % MOST_DRAWN]
        symbol, dash = simple or _STYLES[place]
        traces.append(
            {
                "type": "scatter",
                "mode": "lines" if simple and result.steps[1:] else "lines+markers",
                "name": one.label,
                "visible": place < MOST_DRAWN or "legendonly",
                "x": list(result.steps),
                "y": [getattr(step, measure) for step in one.by_step],
                "line": {"color": colour, "width": 1.25 if rank else 2.5, "dash": dash},
                "marker": {
                    "symbol": symbol,
                    "size": 8,
                    "line": {"width": 1.25 if symbol.endswith("open") else 0.0},
                    "maxdisplayed": _MOST_MARKERS,
                },
                "hovertemplate": "%{y:.1%}" if percent else "%{y:,.4~r}",
            }
        )
    scale = {"tickformat": "~%" if percent else "", "rangemode": "normal" if shares else "tozero"}
    ticks = {"dtick": 1} if result.steps[-1] <= 12 else {}
    return figure(
        traces,
        xaxis=axis("Steps ahead", showgrid=False, **ticks),
        yaxis=axis("Coverage" if shares else measure.upper(), fixedrange=True, **scale),
        shapes=[level_line(result.level / 100, dash="solid")] if shares else [],
        hovermode="x unified",
        showlegend=True,
        margin={"l": 56, "r": 12, "t": 26, "b": 40},
    )
