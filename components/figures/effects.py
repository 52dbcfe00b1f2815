"""The series without an input, and an input's responses."""

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.series import Series
from analytics.correlation.acf import Z95
from analytics.effects.counterfactual import Counterfactual
from analytics.effects.responses import Responses
from components.figures.base import (
    BAND,
    BLUE,
    ORANGE,
    Figure,
    Trace,
    axis,
    figure,
    heading,
    level_line,
    plain,
)
from components.figures.series import series_figure, series_trace


def counterfactual_figure(observed: Series, found: Counterfactual) -> Figure:
    without = series_trace(found.without, ORANGE, name=plain(found.label), zorder=-1)
    without["line"] |= {"dash": "dot"}
    return series_figure(observed, without, showlegend=True)


def impulse_figure(found: Responses) -> Figure:
    bars = {"type": "bar", "width": 0.5, "marker": {"color": BLUE}}
    return _response("Impulse response", found.impulse, found.impulse_se, bars)


def step_figure(found: Responses) -> Figure:
    line = {
        "type": "scatter",
        "mode": "lines+markers",
        "line": {"color": BLUE},
        "marker": {"size": 4},
    }
    drawn = _response("Step response", found.step, found.step_se, line)
    drawn["layout"]["shapes"] = [] if found.gain is None else [level_line(found.gain)]
    return drawn


def band_traces(x: list[int], low: Floats, high: Floats, **axes: str) -> list[Trace]:
    """A shaded band that is level across each whole step."""
    edges = np.repeat(x, 2) + np.tile([-0.5, 0.5], len(x))
    outline = {
        "x": np.r_[edges, edges[::-1]],
        "y": np.r_[np.repeat(low, 2), np.repeat(high, 2)[::-1]],
        "fill": "toself",
        "fillcolor": BAND,
    }
    style = {"type": "scatter", "mode": "none", "hoverinfo": "skip", "zorder": -1}
    return [outline | style | axes] if np.isfinite(low).all() else []


def _response(name: str, values: Floats, errors: Floats, style: Trace) -> Figure:
    lags = list(range(len(values)))
    trace = {"name": name, "x": lags, "y": values, "hovertemplate": "%{y:,.4~r}<extra></extra>"}
    return figure(
        [trace | style, *band_traces(lags, values - Z95 * errors, values + Z95 * errors)],
        xaxis=axis("Steps later", showgrid=False),
        yaxis=axis(zeroline=True, fixedrange=True),
        annotations=[heading(name)],
        hovermode="x",
        margin={"l": 44, "r": 8, "t": 22, "b": 40},
    )
