"""Plots of a fit's residuals."""

from collections.abc import Sequence

import numpy as np
from scipy import special

from analytics.arima.diagnostics import Diagnostics, LjungBoxRow
from analytics.core.arrays import Floats
from analytics.core.series import Series
from analytics.core.significance import LEVEL
from components.figures.base import BLUE, ORANGE, PALE_BLUE, RULE, Figure, axis, figure, level_line
from components.figures.correlograms import Row, correlogram_figure
from components.figures.lag_axis import LagAxis
from components.figures.series import series_figure

# The lags in the ACF of the squared residuals: two years of months.
_SQUARED_LAGS = 24
# A long series' Q-Q plot draws this many points of each tail, and this many of the middle.
_TAIL_POINTS = 200
_MIDDLE_POINTS = 400
_MARGIN = {"l": 48, "r": 12, "t": 8, "b": 40}


def residual_figure(standardised: Series) -> Figure:
    """The standardised residuals in time, between lines at two standard deviations."""
    return series_figure(
        standardised,
        shapes=[level_line(-2), level_line(2)],
        yaxis=axis(fixedrange=True, zeroline=True, showgrid=False),
        margin={"l": 56, "r": 12, "t": 4, "b": 24},
    )


def squares_figure(diagnostics: Diagnostics) -> Figure:
    """The ACF of the squared residuals, at the first lags."""
    values = diagnostics.squared_acf[:_SQUARED_LAGS]
    row = Row("ACF of squares", values, diagnostics.correlograms.band)
    drawn = correlogram_figure([row], LagAxis.whole(len(values)))
    return drawn | {"layout": drawn["layout"] | {"showlegend": False, "margin": _MARGIN}}


def quantile_figure(standardised: Floats) -> Figure:
    """A normal Q-Q plot. Of a long series the tails are drawn whole and the middle is thinned."""
    ordered = np.sort(standardised[~np.isnan(standardised)])
    n = len(ordered)
    tail = np.arange(min(_TAIL_POINTS, n))
    middle = special.ndtr(np.linspace(-4, 4, _MIDDLE_POINTS)) * (n - 1)
    ranks = np.arange(n) if n <= 1000 else np.unique(np.r_[tail, middle.astype(int), n - 1 - tail])
    expected = special.ndtri((ranks + 0.5) / n)
    ends = expected[[0, -1]]
    line = {"mode": "lines", "x": ends, "y": ends, "line": {"color": ORANGE, "width": 1.5}}
    points = {
        "mode": "markers",
        "name": "Residual",
        "x": expected.round(4),
        "y": ordered[ranks].round(4),
        "marker": {"color": BLUE, "size": 4},
        "hovertemplate": "%{y:.2f}, expected %{x:.2f}<extra></extra>",
    }
    return figure(
        [{"type": "scatter", "hoverinfo": "skip", **line}, {"type": "scatter", **points}],
        xaxis=axis("Normal quantile"),
        yaxis=axis("Residual"),
        margin=_MARGIN,
    )


def histogram_figure(standardised: Floats) -> Figure:
    """The residuals' density under the standard normal curve."""
    observed = standardised[~np.isnan(standardised)]
    bins = int(np.clip(2 * len(observed) ** (1 / 3) + 3, 6, 80))
    reach = max(float(np.abs(observed).max()), 3.2)
    density, edges = np.histogram(observed, bins, (-reach, reach), density=True)
    grid = np.union1d(np.linspace(-reach, reach, 40), np.linspace(-3.2, 3.2, 80))
    bars = {
        "type": "bar",
        "name": "Density",
        "x": ((edges[1:] + edges[:-1]) / 2).round(4),
        "y": density,
        "marker": {"color": PALE_BLUE},
        "hovertemplate": "%{y:.3f} near %{x:.2f}<extra></extra>",
    }
    curve = {
        "type": "scatter",
        "mode": "lines",
        "x": grid,
        "y": np.exp(-(grid**2) / 2) / np.sqrt(2 * np.pi),
        "line": {"color": ORANGE, "width": 1.5},
        "hoverinfo": "skip",
    }
    return figure(
        [bars, curve],
        xaxis=axis("Standardised residual", showgrid=False),
        yaxis=axis("Density"),
        bargap=0.06,
        margin=_MARGIN,
    )


def ljung_box_figure(rows: Sequence[LjungBoxRow]) -> Figure:
    """The p-value at each lag. Those that reject are crosses below the dotted line."""
    p = np.array([row.p for row in rows])
    points = {
        "type": "scatter",
        "mode": "markers",
        "name": "p-value",
        "x": [row.lag for row in rows],
        "y": p,
        "marker": {
            "color": np.where(p < LEVEL, ORANGE, BLUE).tolist(),
            "symbol": np.where(p < LEVEL, "x", "circle").tolist(),
            "size": 6,
        },
        "hovertemplate": "p = %{y:.3f} up to lag %{x}<extra></extra>",
    }
    return figure(
        [points],
        xaxis=axis("Up to lag", showgrid=False, rangemode="tozero"),
        yaxis=axis("p-value", range=[-0.05, 1.05], fixedrange=True),
        shapes=[level_line(LEVEL, color=RULE, width=1.5)],
        margin=_MARGIN,
    )
