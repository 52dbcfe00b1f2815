"""The evidence behind an IACF: the order of the autoregression, and the spectrum."""

import numpy as np

from analytics.correlation.correlograms import Correlograms
from analytics.correlation.iacf_stability import InverseStudy, InvertedSpectra
from analytics.correlation.theory import Spectrum
from components.figures.base import BLUE, GREEN, GREY, ORANGE, PURPLE, Figure, Trace, axis, figure
from components.figures.lag_axis import LagAxis
from components.figures.seasons import frequency_axis

_OTHERS = ((GREY, "dot"), (GREEN, "dash"), (PURPLE, "dashdot"))
_MARGIN = {"l": 56, "r": 12, "t": 26, "b": 40}


def variance_figure(study: InverseStudy, order: int) -> Figure:
    """The residual variance against the autoregression's order a. A click chooses that order."""
    variances = study.profile.variances[1:]
    line = {
        "type": "scatter",
        "mode": "lines+markers" if len(variances) <= 80 else "lines",
        "name": "Residual variance",
        "x": list(range(1, len(variances) + 1)),
        "y": variances,
        "line": {"color": BLUE, "width": 1.5},
        "marker": {"size": 4},
        "hovertemplate": "%{y:.3~g} at a = %{x}<extra></extra>",
        "showlegend": False,
    }
    chosen = {
        "type": "scatter",
        "mode": "markers",
        "name": f"In use, a = {order}",
        "x": [order],
        "y": [float(variances[order - 1])],
        "marker": {"color": ORANGE, "symbol": "diamond", "size": 10},
        "hoverinfo": "skip",
    }
    return figure(
        [line, chosen],
        xaxis=axis("Order a", showgrid=False),
        yaxis=axis("Share of the variance", fixedrange=True),
        hovermode="x",
        showlegend=True,
        margin=_MARGIN,
    )


def stability_figure(study: InverseStudy, sample: Correlograms) -> Figure:
    """The IACF at several autoregressive orders, with the one in use drawn boldest."""
    styles, order, lags = iter(_OTHERS), sample.iacf_order, LagAxis.of(sample)
    traces = []
    for a, estimate in study.estimates.items():
        colour, dash = (ORANGE, "solid") if a == order else next(styles)
        traces.append(
            {
                "type": "scatter",
                "mode": "lines",
                "name": f"a = {a}",
                **lags.line(estimate),
                "line": {"color": colour, "dash": dash, "width": 2.2 if a == order else 1.3},
                "hovertemplate": "%{y:.3f}",
            }
        )
    return figure(
        traces,
        xaxis=lags.layout(),
        shapes=lags.tears(),
        yaxis=axis("IACF", zeroline=True, showgrid=False, fixedrange=True),
        hovermode="x unified",
        showlegend=True,
        margin={**_MARGIN, "t": 50},
    )


def spectra_figure(spectra: InvertedSpectra, order: int) -> Figure:
    def line(name: str, spectrum: Spectrum, colour: str) -> Trace:
        return {
            "type": "scatter",
            "mode": "lines",
            "name": name,
            "x": spectrum.frequencies.round(5),
            "y": spectrum.density.astype(np.float32),
            "line": {"color": colour, "width": 1.3},
            "hovertemplate": "%{y:.3~g}",
        }

    return figure(
        [
            line("Smoothed periodogram", spectra.periodogram, BLUE),
            line(f"AR({order})", spectra.autoregression, ORANGE),
        ],
        xaxis=frequency_axis(),
        yaxis=axis("Density", type="log", dtick=1, fixedrange=True),
        hovermode="x unified",
        showlegend=True,
        margin=_MARGIN,
    )
