"""How the file was read, with a way to override each guess."""

from contextlib import suppress

from dash import html

from analytics.analysis import Analysis
from analytics.core.errors import InputError
from analytics.core.findings import Action, Finding
from analytics.heading import series_name
from analytics.preparation.spans import leave_out, parse_spans
from analytics.reading import Note, Reading, Survey
from analytics.reading.notes import alternatives
from analytics.settings import Settings, choices_of, stages
from components.figures.names import with_names
from components.figures.series import series_figure
from components.kit import (
    SettingsPanel,
    View,
    button,
    card,
    choice,
    columns,
    dropdown,
    expert,
    finding,
    graph,
    problem,
    row,
    table,
    text_box,
)
from components.kit.layout import Children, attributes, flattened
from components.views import news
from components.views.batch_settings import OPEN_THE_BATCH
from services.store import StoreError
from services.workspace import Workspace

_ROLES = {"header": "header", "data": "", "skipped": "skipped"}
_ALWAYS_SHOWN = ("frequency", "aggregate")
_SHOWN_IN_DOUBT = ("gaps", "date_order", "decimal")
_LABELS = {
    "decimal": {"point": "Point, 1.5", "comma": "Comma, 1,5"},
    "date_order": {"dmy": "Day first", "mdy": "Month first", "ymd": "Year first"},
    "time_runs": {"down": "Down the rows", "across": "Across the columns"},
    "censored": {"half": "Half the limit", "limit": "The limit"},
    "gaps": {
        "keep": "Keep them all",
        "close": "Close them up",
        "zero": "No row is zero",
        "missing": "No row is a gap",
    },
    "delimiter": {"none": "None: one column"},
    "encoding": {name: name for name in choices_of("encoding")},
}


def _understood(reading: Reading, settings: Settings) -> Children:
    series = drawn = reading.series
    with suppress(InputError):  # The other views say what is wrong with a span.
        drawn = leave_out(series, parse_spans(settings.preparation.leave_out, series).values())
    ordered = sorted(reading.notes, key=lambda item: not item.is_a_doubt)
    nothing = finding(Finding("Every line was read as it stands.", "good"))
    figure = series_figure(drawn, margin={"t": 4, "b": 24, "r": 12})
    return card(
        series_name(settings, series),
        graph(with_names(figure, Analysis(reading, settings), drawn), "Series as read", height=280),
        html.Div([reader_note(item) for item in ordered] or nothing, className="findings"),
    )


def _preview(survey: Survey) -> Children:
    if not survey.preview:
        return None
    width = max(len(line.cells) for line in survey.preview)
    rows = [
        [
            html.Span(text, className=line.role)
            for text in (f"{line.line:,} {_ROLES[line.role]}".strip(), *line.cells)
        ]
        + [html.Span()] * (width - len(line.cells))
        for line in survey.preview
    ]
    headers = [at for at, line in enumerate(survey.preview) if line.role == "header"]
    head = ["Line", *map(str, range(1, width + 1))]
    lines = table("The file's lines", head, rows, text_columns=range(len(head)), highlight=headers)
    return card("First and last lines", html.Div(lines, className="preview"))


def reader_note(item: Note) -> Children:
    """Draw one of the reader's notes, with buttons for the other ways to read the file."""
    said = finding(Finding(str(item), "caution" if item.is_a_doubt else "info"))
    offered = item.actions if item.is_a_doubt else alternatives(item.actions)
    said.children = flattened([said.children, row(*map(button, offered[:4]))])
    return said


def _in_question(settings: Settings, workspace: Workspace) -> list[str]:
    """List the usually folded overrides that are set, or that a note or a refusal speaks of."""
    try:
        named = {item.setting for item in workspace.reading(settings).notes}
    except InputError as error:
        named = {error.setting}
    return [name for name in _SHOWN_IN_DOUBT if name in named or settings.value(name)]


def _overrides(settings: Settings, workspace: Workspace) -> Children:
    survey = workspace.survey(settings)
    # A frequency is refused until a file without dates has its first one.
    refused = settings.reading.frequency and "frequency" not in survey.guesses
    undated = refused or survey.guesses.get("frequency") == "none"
    in_question = _in_question(settings, workspace)

    def pick(name: str) -> html.Div:
        labels = {value: value.capitalize() for value in choices_of(name)} | _LABELS.get(name, {})
        guess = survey.guesses.get(name) if settings.value(name) is None else None
        automatic = f"Automatic: {labels.get(guess, guess).lower()}" if guess else "Automatic"
        return dropdown(name, {"": automatic, **labels}, at="data")

    def box(name: str, placeholder: str = "automatic") -> html.Div:
        guess = survey.guesses.get(name) if settings.value(name) is None else None
        return text_box(name, guess or placeholder, at="data")

    def switch(name: str) -> Children:
        return choice(name, {False: "No", True: "Yes"}, at="data")

    return card(
        "Read it differently",
        row(*map(pick, (*_ALWAYS_SHOWN, *in_question))),
        row(box("first_date", "1990-01")) if undated or settings.reading.first_date else None,
        expert(
            "Dates, numbers and layout",
            row(*(pick(name) for name in _SHOWN_IN_DOUBT if name not in in_question)),
            row(*map(pick, ("delimiter", "time_runs", "encoding")), box("header")),
            row(box("century"), box("timezone", "Europe/Zurich"), box("missing", "none")),
            row(*map(pick, ("censored", "dash", "dated_by")), box("fiscal_year_end", "12")),
            row(*map(switch, ("keep_sentinels", "keep_partial", "sort_rows"))),
        ),
    )


def _result(settings: Settings, workspace: Workspace) -> Children:
    survey = workspace.survey(settings)
    try:
        reading = workspace.reading(settings)
    except StoreError:
        raise
    except InputError as error:
        if error.setting != "where" or not survey.keys:
            return [problem(error), _preview(survey)]
        every = button(Action("All its series", OPEN_THE_BATCH))
        asked = card(
            "Which series?",
            reader_note(Note(str(error), prominent=True, actions=error.actions)),
            every,
        )
        return [asked, _preview(survey)]
    return [_understood(reading, settings), _preview(survey)]


RESULT = SettingsPanel("reading", (*stages.READING, "leave_out", "event", "label"), _result)
OVERRIDES = SettingsPanel("overrides", stages.READING, _overrides)


def _layout() -> Children:
    earlier = html.Button(
        "Use an earlier analysis…", className="button", **attributes(data_opens="recent")
    )
    aside = [OVERRIDES.layout(), row(earlier)]
    return [news.layout(), columns(RESULT.layout(), aside, split="aside")]


VIEW = View("data", "How it was read", _layout, [news.PANEL, RESULT, OVERRIDES])
