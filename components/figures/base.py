"""What every figure shares. They are plain dictionaries, since validating them is slow."""

import html
from collections.abc import Sequence
from typing import Any

Figure = dict[str, Any]
Trace = dict[str, Any]

# Distinct under the common kinds of colour blindness, and legible on light and dark alike.
BLUE = "#2b7bc4"
ORANGE = "#dd7413"
GREEN = "#14997a"
PURPLE = "#a566c0"
GREY = "#8492a3"
PALETTE = (BLUE, ORANGE, GREEN, PURPLE, GREY, "#b59a10")
PALE_BLUE = "rgba(43, 123, 196, 0.45)"
BAND = "rgba(125, 145, 170, 0.18)"
GRID = "rgba(125, 145, 170, 0.16)"
RULE = "rgba(125, 145, 170, 0.6)"
INK = "#334155"  # assets/graphs.css turns exactly this colour light in the dark theme.
CLEAR = "rgba(0, 0, 0, 0)"
FONT = "Inter, system-ui, -apple-system, 'Segoe UI', Roboto, sans-serif"

# Plotly's format for 2.5M and 3B would also write 2e-7 as 200n, so ticks this close have their own.
_TINY_TICKS = {"dtickrange": [None, 1e-5], "value": ".12~g"}

CONFIG = {
    "displayModeBar": False,
    "showSendToCloud": False,
    "showTips": False,
    "showAxisRangeEntryBoxes": False,
    "doubleClick": "reset",
}


def plain(text: str) -> str:
    """Escape a user's text for a title or a trace's name, where Plotly would read markup."""
    return html.escape(text, quote=False).replace("%{", "%&#123;")


def axis(title: str | None = None, **options: Any) -> dict[str, Any]:
    """An axis in the house style: 250,000, 2.5M, 3B and 2e−7, or powers of ten on a log scale."""
    titled = {"title": {"text": title, "standoff": 8, "font": {"size": 12}}} if title else {}
    numbers = {"exponentformat": "B", "tickformatstops": [_TINY_TICKS]}
    return {
        "gridcolor": GRID,
        "zeroline": False,
        "zerolinecolor": RULE,
        "automargin": True,
        "ticklabelstandoff": 3,
        **({"exponentformat": "power"} if options.get("type") == "log" else numbers),
        "minexponent": 5,
        "separatethousands": True,
        **titled,
        **options,
    }


def figure(traces: Sequence[Trace], **layout: Any) -> Figure:
    """A figure in the house style. A legend, if shown, stands above the plot at the left."""
    # Plotly overwrites a range on zooming, so assets/graphs.js resets it from this copy.
    ranges = {
        name: options["range"]
        for name, options in layout.items()
        if name[1:5] == "axis" and "range" in options
    }
    return {
        "data": list(traces),
        "layout": {
            "font": {"family": FONT, "size": 11, "color": INK},
            "paper_bgcolor": CLEAR,
            "plot_bgcolor": CLEAR,
            "colorway": PALETTE,
            "margin": {"l": 56, "r": 12, "t": 26, "b": 28},
            "minreducedheight": 32,  # Below this, Plotly cuts labels off rather than shrink a plot.
            "showlegend": False,
            "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "tracegroupgap": 0},
            "hoverlabel": {
                "bgcolor": "#1e293b",
                "bordercolor": "#64748b",
                "font": {"color": "#ffffff", "family": FONT, "size": 12},
                "namelength": -1,
            },
            "xaxis": axis(),
            "yaxis": axis(),
            **layout,
            "meta": {**layout.get("meta", {}), "ranges": ranges},
        },
    }


def heading(text: str, x: float = 0, y: float = 1) -> dict[str, Any]:
    """An annotation that stands above a plot's corner. The text may have markup."""
    place = {
        "xref": "paper",
        "yref": "paper",
        "x": x,
        "y": y,
        "xanchor": "left",
        "yanchor": "bottom",
    }
    return {"text": text, "showarrow": False, "align": "left", **place}


def level_line(y: float, **line: Any) -> dict[str, Any]:
    """A Plotly shape for a dotted horizontal line across the plot."""
    style = {"color": RULE, "width": 1, "dash": "dot", **line}
    return {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "y0": y, "y1": y, "line": style}
