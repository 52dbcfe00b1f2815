"""The forecast, in the original units."""

from dash import html

from analytics.analysis import Analysis
from analytics.core.findings import Action
from analytics.forecasting import Forecast, forecast_of
from analytics.forecasting.automatic import CHOOSE_AFRESH
from analytics.settings import stages
from components.figures.forecast import fan_figure
from components.kit import (
    Panel,
    View,
    button,
    card,
    choice,
    columns,
    dropdown,
    findings,
    graph,
    note,
    row,
    shown_when,
    table,
    text_box,
)
from components.kit.layout import Children
from components.views.fit import constant_control

MOST_ROWS = 400
_FUTURE = {
    "": "The file's, then the last value",
    "file": "The file's only",
    "last": "The last value",
}


def forecast_controls(at: str) -> list[html.Div]:
    return [
        text_box("horizon", "automatic", at=at),
        text_box("level", at=at, label="Level, %"),
        choice("point", at=at),
    ]


def _members(forecast: Forecast) -> Children:
    rows = [
        [
            member.description,
            f"{member.weight:.0%}",
            button(
                Action("Fit", {**member.changes, "tab": "fit"}), label=f"Fit {member.description}"
            ),
        ]
        for member in forecast.members
    ]
    return table("Models averaged", ["Model", "Weight", "Action"], rows)


def _render(analysis: Analysis) -> Children:
    forecast = forecast_of(analysis)
    head, rows = forecast.table(MOST_ROWS)
    source = "automatic forecast" if forecast.automatic else forecast.title
    chart = card(
        f"{forecast.history.name}: {source}",
        graph(fan_figure(forecast), "Forecast", height="clamp(280px, 44vh, 520px)"),
        note(forecast.caption),
    )
    numbers = card(
        "The numbers",
        html.Div(table("Forecasts", head, rows), className="tall"),
        note("Export has the later steps.") if len(forecast.line) > MOST_ROWS else None,
    )
    about = card(
        "What was chosen" if forecast.automatic else "Where it comes from",
        None
        if forecast.automatic
        else note(f"{forecast.title}, fitted to {analysis.prepared.name}."),
        findings(forecast.notes),
        _members(forecast) if forecast.automatic else None,
        row(
            button(Action("Backtest it", {"tab": "backtest"})),
            None if forecast.automatic else button(Action("Forecast automatically", CHOOSE_AFRESH)),
        ),
    )
    return columns([chart, numbers], about, split="aside")


PANEL = Panel("forecast", stages.FORECAST, _render)


def _layout() -> Children:
    controls = row(
        text_box("model", "empty, for an automatic choice", at="forecast"),
        shown_when(constant_control("forecast"), model=True),
        *forecast_controls("forecast"),
        shown_when(dropdown("future", _FUTURE, at="forecast"), regressor=True),
    )
    return [controls, PANEL.layout()]


VIEW = View("forecast", "Forecast", _layout, [PANEL])
