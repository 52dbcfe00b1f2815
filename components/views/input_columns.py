"""Other columns as inputs: which are in use and in what form, and which ought to be."""

from contextlib import suppress

from dash import html

from analytics.analysis import Analysis
from analytics.core.errors import InputError
from analytics.core.findings import Action, Changes
from analytics.relations.others import other_columns, related
from analytics.relations.wording import read_column
from analytics.settings import Settings, stages
from components.figures.inputs import cross_figure
from components.kit import (
    DataPanel,
    Panel,
    SettingsPanel,
    button,
    card,
    dropdown,
    findings,
    graph,
    note,
    quietly,
    row,
    text_box,
)
from components.kit.layout import Children
from services.library import Library
from services.workspace import Workspace

MOST_LISTED = 500  # Columns in a dropdown, so that a very wide file does not swamp it.
_FORMS = {"": "As it is", "log": "Its log", "square": "With its square", "category": "As labels"}


def _columns(settings: Settings, workspace: Workspace) -> Children:
    survey = workspace.reading(settings).survey
    numbers = other_columns(workspace.reading(settings))[:MOST_LISTED]
    names = {name: name for name in (*numbers, *survey.category_columns)}
    if not names:
        return None
    finder = {"": "The likeliest"} | {name: name for name in numbers}
    return card(
        "Regressors",
        row(
            dropdown("regressor", names, at="inputs", label="In the model"),
            dropdown("cross_column", finder, at="inputs", label="Find the delay of")
            if numbers
            else None,
        ),
        IN_USE.layout(),
        CROSS.layout(),
    )


def _in_use(analysis: Analysis) -> Children:
    lines = []
    for column in dict.fromkeys(analysis.settings.inputs.columns):
        controls = []
        if column not in analysis.reading.levels:
            controls = [
                dropdown("regressor_form", _FORMS, at="inputs", key=column),
                text_box("transfer", "3,2,1", at="inputs", key=column, label="Transfer: b,s,r"),
            ]
        lines.append(html.Div(row(*controls, _removals(analysis, column)), className="in-use"))
    # A link may give a transfer function alone, and the list should show its column too.
    options = analysis.settings.inputs
    return [
        lines,
        quietly({"regressor": options.columns}) if options.columns != options.regressor else None,
    ]


def _removals(analysis: Analysis, column: str) -> Children:
    """Make the buttons that remove a column's inputs, unless an error offers its own remedy."""
    with suppress(InputError):
        return [
            button(
                Action(
                    f"{column if one.transfer else f'{column} at lag {one.lag}'} ✕", one.removal
                ),
                label=f"Remove {one.name}",
            )
            for one in analysis.inputs
            if one.column == column
        ]
    return None


def _cross(settings: Settings, library: Library) -> Children:
    chosen = settings.input_tools.cross_column
    try:
        study = related(library.analysis(settings), [chosen] if chosen else [])
    except InputError as error:
        if error.setting != "related":
            raise
        return note(str(error))
    if study is None:
        return None
    names = study.columns.names
    if chosen and chosen not in names:
        return findings(study.columns.notes)
    link = next(one for one in study.ranked if not chosen or names[one.second] == chosen)
    column, cross = names[link.second], study.prewhitened[link.second]

    def using(lag: int) -> Changes:
        return {"+regressor": column, "+regressor_lag": f"{column}:{lag}"}

    changes = [using(lag) if lag >= 0 else None for lag in cross.lags.tolist()]
    differenced = "differenced and " if study.whitening(link.second) else ""
    return [
        graph(cross_figure(cross, column, changes), "Cross-correlogram", height=170),
        findings(read_column(study, link, settings.inputs)),
        note(f"Both are {differenced}prewhitened. Click a lag of 0 or more to use it."),
    ]


STUDY_NEEDS = (*stages.RELATIONS, "related")
COLUMNS = SettingsPanel("regressors", stages.READING, _columns)
IN_USE = Panel("in-use", stages.INPUTS, _in_use)
CROSS = DataPanel("cross", (*STUDY_NEEDS, "cross_column"), _cross, patient=True)
PARTS = (COLUMNS, IN_USE, CROSS)
