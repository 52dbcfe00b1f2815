"""The forecast, in the original units."""

from dash import html

from analytics.core.findings import Action
from analytics.core.formatting import listed
from analytics.forecasting import Forecast, forecast_of
from analytics.forecasting.automatic import CHOOSE_AFRESH
from analytics.forecasting.totals import groupings
from analytics.settings import Settings, stages
from components.downloads import download_link
from components.figures.forecast import fan_figure
from components.kit import (
    DataPanel,
    SettingsPanel,
    View,
    button,
    card,
    choice,
    columns,
    draw,
    dropdown,
    expert,
    graph,
    note,
    row,
    shown_when,
    table,
    text_box,
)
from components.kit.layout import Children
from components.views.fit import constant_control
from services.library import Library
from services.workspace import Workspace

MOST_ROWS = 400  # Steps in the table: over a year of days. The download has them all.
_FUTURE = {
    "": "The file's, then the last value",
    "file": "The file's only",
    "last": "The last value",
    "forecast": "The file's, then its own forecast",
}
_OF_MEDIANS = " A total adds the steps' means, which lie above the line's medians."
_INTERVALS = {"": "Automatic", "plain": "Plain, as in R", "estimated": "Allow for estimation"}


def forecast_controls(at: str) -> list[html.Div]:
    return [
        text_box("horizon", "automatic", at=at),
        text_box("level", at=at, label="Level, %"),
        choice("point", at=at),
    ]


def limit_controls(at: str) -> html.Details:
    controls = row(choice("interval", _INTERVALS, at=at), text_box("floor", "automatic", at=at))
    return expert("Intervals and floor", controls)


def _members(forecast: Forecast) -> Children:
    rows = [
        [
            member.description,
            f"{member.weight:.0%}",
            button(
                Action("Fit", {**forecast.alone(member), "tab": "fit"}),
                label=f"Fit {member.description}",
            ),
        ]
        for member in forecast.members
    ]
    return table("Models averaged", ["Model", "Weight", "Action"], rows)


def _totals(forecast: Forecast) -> Children:
    spans = groupings(forecast.history)
    by = {span: span.capitalize() or "Horizon" for span in ("", *spans)}
    of_medians = forecast.point == "median" and forecast.distribution.transform.name != "none"
    return card(
        "Totals",
        choice("total_by", by, at="forecast", label="Add up by") if spans else None,
        draw(forecast.in_total("page")),
        note(
            "The limits come from simulated futures, since the steps' errors go together."
            + (_OF_MEDIANS if of_medians else "")
        ),
    )


def _render(settings: Settings, library: Library) -> Children:
    analysis = library.analysis(settings)
    forecast = forecast_of(analysis)
    source = "automatic forecast" if forecast.automatic else forecast.title
    chart = card(
        f"{forecast.history.name}: {source}",
        graph(fan_figure(forecast), "Forecast", height="clamp(280px, 44vh, 520px)"),
        note(f"{forecast.caption} {forecast.verdict or ''}".strip()),
    )
    steps, kinds = len(forecast.line), settings.inputs.kinds
    inputs = f" with {listed(kinds)}" if kinds else ""
    numbers = card(
        "The numbers",
        draw(forecast.by_step("page", MOST_ROWS)),
        note(f"The file has the steps after the first {MOST_ROWS}.") if steps > MOST_ROWS else None,
        tools=download_link(
            f"Save all {steps:,} as CSV" if steps > 1 else "Save as CSV",
            "forecasts",
            settings,
        ),
    )
    about = card(
        "What was chosen" if forecast.automatic else "Where it comes from",
        note(f"{forecast.title}, fitted to {forecast.members[0].prepared.name}{inputs}.")
        if forecast.members[0].is_estimated
        else note(f"{forecast.title}."),
        draw(forecast.account("page")),
        _members(forecast) if forecast.automatic and forecast.members[0].is_estimated else None,
        row(
            button(Action("Backtest it", {"tab": "backtest"})),
            None if forecast.automatic else button(Action("Forecast automatically", CHOOSE_AFRESH)),
        ),
    )
    return columns([chart, numbers, _totals(forecast)], about, split="aside")


def _future(settings: Settings, workspace: Workspace) -> Children:
    boxes = [
        text_box("future_values", "type or paste", at="forecast", key=x, label=f"Future {x}")
        for x in dict.fromkeys(settings.inputs.columns)
    ]
    return row(dropdown("future", _FUTURE, at="forecast"), *boxes) if boxes else None


FUTURE = SettingsPanel("future", ("regressor", "transfer"), _future)
PANEL = DataPanel("forecast", stages.FORECAST, _render)


def _layout() -> Children:
    controls = row(
        text_box("model", "empty, for an automatic choice", at="forecast"),
        shown_when(constant_control("forecast"), model=True),
        *forecast_controls("forecast"),
    )
    return [controls, FUTURE.layout(), PANEL.layout(), limit_controls("forecast")]


VIEW = View("forecast", "Forecast", _layout, [FUTURE, PANEL])
