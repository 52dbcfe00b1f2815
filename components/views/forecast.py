"""The forecast, in the original units."""

from calendar import month_name

from dash import html

from analytics.analysis import Analysis
from analytics.core.findings import Action
from analytics.fit_result import FitResult
from analytics.forecasting import Forecast, forecast_of
from analytics.forecasting.automatic import CHOOSE_AFRESH
from analytics.forecasting.totals import groupings
from analytics.heading import series_name
from analytics.settings import Settings, stages
from components.downloads import download_link
from components.figures.forecast import fan_figure
from components.figures.names import with_names
from components.kit import (
    DataPanel,
    Panel,
    View,
    button,
    card,
    choice,
    columns,
    draw,
    dropdown,
    expert,
    explained,
    graph,
    note,
    row,
    shown_when,
    table,
    text_box,
)
from components.kit.layout import Children
from components.kit.marks import cautions_mark, grade_mark
from components.views.assumptions import ASSUMPTIONS
from components.views.fit import constant_control
from components.views.track_record import TRACK_RECORD
from services.library import Library

MOST_ROWS = 400  # Steps in the table: over a year of days. The download has them all.
_OF_MEDIANS = " A total adds the steps' means, which lie above the line's medians."
_MONTHS = {str(number or ""): name or "Automatic" for number, name in enumerate(month_name)}
_INTERVALS = {"": "Automatic", "plain": "Plain, as in R", "estimated": "Allow for estimation"}


def forecast_controls(at: str) -> list[html.Div]:
    return [
        text_box("horizon", "automatic", at=at),
        text_box("level", at=at, label="Level, %"),
    ]


def limit_controls(at: str) -> html.Details:
    line, interval = choice("point", at=at), choice("interval", _INTERVALS, at=at)
    bounds = (text_box(name, "automatic", at=at) for name in ("floor", "ceiling"))
    return expert("Line, intervals, floor and ceiling", row(line, interval, *bounds))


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


def _totals(forecast: Forecast, settings: Settings) -> Children:
    spans = groupings(forecast.history)
    by = {span: span.capitalize() or "Automatic" for span in ("", *spans)}
    of_medians = forecast.point == "median" and forecast.distribution.transform.name != "none"
    how = "The limits come from simulated futures, since the steps' errors go together."
    controls = row(
        choice("total_by", by, at="forecast", label="Add up by"),
        dropdown("year_starts", _MONTHS, at="forecast"),
    )
    return card(
        explained("Totals", how + (_OF_MEDIANS if of_medians else "")),
        controls if spans else None,
        draw(forecast.in_total("page")),
        tools=download_link("Save the totals", "totals", settings),
    )


def _render(settings: Settings, library: Library) -> Children:
    analysis = library.analysis(settings)
    forecast = forecast_of(analysis)
    source = "automatic forecast" if forecast.automatic else forecast.title
    figure = with_names(fan_figure(forecast), analysis, forecast.history)
    chart = card(
        explained(f"{series_name(settings, forecast.history)}: {source}", forecast.caption),
        graph(figure, "Forecast", height="clamp(280px, 50vh, 580px)"),
        note(forecast.verdict) if forecast.verdict else None,
        TRACK_RECORD.layout(),
        tools=None if forecast.automatic else GRADE.layout(),
    )
    steps = len(forecast.line)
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
    totals, onward = _totals(forecast, settings), _onward(forecast)
    said = draw(forecast.account("page"))
    if not forecast.automatic and not said:
        return [chart, totals, numbers, onward]
    first = forecast.members[0]
    fitted = f", fitted to {first.prepared.name}" if first.is_estimated else ""
    about = card(
        "What was chosen" if forecast.automatic else "To bear in mind",
        note(f"{forecast.title}{fitted}.") if forecast.automatic else None,
        said,
        _members(forecast) if forecast.automatic and first.is_estimated else None,
        onward,
    )
    return columns([chart, totals, numbers], about, split="aside")


def _onward(forecast: Forecast) -> Children:
    return row(
        None if forecast.automatic else button(Action("Forecast automatically", CHOOSE_AFRESH)),
    )


def _grade(analysis: Analysis) -> Children:
    result = FitResult(analysis)
    return cautions_mark(analysis.fit.warnings) if result.unchecked else grade_mark(result.verdict)


GRADE = Panel("grade", stages.FIT, _grade, patient=True)
PANEL = DataPanel("forecast", (*stages.FORECAST, "label"), _render)


def _layout() -> Children:
    controls = row(
        text_box("model", "empty, for an automatic choice", at="forecast"),
        shown_when(constant_control("forecast"), model=True),
        *forecast_controls("forecast"),
    )
    return [controls, ASSUMPTIONS.layout(), PANEL.layout(), limit_controls("forecast")]


VIEW = View("forecast", "Forecast", _layout, [ASSUMPTIONS, PANEL, GRADE, TRACK_RECORD])
