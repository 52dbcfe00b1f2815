"""Picking lags for a factor, by clicking bars or by typing."""

from collections.abc import Iterable, Sequence

from dash import html

from analytics.core.findings import Changes
from analytics.correlation.correlograms import Correlograms
from components.figures.correlograms import Row, correlogram_figure
from components.figures.lag_axis import LagAxis
from components.kit import graph, text_box


def picks(lags: Iterable[int]) -> Changes:
    """The change that picks these lags and no others."""
    return {"pick": [str(lag) for lag in lags]}


def picks_box(at: str) -> html.Div:
    return text_box("pick", "click bars, or type 1 6", at=at, label="Picked lags")


def picking_graph(
    rows: Sequence[Row], sample: Correlograms, picked: Sequence[int], title: str, height: str
) -> html.Figure:
    """Correlograms in which the picked lags are shaded, and a click picks or unpicks one."""
    figure = correlogram_figure(rows, LagAxis.of(sample, picked), marked=picked)
    # The browser cannot take one lag out of "1-3", so a click first spells the picks out.
    return graph(figure, title, height=height, on_click={**picks(picked), "~pick": "{x}"})
