"""Pairs of points, with their least-squares line."""

import numpy as np

from analytics.core.arrays import Floats
from analytics.correlation.lag_detail import correlation
from components.figures.base import BLUE, ORANGE, Figure, Trace, axis, figure


def scatter_figure(x: Floats, y: Floats, x_title: str, y_title: str) -> Figure:
    few = len(x) < 400
    traces: list[Trace] = [
        {
            "type": "scatter",
            "mode": "markers",
            "x": x,
            "y": y,
            "marker": {"color": BLUE, "size": 5 if few else 3, "opacity": 0.7},
            "hovertemplate": "%{x:,.4~r}, %{y:,.4~r}<extra></extra>",
        }
    ]
    if np.isfinite(r := correlation(x, y)):
        ends = np.array([x.min(), x.max()])
        fitted = y.mean() + r * y.std() * (ends - x.mean()) / x.std()
        line = {"color": ORANGE, "width": 1.5}
        traces.append(
            {"type": "scatter", "mode": "lines", "x": ends, "y": fitted, "line": line}
            | {"hoverinfo": "skip"}
        )
    margin = {"l": 56, "r": 12, "t": 8, "b": 40}
    return figure(traces, xaxis=axis(x_title), yaxis=axis(y_title), margin=margin)
