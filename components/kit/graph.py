"""The one wrapper through which every figure reaches the page."""

from collections.abc import Mapping
from typing import Any

from dash import dcc, html

from components.figures.base import CONFIG, Figure
from components.kit.layout import attributes


def graph(
    figure: Figure,
    title: str,
    *,
    height: int | str = 260,
    on_click: Mapping[str, Any] | None = None,
    zoom: bool = False,
    brush: bool = False,
    simulated: bool = False,
) -> html.Figure:
    """A figure, to which assets/graphs.js adds a table view and PNG and SVG downloads.

    `title` names it for screen readers and for those files. `height` is in pixels, or CSS.
    `on_click` is a change of settings in which {x}, {y} and {customdata} stand for the clicked
    point's; a point whose customdata is a dictionary has that as its change. The table view offers
    the same change on each row, for the keyboard, and leaves out traces with hoverinfo "skip".
    With `zoom`, zooming refills the first traces from the panel's `zoom` series. With `brush`, it
    offers to make the visible dates the range. On any plot in time, it offers to leave them out,
    unless the series is `simulated`. A figure that opens on the latest part of a series gives the
    ranges of the `whole` in its meta, and gets a button that shows them.
    """
    config: Any = CONFIG | {"doubleClick": False}  # assets/clicks.js tells it from a click.
    meta = figure["layout"]["meta"]
    return html.Figure(
        dcc.Graph(figure=figure, config=config, responsive=True, style={"height": height}),
        className="graph",
        **attributes(
            aria_label=title, data_click=on_click, data_zoom=zoom or None, data_brush=brush or None
        ),
        **attributes(data_spans=("digits" in meta and not simulated) or None),
        **attributes(data_whole="whole" in meta or None),
    )
