"""Figures for a notebook or a file, which have no card to give them a title, a size or a ground."""

from dataclasses import replace
from typing import Any

from analytics.analysis import Analysis
from analytics.arima.equation import difference_operator
from analytics.arima.presentation import describe
from analytics.core.series import Series
from analytics.forecasting import Forecast
from analytics.heading import series_name
from analytics.reading.notes import shortened
from components.figures.base import Figure, axis, plain
from components.figures.correlograms import identification_figure
from components.figures.forecast import fan_figure
from components.figures.names import with_names
from components.figures.residuals import residual_figure

# As shares of the figure's height: where the correlograms end, and where the residuals start.
_CORRELOGRAMS, _RESIDUALS = 0.68, 0.76


def correlograms(analysis: Analysis) -> Figure:
    """The working series' ACF, PACF and IACF, with the partial pattern."""
    name = f"{difference_operator(analysis.differences)} {analysis.working_name}".strip()
    drawn = identification_figure(analysis.correlograms, analysis.pattern)
    return _framed(drawn, f"Correlograms of {name}", 560)


def residuals(analysis: Analysis) -> Figure:
    """The standardised residuals in time, above their correlograms."""
    fit, checks, prepared = analysis.fit, analysis.diagnostics, analysis.prepared
    series = replace(prepared.series, name="Residual", values=checks.standardised)
    above, below = residual_figure(series), identification_figure(checks.correlograms, None)
    layout = below["layout"]
    for name in ("yaxis", "yaxis2", "yaxis3"):
        layout[name]["domain"] = [_CORRELOGRAMS * edge for edge in layout[name]["domain"]]
    # The seasons' rules span the paper, so they get an unseen axis that spans the correlograms.
    layout["yaxis5"] = {
        "domain": [0, _CORRELOGRAMS],
        "range": [0, 1],
        "visible": False,
        "fixedrange": True,
    }
    layout["shapes"] = [_moved(shape, "paper", "y5") for shape in layout["shapes"]]
    layout["shapes"] += [shape | {"yref": "y4"} for shape in above["layout"]["shapes"]]
    layout["xaxis2"] = above["layout"]["xaxis"] | {"anchor": "y4"}
    layout["yaxis4"] = above["layout"]["yaxis"] | axis(
        "<b>Standardised</b>", domain=[_RESIDUALS, 1], anchor="x2", showgrid=False, automargin=False
    )
    line = above["data"][0] | {"xaxis": "x2", "yaxis": "y4", "showlegend": False}
    title = f"Residuals of {describe(fit.model, fit.constant)} for {prepared.name}"
    return _framed({"data": [*below["data"], line], "layout": layout}, title + _clock(series), 680)


def forecast(result: Forecast, analysis: Analysis) -> Figure:
    """The fan chart, under the analysis's own title if it has one."""
    name = shortened(series_name(analysis.settings, result.history), 30)
    title = analysis.settings.description.title or f"Forecast of {name}: {result.title}"
    drawn = with_names(fan_figure(result), analysis, result.history)
    drawn["layout"]["yaxis"]["fixedrange"] = False  # So that Autoscale shows the whole past.
    return _framed(drawn, title + _clock(result.history), 420)


def _moved(shape: dict[str, Any], old: str, new: str) -> dict[str, Any]:
    return shape | {"yref": new} if shape["yref"] == old else shape


def _clock(series: Series) -> str:
    return f", in {series.clock}" if series.clock else ""


def _framed(drawn: Figure, title: str, height: int) -> Figure:
    """Give a figure a title, a height and a white ground: its ink is dark, as a notebook may be."""
    place = {"x": 0, "xref": "paper", "y": 1, "yref": "container", "yanchor": "top"}
    layout = drawn["layout"] | {
        "title": {"text": plain(shortened(title, 120)), "font": {"size": 14}, "pad": {"t": 14}}
        | place,
        "template": "none",
        "height": height,
        "paper_bgcolor": "white",
        "margin": {"l": 64, "r": 20, "t": 68, "b": 44},
        "meta": None,
        # Plotly's "Share chart" would send the data to its cloud.
        "modebar": {"remove": ["sendChartToCloud", "select", "lasso"]},
    }
    return drawn | {"layout": layout}
