"""The regression part of a model: other columns, Fourier terms and events."""

from typing import Any

from analytics.analysis import Analysis
from analytics.arima.equation import regressor_names
from analytics.arima.presentation import describe
from analytics.core.findings import Action, Changes, Finding
from analytics.core.formatting import decimal, number
from analytics.correlation.cross_correlation import cross_correlogram
from analytics.regressors.columns import LaggedColumn, lagged_columns
from analytics.regressors.events import KIND_NAMES, parse_events
from analytics.settings import Settings, stages
from components.figures.inputs import cross_figure, events_figure
from components.kit import (
    Panel,
    SettingsPanel,
    View,
    button,
    card,
    choice,
    columns,
    dropdown,
    empty,
    facts,
    findings,
    graph,
    note,
    row,
    table,
    term,
    text_box,
)
from components.kit.jobs import JobPanel
from components.kit.layout import Children
from components.views.fit import coefficients, model_controls
from services.workspace import Workspace


def _events(analysis: Analysis) -> Children:
    series, settings = analysis.prepared.series, analysis.settings
    events = parse_events(settings.inputs.event, series)
    kind = settings.input_tools.event_kind
    removals = [
        button(
            Action(f"{event.description} ✕", {"-event": text}), label=f"Remove {event.description}"
        )
        for text, event in events.items()
    ]
    return [
        graph(
            events_figure(series, list(events.values())),
            "Series and events",
            height=230,
            on_click={"+event": f"{kind}:{{x}}"},
            zoom=True,
        ),
        row(*removals),
    ]


def _proposals(analysis: Analysis, found: list[dict[str, Any]]) -> Children:
    if not found:
        return findings([Finding("No further event stands out in the residuals.", "good")])
    rows = [
        [
            one["description"],
            number(one["size"]),
            decimal(one["t"], 1),
            button(Action("Add", {"+event": one["event"]}), label=f"Add {one['description']}"),
        ]
        for one in found
    ]
    every = Action("Add them all", {"+event": [one["event"] for one in found]})
    return [
        table(
            "Proposed events", ["Event", "Size", term("Strength", "event strength"), "Action"], rows
        ),
        row(button(every, primary=True)) if len(found) > 1 else None,
    ]


def _effects(analysis: Analysis) -> Children:
    fit = analysis.fit
    names = regressor_names(fit)
    if not names:
        return empty("The model has no regressors or events yet.")
    return [
        coefficients("Effects", fit, names),
        facts((term("Residual variance"), number(fit.sigma2)), (term("BIC"), decimal(fit.bic))),
        note(
            f"Effects are on {analysis.prepared.name}. "
            f"What they leave unexplained is modelled as {describe(fit.model, fit.constant)}."
        ),
    ]


def _other_columns(settings: Settings, workspace: Workspace) -> list[str]:
    reading = workspace.reading(settings)
    own = reading.survey.guesses.get("column", reading.series.name)
    return [name for name in reading.value_columns if name != own][:500]


def _columns(settings: Settings, workspace: Workspace) -> Children:
    names = {name: name for name in _other_columns(settings, workspace)}
    if not names:
        return note("This file has no other column of numbers to use as a regressor.")
    return row(
        dropdown("regressor", names, at="inputs"),
        dropdown(
            "cross_column", names, at="inputs", label="Find the lag of", unset=next(iter(names))
        ),
    )


def _cross(settings: Settings, workspace: Workspace) -> Children:
    names = _other_columns(settings, workspace)
    if not names:
        return None
    column = settings.input_tools.cross_column or names[0]
    analysis = Analysis(workspace.reading(settings, [column]), settings)
    series, start = analysis.prepared.series, analysis.prepared.offset
    values = LaggedColumn(column).values(
        analysis.reading.regressors[column], start, start + len(series)
    )
    cross = cross_correlogram(
        series.values, values, analysis.model.differences, analysis.prepared.period
    )

    def using(lag: int) -> Changes:
        return {"+regressor": column, "+regressor_lag": f"{column}:{lag}"}

    said = Finding(f"No lag of '{column}' stands out from chance.")
    if leading := [lag for lag in cross.clear_lags if lag >= 0]:
        text = (
            f"'{column}' acts most clearly at lag {leading[0]} ({decimal(cross.at(leading[0]))})."
        )
        said = Finding(text, "good", Action(f"Use it at lag {leading[0]}", using(leading[0])))
    elif cross.clear_lags:
        said = Finding(
            f"'{column}' moves after the series does, so it cannot help to forecast the series.",
            "caution",
        )
    changes = [using(lag) if lag >= 0 else None for lag in cross.lags.tolist()]
    return [
        graph(cross_figure(cross, changes), "Cross-correlogram", height=200),
        findings([said]),
        note(
            "Both series are prewhitened first. "
            "To use the column at a lag, click that lag: 0 or more."
        ),
    ]


def _in_use(analysis: Analysis) -> Children:
    options = analysis.settings.inputs

    def removal(used: LaggedColumn) -> Action:
        changes = {"-regressor_lag": f"{used.column}:{used.lag}"}
        if sum(other.column == used.column for other in lagged_columns(options)) == 1:
            changes["-regressor"] = used.column
        return Action(f"{used.column} at lag {used.lag} ✕", changes)

    return row(
        *(button(removal(used), label=f"Remove {used.name}") for used in lagged_columns(options))
    )


_EVENT_NEEDS = (*stages.PREPARED, "event", "event_kind")
EVENTS = Panel("events", _EVENT_NEEDS, _events, zoom=lambda analysis: analysis.prepared.series)
PROPOSALS = JobPanel(
    "proposals",
    "events",
    _proposals,
    "Look for events",
    "Searches the model's residuals for pulses, level shifts and temporary changes.",
)
EFFECTS = Panel("effects", stages.FIT, _effects)
COLUMNS = SettingsPanel("regressors", stages.READING, _columns)
IN_USE = Panel("in-use", (*stages.READING, "regressor", "regressor_lag"), _in_use)
CROSS = SettingsPanel("cross", (*stages.DIFFERENCED, "model", "cross_column"), _cross)


def _layout() -> Children:
    events = card(
        "Events",
        row(
            choice("event_kind", KIND_NAMES, at="inputs", label="A click on a date adds a"),
            text_box("event", "shift:1983-02", at="inputs", label="Or type them"),
        ),
        EVENTS.layout(),
    )
    regressors = card(
        "Regressors",
        COLUMNS.layout(),
        IN_USE.layout(),
        CROSS.layout(),
        row(text_box("fourier", "365.25:3", at="inputs")),
        note(
            "Fourier terms are waves that describe a long or fractional season. "
            "Type its period and the number of pairs of waves, as in 365.25:3."
        ),
    )
    below = columns(card("Detection", PROPOSALS.layout()), card("Effects", EFFECTS.layout()))
    return [card(None, model_controls("inputs")), events, below, regressors]


PARTS = (EVENTS, PROPOSALS, EFFECTS, COLUMNS, IN_USE, CROSS)
VIEW = View("inputs", "Regressors and events", _layout, PARTS)
