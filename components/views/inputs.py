"""The regression part of a model: what acts on the series, and beside that its effects."""

from typing import get_args

from analytics.advice.calendars import calendar_advice, can_test_calendar
from analytics.analysis import Analysis
from analytics.core.days import follows_the_calendar, has_days, has_months, has_weeks
from analytics.core.findings import Action, Finding
from analytics.core.formatting import decimal, number
from analytics.heading import named
from analytics.recurring import what_recurs
from analytics.regressors.calendars import calendar_name
from analytics.regressors.events import KIND_NAMES, parse_events
from analytics.regressors.outliers import Outlier
from analytics.settings import stages
from analytics.settings.inputs import DECLINED, OneDateKind
from components.figures.inputs import events_figure
from components.figures.names import with_names
from components.kit import (
    Panel,
    View,
    button,
    card,
    choice,
    columns,
    dropdown,
    expert,
    findings,
    graph,
    row,
    shown_when,
    stepper,
    table,
    term,
    text_box,
)
from components.kit.jobs import JobPanel
from components.kit.layout import Children
from components.views import effects, input_columns
from components.views.fit import model_controls

_CLICKED = {kind: KIND_NAMES[kind] for kind in get_args(OneDateKind)}
_CALENDARS = ("trading-day", "weekday", "leap-year", "easter:1", "easter:8", "easter:15")


def _events(analysis: Analysis) -> Children:
    series, settings = analysis.prepared.series, analysis.settings
    events = parse_events(settings.inputs.event, series)
    kind = settings.input_tools.event_kind
    names = named(settings, series)
    called = {text: names.get(str(event), event.description) for text, event in events.items()}
    removals = [
        button(Action(f"{name} ✕", {"-event": text}), label=f"Remove {name}")
        for text, name in called.items()
    ]
    return [
        graph(
            with_names(events_figure(series, list(events.values())), analysis),
            "Series and events",
            height=260,
            on_click={"+event": f"{kind}:{{x}}"},
            zoom=True,
        ),
        row(*removals),
        findings(analysis.passed_over) if analysis.passed_over else None,
    ]


def _proposals(analysis: Analysis, found: tuple[Outlier, ...]) -> Children:
    if not found:
        return findings([Finding("No further event stands out in the residuals.", "good")])
    rows = [
        [
            one.event.description,
            number(one.size),
            decimal(one.t, 1),
            button(Action("Add", {"+event": str(one.event)}), label=f"Add {one.event.description}"),
        ]
        for one in found
    ]
    every = Action("Add them all", {"+event": [str(one.event) for one in found]})
    return [
        table(
            "Proposed events", ["Event", "Size", term("Strength", "event strength"), "Action"], rows
        ),
        row(button(every, primary=True)) if len(found) > 1 else None,
    ]


def _calendar(analysis: Analysis) -> Children:
    """The controls that suit the series' steps."""
    series = analysis.reading.series
    if not follows_the_calendar(series):
        return None
    effects = None
    if not has_days(series):
        offered = _CALENDARS if has_months(series) else [x for x in _CALENDARS if "easter" in x]
        kinds = {kind: calendar_name(kind, capital=True) for kind in offered}
        effects = dropdown("calendar", kinds | {DECLINED: "None, and propose none"}, at="inputs")
    days = (stepper(name, at="inputs", unset="0") for name in ("holiday_before", "holiday_after"))
    sharing = {"each": "One each", "shared": "One for all"}
    in_lieu = {"holiday": "As the holiday", "own": "Own effect"}
    form = row(
        *days,
        choice("holiday_effects", sharing, at="inputs", unset="each")
        if not has_months(series)
        else None,
        choice("days_in_lieu", in_lieu, at="inputs", unset="holiday") if has_days(series) else None,
    )
    dating = {"": "By its weekday", "false": "Its first day", "true": "Its last day"}
    return [
        effects,
        row(
            text_box("holidays", "US, AU-VIC or NYSE", at="inputs"),
            dropdown("week_ends", dating, at="inputs", label="A week's date is")
            if has_weeks(series)
            else None,
        ),
        shown_when(expert("How they act", form), holidays=True),
        row(text_box("recurring", "12-25, month-end, sale=2023-11-24 2024-11-29", at="inputs")),
        CALENDAR_ADVICE.layout(),
    ]


def _calendar_advice(analysis: Analysis) -> Children:
    said = [calendar_advice(analysis)] if can_test_calendar(analysis) else []
    if recurring := what_recurs(analysis):
        harm = " Allowing for that would have hurt past forecasts." if recurring.hurts else ""
        said.append(Finding(recurring.text + harm, "info" if harm else "good", recurring.action))
    return findings(said) if said else None


_EVENT_NEEDS = (*stages.PREPARED, "event", "event_kind", "label")
EVENTS = Panel("events", _EVENT_NEEDS, _events, zoom=lambda analysis: analysis.prepared.series)
PROPOSALS = JobPanel("proposals", "events", _proposals, "Look for events")
CALENDAR = Panel("calendar", stages.READING, _calendar)
CALENDAR_ADVICE = Panel("calendar-advice", stages.ADVICE, _calendar_advice, patient=True)


def _layout() -> Children:
    events = card(
        "Events",
        row(
            dropdown("event_kind", _CLICKED, at="inputs", label="A click on a date adds a"),
            text_box("event", "shift:1983-02 or ramp:FROM..TO", at="inputs", label="Or type them"),
        ),
        EVENTS.layout(),
        PROPOSALS.layout(),
    )
    calendar = card(
        "Calendar",
        CALENDAR.layout(),
        row(text_box("fourier", "PERIOD:PAIRS, as 365.25:3", at="inputs")),
    )
    causes = [input_columns.COLUMNS.layout(), events, calendar]
    return [card(None, model_controls("inputs")), columns(causes, effects.layout())]


PARTS = (EVENTS, PROPOSALS, CALENDAR, CALENDAR_ADVICE, *input_columns.PARTS, *effects.PARTS)
VIEW = View("inputs", "Regressors and events", _layout, PARTS)
