"""The series with its events, and the cross-correlogram of a regressor."""

from collections.abc import Sequence

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.findings import Changes
from analytics.core.series import Series
from analytics.correlation.cross_correlation import CrossCorrelogram
from analytics.reading.notes import shortened
from analytics.regressors.events import KIND_NAMES, Event
from components.figures.base import (
    BAND,
    BLUE,
    ORANGE,
    PALE_BLUE,
    Figure,
    Trace,
    axis,
    figure,
    heading,
    plain,
)
from components.figures.series import series_figure, time_values

_SYMBOLS = {
    "pulse": "x",
    "shift": "square",
    "temporary": "triangle-up",
    "decay": "diamond",
    "gradual": "star",
    "ramp": "triangle-right",
}


def events_figure(series: Series, events: Sequence[Event]) -> Figure:
    markers = [
        {
            "type": "scatter",
            "mode": "markers",
            "name": KIND_NAMES[kind],
            "x": time_values(series, at),
            "y": series.values[at],
            "marker": {"color": ORANGE, "symbol": _SYMBOLS[kind], "size": 10},
            "hoverinfo": "skip",
        }
        for kind in KIND_NAMES
        if len(at := np.array([event.index for event in events if event.kind == kind], int))
    ]
    return series_figure(series, *markers, showlegend=bool(markers))


def correlation_bars(name: str, lags: list[int], values: Floats, band: Floats | float) -> Trace:
    outside = np.abs(values) > band
    return {
        "type": "bar",
        "name": name,
        "x": lags,
        "y": values.round(5),
        "width": 0.5,
        "marker": {"color": np.where(outside, BLUE, PALE_BLUE).tolist()},
        "hovertext": np.where(outside, "outside the band", "").tolist(),
        "hovertemplate": "%{y:.3f} at lag %{x} %{hovertext}<extra></extra>",
    }


def residual_cross_figure(cross: CrossCorrelogram, column: str) -> Figure:
    return cross_figure(cross, column, title="Residuals against the prewhitened input")


def cross_figure(
    cross: CrossCorrelogram, column: str, on_click: Sequence[Changes | None] = (), title: str = ""
) -> Figure:
    """Draw a column's cross-correlogram. `on_click` holds each lag's change of settings."""
    bars = correlation_bars(
        "Cross-correlation", cross.lags.tolist(), cross.correlations, cross.band
    )
    bars |= {"customdata": list(on_click)} if on_click else {}
    band = {"type": "rect", "xref": "paper", "x0": 0, "x1": 1, "y0": -cross.band, "y1": cross.band}
    return figure(
        [bars],
        xaxis=axis(f"Steps by which {plain(shortened(column, 16))} leads", showgrid=False),
        yaxis=axis(zeroline=True, showgrid=False, fixedrange=True),
        shapes=[band | {"fillcolor": BAND, "line": {"width": 0}, "layer": "below"}],
        hovermode="x",
        margin={"l": 48, "r": 12, "t": 22 if title else 8, "b": 40},
        annotations=[heading(title)] if title else [],
    )
