"""The regressors' values over the forecast, in a grid that takes typing and pasting.

The server sends the cells as data, and assets/assumptions.js draws them, since every mounted
component slows Dash. What is entered comes back as it stands, in the setting `pasted`.
"""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np
from dash import html

from analytics.analysis import Analysis
from analytics.core.errors import InputError
from analytics.core.findings import Action, Changes
from analytics.core.formatting import counted
from analytics.forecasting.assumptions import Assumed, assumptions_of
from analytics.forecasting.future_notes import not_in_use
from analytics.forecasting.future_regressors import future_regressors
from analytics.forecasting.pasting import pasted
from analytics.forecasting.typed_numbers import Past
from analytics.forecasting.typed_values import Entry, pinned, series_key, typed_values
from analytics.settings import Settings, stages
from components.kit import DataPanel, button, dropdown, explained, quietly, row, shown_when
from components.kit.layout import Children, attributes, flattened
from components.kit.text import problem
from services.library import Library

_FUTURE = {
    "": "The file's, then the last value",
    "file": "The file's only",
    "last": "The last value",
    "forecast": "The file's, then its own forecast",
}
_HOW = (
    "Type in a cell, or paste from a spreadsheet, with or without its dates and headings. A value "
    "stays with its date and this series. Empty a cell to take it back."
)
_PLACING = (*stages.INPUTS, "future_values", "closed_on")


def _render(settings: Settings, library: Library) -> Children:
    if not settings.inputs.columns:
        return None
    analysis, taken, refused = _taking_in(library.analysis(settings))
    typed = typed_values(analysis)
    # Whatever the forecast is refused for, the grid must be there to mend it.
    future = None if settings.forecast.future == "file" else settings.forecast.future
    usable = analysis.changed({"-future_values": [*typed.refused], "future": future})
    if settings.forecast.future == "file":
        with suppress(InputError):
            future_regressors(strict := usable.changed({"future": "file"}))
            usable = strict
    regressors = future_regressors(usable)
    assumed = assumptions_of(usable, regressors)
    grid = {
        "series": series_key(analysis),
        "dates": assumed.dates,
        "columns": [_column(column, Past.of(analysis, column.name)) for column in assumed.columns],
    }
    own = [*typed.read, *typed.refused]
    clear = Action("Clear what was typed", {"-future_values": own, "pasted": None})
    idle = " ".join(note.text for note in not_in_use(usable, regressors))
    aside = [
        html.H2(explained("Assumptions", _HOW)),
        dropdown("future", _FUTURE, at="forecast", label="Where nothing is typed"),
        row(
            button(clear) if own else html.P("Type or paste in any cell.", className="note"),
            html.P(explained("Some are not in use", idle), className="note") if idle else None,
        ),
    ]
    cells = html.Div(className="cells", **attributes(data_grid=grid))
    return [
        html.Section([html.Div(aside, className="aside"), cells], className="card assumptions"),
        [problem(error) for error in typed.refused.values()],
        list(_kept(refused, settings)),
        quietly(taken) if taken else None,
    ]


def _taking_in(analysis: Analysis) -> tuple[Analysis, Changes, dict[str, InputError]]:
    """Take in what was entered, in its order. What is refused stays in the setting."""
    changes: Changes = {}
    refused = {}
    for text in analysis.settings.pasted.pasted:
        try:
            changes = {**changes, **pasted(analysis.changed(changes), text)}
        except InputError as error:
            refused[text] = error
    return analysis.changed(changes), changes and {**changes, "pasted": [*refused]}, refused


def _column(column: Assumed, past: Past) -> dict[str, Any]:
    far = past.is_far(np.array([x if isinstance(x, float) else np.nan for x in column.values]))
    return {
        "name": column.name,
        "detail": f"acts {counted(column.delay, 'step')} later" if column.delay else "",
        "labels": past.levels,
        "texts": [past.shown(x) if isinstance(x, float) else x or "" for x in column.values],
        "sources": [
            "far" if is_far and source == "typed" else source
            for source, is_far in zip(column.sources, far, strict=True)
        ],
    }


def _kept(refused: dict[str, InputError], settings: Settings) -> Iterator[Children]:
    """Each refusal, with a place for the text that was refused, where it can be mended."""
    for text, error in refused.items():
        entry = Entry.parse(text, settings.inputs.columns)
        kept = {"entry": text, "text": entry.text, "label": f"{entry.column} at {entry.dates}"}
        box = html.Div(className="kept", **attributes(data_kept=kept))
        yield html.Div(flattened([problem(error), box]), className="refusal")


def _pin(settings: Settings, library: Library) -> Children:
    """Date the values of a link that has them from the first step ahead, before they can slide."""
    if settings.navigation.tab == "batch" and not settings.batch.apart:
        return None  # The batch is about to take them, for all its series.
    with suppress(InputError):
        if changes := pinned(library.analysis(settings)):
            return quietly({**changes, "+was": []})  # It is nobody's change.
    return None


ASSUMPTIONS = DataPanel("future", (*_PLACING, "horizon", "future", "pasted"), _render)
PIN = DataPanel("pin", (*_PLACING, "model", "tab", "apart"), _pin)


def pin_layout() -> html.Div:
    """Place the panel that dates a link's values, which works whatever tab is open."""
    return html.Div(shown_when(PIN.layout(), future_values=True), id="pin")
