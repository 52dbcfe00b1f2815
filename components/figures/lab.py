"""The model lab's spectrum, and the triangle of a second-order factor."""

import numpy as np

from analytics.arima.model import Factor
from analytics.correlation.theory import Spectrum
from components.figures.base import BAND, BLUE, CLEAR, INK, ORANGE, RULE, Figure, axis, figure
from components.figures.seasons import frequency_axis

# The spacing of the coefficients that a click on the triangle can choose.
_CLICK_STEP = 0.05


def spectrum_figure(spectrum: Spectrum) -> Figure:
    """The density on a log scale, where an exact zero runs off the bottom."""
    with np.errstate(divide="ignore"):
        lengths = (1 / spectrum.frequencies).round(2)
    powers = np.log10(spectrum.density)
    top = float(powers.max())
    line = {
        "type": "scatter",
        "mode": "lines",
        "name": "Spectrum",
        "x": spectrum.frequencies,
        "y": spectrum.density.astype(np.float32),
        "customdata": lengths.astype(np.float32),
        "line": {"color": BLUE, "width": 1.5},
        "hovertemplate": "%{y:.3~g} at a cycle of %{customdata:.3~g} steps<extra></extra>",
    }
    span = [max(float(powers.min()), top - 8) - 0.3, top + 0.3]
    return figure(
        [line],
        xaxis=frequency_axis(),
        yaxis=axis("Density", type="log", range=span, dtick=1, fixedrange=True),
        hovermode="x",
        margin={"l": 56, "r": 12, "t": 12, "b": 40},
    )


def triangle_figure(factor: Factor, first: float, second: float) -> Figure:
    """Draw the triangle in which a second-order factor is stable. An unseen grid takes clicks."""
    up = -factor.sign
    x = np.arange(-2.2, 2.201, _CLICK_STEP).round(2) + 0.0
    y = np.arange(-1.2, 1.201, _CLICK_STEP).round(2) + 0.0
    grid = {
        "type": "heatmap",
        "x": x.tolist(),
        "y": y.tolist(),
        "z": np.zeros((len(y), len(x)), np.int8).tolist(),
        "colorscale": [[0, CLEAR], [1, CLEAR]],
        "showscale": False,
        "hovertemplate": f"{factor.names[0]} %{{x}}, {factor.names[1]} %{{y}}<extra></extra>",
    }
    here = {
        "type": "scatter",
        "mode": "markers",
        "x": [float(np.clip(first, x[0], x[-1]))],
        "y": [float(np.clip(second, y[0], y[-1]))],
        "marker": {"color": ORANGE, "size": 11, "line": {"color": INK, "width": 1}},
        "hoverinfo": "skip",
        "cliponaxis": False,
    }
    style = {"type": "path", "layer": "below", "fillcolor": BAND}
    # The roots are complex beyond the parabola first² + 4 second = 0, which is a Bézier curve.
    shapes = [
        {**style, "path": f"M-2,{-up}L0,{up}L2,{-up}Z", "line": {"color": BLUE, "width": 1.5}},
        {**style, "path": f"M-2,{-up}Q0,{up} 2,{-up}Z", "line": {"color": RULE, "width": 1}},
    ]
    labels = [
        {"x": 0, "y": at * up, "text": text, "showarrow": False, "font": {"size": 10}}
        for at, text in ((0.2, "real roots"), (-0.55, "complex roots"))
    ]
    fixed = {"fixedrange": True, "showgrid": False, "dtick": 1}
    return figure(
        [grid, here],
        xaxis=axis(factor.names[0], range=[-2.2, 2.2], **fixed),
        yaxis=axis(factor.names[1], range=[-1.2, 1.2], **fixed),
        shapes=shapes,
        annotations=labels,
        margin={"l": 40, "r": 8, "t": 8, "b": 36},
    )
