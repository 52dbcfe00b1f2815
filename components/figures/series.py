"""A series against time. The drawing of a long one is thinned; its statistics never are."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from analytics.core.arrays import Floats, Integers
from analytics.core.calendars import DAY, HOUR, Timetable, calendar_of
from analytics.core.series import Series, Span
from components.figures.base import BLUE, GREY, Figure, Trace, axis, figure, plain

# The most points drawn of one series: a low and a high for each pixel of a wide plot.
MAX_DRAWN = 4000
# The most nights that are cut out of an axis. Plotly goes through every break for every point.
_MOST_NIGHTS = 2000
_SHADE = "rgba(165, 102, 192, 0.16)"
_HOVER_FORMATS = {"yearly": "%Y", "quarterly": "%b %Y", "monthly": "%b %Y"}


def drawn_indices(values: Floats, limit: int = MAX_DRAWN) -> Integers:
    """The indices to draw: the ends, and each short stretch's extremes, so that spikes survive."""
    if len(values) <= limit:
        return np.arange(len(values))
    width = -(-2 * len(values) // (limit - 2))
    stretches = np.pad(values, (0, -len(values) % width), mode="edge").reshape(-1, width)
    gaps = np.isnan(stretches)
    starts = np.arange(len(stretches)) * width
    lowest = starts + np.where(gaps, np.inf, stretches).argmin(axis=1)
    highest = starts + np.where(gaps, -np.inf, stretches).argmax(axis=1)
    return np.unique(np.r_[0, lowest, highest, len(values) - 1])


def time_values(series: Series, indices: Integers | None = None) -> list[Any]:
    """Where points stand on the time axis: ISO dates, or positions."""
    at = np.arange(len(series)) if indices is None else indices
    if series.times is None:
        return (at + series.first_position).tolist()
    return np.datetime_as_string(series.times.to_numpy()[at], unit="auto").tolist()


def time_axis(series: Series, **options: Any) -> dict[str, Any]:
    if series.times is None:
        return axis(showgrid=False, hoverformat=",d", **options)
    if series.frequency in _HOVER_FORMATS:
        options = {"hoverformat": _HOVER_FORMATS[series.frequency], **options}
    timetable = calendar_of(series.step)
    if isinstance(timetable, Timetable) and len(series) <= _MOST_NIGHTS * (timetable.daily or 0):
        options = {"rangebreaks": _closed_times(timetable), **options}
    return axis(showgrid=False, type="date", **options)


def _closed_times(timetable: Timetable) -> list[dict[str, Any]]:
    """Axis breaks for nights and closed days, which would otherwise take most of the axis."""
    starts = np.array(timetable.open) * timetable.size + timetable.origin
    days, hours = np.unique(starts // DAY % 7).tolist(), starts % DAY / HOUR
    # Plotly folds the line back where two closed days are given apart.
    closed = [pair for pair in pairwise([*days, days[0] + 7]) if pair[1] - pair[0] > 1]
    # Plotly's week starts on Sunday.
    breaks = [
        {"pattern": "day of week", "bounds": [(last + 2) % 7, (first + 1) % 7]}
        for last, first in closed
    ]
    opens, shuts = float(hours.min()), float(hours.max() + timetable.size / HOUR)
    if shuts - opens < 24:
        breaks.append({"pattern": "hour", "bounds": [shuts, opens]})
    return breaks


def series_trace(series: Series, colour: str = BLUE, **options: Any) -> Trace:
    """The series as a line, thinned if long. Dots keep points between gaps visible."""
    at = drawn_indices(series.values)
    dotted = len(at) <= 60 or (len(at) <= 1500 and _has_lone_point(series.values[at]))
    return {
        "type": "scatter",
        "mode": "lines+markers" if dotted else "lines",
        "x": time_values(series, at),
        "y": series.values[at],
        "name": plain(series.name),
        "line": {"color": colour, "width": 1.5 if len(at) < 600 else 1},
        "marker": {"size": 4},
        "hovertemplate": "%{y:,.7~r}<extra></extra>",
        **options,
    }


def series_figure(series: Series, *others: Trace, **layout: Any) -> Figure:
    """The series, with other traces over it. Dragging zooms in time."""
    defaults = {"yaxis": axis(fixedrange=True), "hovermode": "x"}
    return figure_in_time(series, [series_trace(series), *others], **{**defaults, **layout})


def figure_in_time(series: Series, traces: Sequence[Trace], **layout: Any) -> Figure:
    """Traces on the series' time axis, with what is left out of it shaded, and drawn in grey.

    assets/spans.js writes a point's time as the settings take it by its first `digits`.
    """
    label = series.label(0) if len(series) else ""
    meta = {"thinned": len(series) > MAX_DRAWN, "digits": 7 if "Q" in label else len(label)}
    shapes = [*layout.pop("shapes", ()), *(_shading(series, span) for span in series.left_out)]
    layout = {"xaxis": time_axis(series), "meta": meta, "shapes": shapes, **layout}
    return figure([*traces, *_left_out_trace(series)], **layout)


def _shading(series: Series, span: Span) -> dict[str, Any]:
    """Shade a span, halfway to each neighbour. The outline keeps a narrow one in view."""
    at = np.clip([span.start - 1, span.start, span.stop - 1, span.stop], 0, len(series) - 1)
    if series.times is None:
        ends = (series.first_position + (at[::2] + at[1::2]) / 2).tolist()
    else:
        times = series.times[at]
        ends = [time.isoformat() for time in times[::2] + (times[1::2] - times[::2]) / 2]
    place = {"x0": ends[0], "x1": ends[1], "yref": "paper", "y0": 0, "y1": 1}
    style = {"fillcolor": _SHADE, "line": {"width": 2, "color": _SHADE}, "layer": "below"}
    return {"type": "rect", "name": "Left out", **place, **style}


def _left_out_trace(series: Series) -> list[Trace]:
    """A grey trace of the values that the spans leave out, joined to their neighbours."""
    hidden = np.isnan(series.values) & ~np.isnan(series.whole)
    if not hidden.any():
        return []
    joined = np.convolve(hidden, np.ones(3))[1:-1] > 0
    grey = series.with_values(np.where(joined, series.whole, np.nan))
    hover = "Left out: %{y:,.7~r}<extra></extra>"
    return [series_trace(grey, GREY, name="Left out", hovertemplate=hover, zorder=-1)]


def zoomed_points(series: Series, span: Sequence[Any] | None) -> dict[str, Any]:
    """The points to draw for a span of the time axis, over a thinned outline of the rest."""
    at = drawn_indices(series.values)
    if span is not None:
        if series.times is None:
            first, last = (int(float(end)) - series.first_position for end in span)
        else:
            first, last = ((series.times < pd.Timestamp(end)).sum() for end in span)
        start, stop = np.clip([first - 1, last + 2], 0, len(series))
        at = np.union1d(at, start + drawn_indices(series.values[start:stop]))
    return {"x": time_values(series, at), "y": series.values[at]}


def _has_lone_point(values: Floats) -> bool:
    gaps = np.r_[True, np.isnan(values), True]
    return bool((gaps[:-2] & ~gaps[1:-1] & gaps[2:]).any())
