"""Forecast accuracy against the number of steps ahead."""

from collections.abc import Mapping
from itertools import cycle
from typing import Any

from analytics.forecasting.backtest import NAIVE, SEASONAL_NAIVE
from components.figures.base import GREY, PALETTE, Figure, axis, figure, level_line

_SYMBOLS = ("circle", "diamond", "square", "triangle-up", "x", "star", "cross")
_SIMPLE = {NAIVE: "dot", SEASONAL_NAIVE: "dash"}


def accuracy_figure(result: Mapping[str, Any], measure: str, labels: Mapping[str, str]) -> Figure:
    """`result` is a backtest as JSON, and `labels` gives each contender a short name."""
    styles = zip(cycle(colour for colour in PALETTE if colour != GREY), cycle(_SYMBOLS))
    shares = measure == "coverage"
    percent = shares or measure == "mape"
    traces = []
    for one in result["contenders"]:
        colour, symbol = (GREY, None) if one["name"] in _SIMPLE else next(styles)
        traces.append(
            {
                "type": "scatter",
                "mode": "lines+markers" if symbol or len(result["steps"]) == 1 else "lines",
                "name": labels[one["name"]],
                "x": result["steps"],
                "y": [step[measure] for step in one["by_step"]],
                "line": {"color": colour, "width": 1.5, "dash": _SIMPLE.get(one["name"], "solid")},
                "marker": {"symbol": symbol or "circle-open", "size": 6},
                "hovertemplate": "%{y:.1%}" if percent else "%{y:,.4~g}",
            }
        )
    scale = {"tickformat": "~%" if percent else "", "rangemode": "normal" if shares else "tozero"}
    ticks = {"dtick": 1} if result["steps"][-1] <= 12 else {}
    return figure(
        traces,
        xaxis=axis("Steps ahead", showgrid=False, **ticks),
        yaxis=axis("Coverage" if shares else measure.upper(), fixedrange=True, **scale),
        shapes=[level_line(result["level"] / 100, dash="solid")] if shares else [],
        hovermode="x unified",
        showlegend=True,
        margin={"l": 56, "r": 12, "t": 26, "b": 40},
    )
