"""The working series and its three correlograms, with their interpretation."""

from dash import html

from analytics.advice.interpretation import interpret
from analytics.analysis import Analysis
from analytics.arima.equation import difference_operator
from analytics.core.errors import InputError
from analytics.correlation.correlograms import explain_iacf_end
from analytics.settings import stages
from components.figures.base import Figure
from components.figures.correlograms import identification_figure, sway_figure
from components.figures.names import with_names
from components.figures.series import series_figure
from components.kit import (
    Panel,
    View,
    card,
    columns,
    expert,
    findings,
    graph,
    maths,
    note,
    shown_when,
)
from components.kit.layout import Children
from components.views import lag_detail

# The two share what the card's title and padding leave of the window.
SERIES_HEIGHT = "clamp(80px, (var(--room) - 84px) * 0.3, 300px)"
CORRELOGRAMS_HEIGHT = "clamp(280px, (var(--room) - 84px) * 0.7, 800px)"


def working_title(analysis: Analysis) -> html.Span:
    """Name the working series with its differences, as in (1 − B)(1 − B^12) log(sales)."""
    operator, name = difference_operator(analysis.differences), analysis.working_name
    return html.Span([maths(operator), " ", name] if operator else name)


def working_figure(analysis: Analysis) -> Figure:
    figure = series_figure(analysis.working, margin={"l": 56, "r": 12, "t": 4, "b": 24})
    return with_names(figure, analysis)


def correlograms_figure(analysis: Analysis) -> Figure:
    return identification_figure(analysis.correlograms, analysis.pattern)


def _series(analysis: Analysis) -> list[Children]:
    figure = working_figure(analysis)
    return [graph(figure, "Working series", height=SERIES_HEIGHT, zoom=True, brush=True)]


def _render(analysis: Analysis) -> Children:
    return card(
        working_title(analysis),
        _series(analysis),
        graph(
            correlograms_figure(analysis),
            "Correlograms",
            height=CORRELOGRAMS_HEIGHT,
            on_click={"lag": "{x}"},
        ),
    )


def _interpretation(analysis: Analysis) -> Children:
    sample = analysis.correlograms
    seasons = f" Dashed lines mark multiples of {sample.period}." if sample.period else ""
    if sample.second_period:
        seasons += f" Solid lines mark those of {sample.second_period}."
    said = interpret(analysis)
    sway = said.sway and graph(
        sway_figure(said.sway.without), "Correlograms without the disruptions", height=250
    )
    about = [
        f"Click a lag to see its scatter plots, or drag to zoom.{seasons}",
        *(one.text for one in sample.notes if one.tone == "info"),
        explain_iacf_end(sample),
    ]
    return card(
        "Interpretation",
        findings(said.findings),
        sway,
        findings(one for one in sample.notes if one.tone != "info"),
        expert(f"{sample.n:,} points. About the plots", *map(note, filter(None, about))),
    )


def _series_alone(analysis: Analysis) -> Children:
    """Draw the working series without its correlograms or, failing that, the series as read."""
    try:
        return card(working_title(analysis), _series(analysis))
    except InputError:
        series = analysis.reading.series
        return card(f"{series.name}, as read", graph(series_figure(series), "Series as read"))


PANEL = Panel(
    "identify",
    (*stages.PATTERN, "label"),
    _render,
    _series_alone,
    lambda analysis: analysis.working,
)
INTERPRETATION = Panel("interpretation", stages.INTERPRETATION, _interpretation, patient=True)


def _layout() -> Children:
    return [
        columns(PANEL.layout(), INTERPRETATION.layout(), split="aside"),
        shown_when(lag_detail.PANEL.layout(), lag=True),
    ]


VIEW = View("identify", "Correlograms", _layout, [PANEL, INTERPRETATION, lag_detail.PANEL])
