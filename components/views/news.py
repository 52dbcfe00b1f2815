"""What is new since the analysis that was kept."""

import numpy as np
from dash import html

from analytics.core.errors import InputError
from analytics.core.findings import Action, Finding
from analytics.core.formatting import decimal, exact, number
from analytics.forecasting import Forecast
from analytics.settings import Settings, stages
from analytics.update.carrying import PUT_AWAY, earlier_settings
from analytics.update.news import News, news
from analytics.update.outturn import sides
from analytics.update.revisions import Revisions
from components.figures.forecast import outturn_figure
from components.kit import (
    DataPanel,
    button,
    card,
    columns,
    expert,
    finding,
    findings,
    graph,
    note,
    row,
    shown_when,
    table,
)
from components.kit.layout import Children
from services.library import Library
from services.store import StoreError

# The most rows in each table, so that a wholly revised file does not slow the page.
MOST_ROWS = 200


def _listing(title: str, head: list[str], rows: list[list[str]], count: int) -> Children:
    if not count:
        return None
    rest = note(f"These are the first {MOST_ROWS}.") if count > MOST_ROWS else None
    return expert(
        f"{title} ({count:,})", html.Div(table(title, head, rows), className="tall"), rest
    )


def _new_points(forecast: Forecast) -> Children:
    ahead, level, side = forecast.ahead, f"{forecast.level:g}%", sides(forecast)
    steps, figures = np.flatnonzero(~np.isnan(ahead.values)), forecast.interval()
    line = forecast.line.values
    rows = [
        [
            ahead.label(at),
            exact(ahead.values[at]),
            *(number(values[at]) for values in (line, *figures)),
            ("inside", "above", "below")[side[at]],
        ]
        for at in steps[:MOST_ROWS]
    ]
    head = ["Time", "Value", "Old forecast", f"Lower {level}", f"Upper {level}", "Fell"]
    return _listing("New points", head, rows, len(steps))


def _revised(changes: Revisions) -> Children:
    new, was, revised = changes.new, changes.was, changes.revised
    rows = [
        [new.label(at), *map(exact, (was[at], new.values[at], new.values[at] - was[at]))]
        for at in revised[:MOST_ROWS]
    ]
    return _listing("Revised values", ["Time", "Before", "Now", "Change"], rows, len(revised))


def _coefficients(found: News) -> Children:
    rows = [
        [move.name, number(move.before), number(move.after), decimal(move.size)]
        for move in found.moves[:MOST_ROWS]
    ]
    head = ["Coefficient", "Before", "Now", "Change, in standard errors"]
    return _listing("Coefficients", head, rows, len(found.moves))


def _render(settings: Settings, library: Library) -> Children:
    if not settings.earlier.earlier:
        return None
    try:
        earlier = earlier_settings(settings)
        name, old = library.dataset(earlier.source.data).name, library.analysis(earlier)
    except StoreError:
        raise
    except InputError as error:
        text = f"The earlier file cannot be compared with this one. {error}"
        return finding(Finding(text, action=PUT_AWAY))
    found = news(old, library.analysis(settings))
    forecast = found.outturn if found.outturn and found.outturn.ahead.observed else None
    words = [
        findings(found.findings),
        row(
            button(Action("See the new forecast", {"tab": "forecast"}), primary=True),
            button(PUT_AWAY),
        ),
    ]
    chart = forecast and graph(
        outturn_figure(forecast), "New points against the old forecast", height=300
    )
    return card(
        f"What is new since {name}",
        columns(words, chart),
        forecast and _new_points(forecast),
        found.changes and _revised(found.changes),
        _coefficients(found),
    )


PANEL = DataPanel("news", (*stages.FORECAST, "earlier"), _render)


def layout() -> html.Div:
    return shown_when(PANEL.layout(), earlier=True)
