"""The analyst's names for spans and events, written on a plot in time."""

from contextlib import suppress
from typing import Any

import numpy as np

from analytics.analysis import Analysis
from analytics.core.errors import InputError
from analytics.core.series import Series
from analytics.heading import named
from analytics.preparation.spans import span_text
from analytics.reading.notes import shortened
from analytics.regressors.events import parse_events
from components.figures.base import RULE, Figure, plain
from components.figures.series import time_values

_LONGEST = 30  # The letters of a name that are drawn.
# Names within this share of the series take turns on so many lines, of so many pixels.
_NEAR, _LINES, _LINE_HEIGHT = 0.15, 3, 14


def with_names(figure: Figure, analysis: Analysis, series: Series | None = None) -> Figure:
    """Write each name at the top of the plot: over its span, or on a line at its event.

    `series` is the one that is drawn, if that leaves out more than the analysis does.
    """
    series = series or analysis.prepared.original
    if not (names := named(analysis.settings, series)):
        return figure
    places = {span_text(series, one): (one.start + one.stop - 1) // 2 for one in series.left_out}
    events: dict[str, int] = {}
    with suppress(InputError):  # The view that lists the events says what is wrong with one.
        found = parse_events(analysis.settings.inputs.event, series).values()
        events = {str(one): one.index for one in found if str(one) in names}
    marked = sorted((at, key) for key, at in (places | events).items() if key in names)
    layout = {**figure["layout"], "annotations": [*figure["layout"].get("annotations", ())]}
    line, last = 0, -len(series)
    for at, key in marked:
        line, last = (line + 1) % _LINES if at - last < _NEAR * len(series) else 0, at
        layout["annotations"].append(_name(names[key], series, at, line, key in events))
    layout["shapes"] = [*layout.get("shapes", ()), *(_line(series, at) for at in events.values())]
    return {**figure, "layout": layout}


def _name(name: str, series: Series, at: int, line: int, beside: bool) -> dict[str, Any]:
    # Near an end, a name that pointed outwards would stretch the axis.
    share = at / len(series)
    anchor = "right" if share > 0.95 else "left" if beside or share < 0.05 else "center"
    return {
        "text": plain(shortened(name, _LONGEST)),
        "x": time_values(series, np.array([at]))[0],
        "xanchor": anchor,
        "yref": "paper",
        "y": 1,
        "yanchor": "top",
        "yshift": -_LINE_HEIGHT * line,
        "showarrow": False,
    }


def _line(series: Series, at: int) -> dict[str, Any]:
    (x,) = time_values(series, np.array([at]))
    place = {"x0": x, "x1": x, "yref": "paper", "y0": 0, "y1": 1}
    return {"type": "line", **place, "line": {"color": RULE, "width": 1}, "layer": "below"}
