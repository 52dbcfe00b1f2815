"""A model's inverse roots against the unit circle."""

from collections.abc import Mapping

import numpy as np

from analytics.arima.model import KINDS, Model
from analytics.core.polynomials import inverse_roots
from components.figures.base import BLUE, ORANGE, RULE, Figure, Trace, axis, figure

_MARKERS = {"ar": {"color": BLUE, "symbol": "circle"}, "ma": {"color": ORANGE, "symbol": "x"}}


def roots_figure(model: Model, coefficients: Mapping[str, float]) -> Figure:
    """Draw the inverse roots. Inside the circle, AR ones are stationary and MA ones invertible."""
    traces: list[Trace] = []
    reach = 1.0
    for kind in KINDS:
        each = [inverse_roots(f.polynomial(coefficients)) for f in model.factors if f.kind == kind]
        if not each:
            continue
        roots = np.concatenate(each)
        reach = np.abs(roots).max(initial=reach)
        traces.append(
            {
                "type": "scatter",
                "mode": "markers",
                "name": kind.upper(),
                "x": roots.real.round(5),
                "y": roots.imag.round(5),
                "hovertext": [f"distance from the centre {size:.3f}" for size in np.abs(roots)],
                "hovertemplate": "%{hovertext}",
                "marker": {**_MARKERS[kind], "size": 7 if len(roots) < 60 else 3},
            }
        )
    span = [-1.1 * reach, 1.1 * reach]
    style = {"zeroline": True, "showgrid": False, "constrain": "domain", "nticks": 5}
    return figure(
        traces or [{"type": "scatter", "x": [], "y": [], "hoverinfo": "skip", "showlegend": False}],
        xaxis=axis("Real part", range=span, **style),
        yaxis=axis("Imaginary part", range=list(span), scaleanchor="x", **style),
        shapes=[
            {"type": "circle", "x0": -1, "x1": 1, "y0": -1, "y1": 1, "line": {"color": RULE}}
            | {"layer": "below"}
        ],
        showlegend=True,
        margin={"l": 48, "r": 12, "t": 26, "b": 40},
    )
