"""The settings that every view of the data shares."""

from collections.abc import Callable, Sequence
from functools import partial

from dash import html

from analytics.analysis import Analysis
from analytics.core.findings import Action
from analytics.correlation.correlograms import default_lags
from analytics.correlation.windows import windowed_lags
from analytics.preparation.prepare import proposed_period
from analytics.settings import Settings, names_in, stages
from analytics.settings.inputs import InputOptions
from components.kit import (
    Panel,
    SettingsPanel,
    button,
    choice,
    dropdown,
    expert,
    note,
    row,
    shown_when,
    text_box,
)
from components.kit.controls import Options
from components.kit.layout import Children, attributes, flattened
from components.views.inverse import ESTIMATORS
from components.views.pattern import PATTERNS
from services.workspace import Workspace

TRANSFORMS = {
    "none": "None",
    "log": "Log",
    "sqrt": "Square root",
    "reciprocal": "Reciprocal",
    "boxcox": "Box-Cox",
    "logit": "Logit, for a share",
}
TRENDS = {
    "": "Keep",
    0: "Remove the mean",
    1: "Remove a line",
    2: "Remove a quadratic",
    3: "Remove a cubic",
    4: "Remove degree 4",
    5: "Remove degree 5",
}
CORRELOGRAM_TABS = ("identify", "pattern", "inverse", "fit", "check", "build")
FORECASTING = ("forecast", "backtest")
SEARCHING = (*FORECASTING, "suggest")
WORKING_TABS = ("identify", "pattern", "inverse")


def _columns(settings: Settings, workspace: Workspace) -> Children:
    survey = workspace.survey(settings)
    values = {name: name for name in survey.value_columns}
    times = {name: name for name in survey.time_columns} | {"none": "None: number the rows"}
    controls = []
    if len(survey.sheets) > 1:
        sheets = {name: name for name in survey.sheets}
        controls.append(
            dropdown("sheet", sheets, at="sidebar", unset=survey.guesses.get("sheet", ""))
        )
    for key in survey.keys:
        labels = {"": "Choose"} | {value: value for value in key.values}
        controls.append(dropdown("where", labels, at="sidebar", key=key.name))
    for name, options in (("column", values), ("time", times)):
        guess, given = survey.guesses.get(name, "Automatic"), settings.value(name)
        listed = {"": guess if given is None else "Automatic", **options}
        if given is None:
            listed.pop(guess, None)
        controls.append(dropdown(name, listed, at="sidebar"))
    return controls


def _period(analysis: Analysis) -> Children:
    period, reason = proposed_period(analysis.reading)
    return html.Div(
        [
            row(
                text_box("period", str(period or 1), at="sidebar"),
                html.Div(text_box("second_period", "none", at="sidebar"), className="seasonal"),
            ),
            shown_when(note(reason), period=False),
        ],
        **attributes(data_proposed_period=period or 1),
    )


def _lag_view(analysis: Analysis) -> Children:
    prepared = analysis.prepared
    usual = default_lags(prepared.series.observed, prepared.period, prepared.second_period)
    lags = analysis.settings.correlograms.lags or usual
    has_windows = len(windowed_lags(lags, prepared.periods)) < lags
    return choice("lag_view", at="sidebar") if has_windows else None


def _correlate(settings: Settings, workspace: Workspace) -> Children:
    return choice("correlate", at="sidebar") if settings.inputs.kinds else None


def _lambda(analysis: Analysis) -> Children:
    power = analysis.prepared.transform.power
    return note(f"Estimated at {power:.3f}.".replace("-", "−")) if power is not None else None


COLUMNS = SettingsPanel("columns", stages.READING, _columns)
PERIOD = Panel("period", stages.READING, _period)
LAMBDA = Panel("lambda", stages.PREPARED, _lambda)
LAG_VIEW = Panel("lag-view", (*stages.PREPARED, "lags"), _lag_view)
CORRELATE = SettingsPanel("correlate", names_in(InputOptions), _correlate)
PARTS = (COLUMNS, PERIOD, LAMBDA, LAG_VIEW, CORRELATE)


def layout() -> html.Aside:
    def differences(name: str, most: int, label: str) -> Children:
        orders = {order: str(order) for order in range(most + 1)}
        return _open_choice(partial(choice, name, label=label), orders, 0, "Auto", SEARCHING)

    data = _section(
        "Data",
        row(
            html.Button("Open a file…", className="button", **attributes(data_choose_file="")),
            html.Button("Paste…", className="button", **attributes(data_paste="")),
        ),
        COLUMNS.layout(),
        row(text_box("start", "first", at="sidebar"), text_box("end", "last", at="sidebar")),
        html.Div(
            [
                text_box("leave_out", "FROM..TO, or drag on a plot", at="sidebar"),
                shown_when(button(Action("Put back", {"leave_out": None})), leave_out=True),
            ],
            className="with-undo",
        ),
    )
    prepare = _section(
        "Prepare",
        _open_choice(partial(dropdown, "transform"), TRANSFORMS, "none", "Automatic", FORECASTING),
        shown_when(
            text_box("boxcox_lambda", "estimate it", at="sidebar"),
            shown_when(LAMBDA.layout(), boxcox_lambda=False),
            transform="boxcox",
        ),
        shown_when(dropdown("detrend", TRENDS, at="sidebar"), detrend=True),
        differences("diff", 3, "Differences, d"),
        differences("seasonal_diff", 2, "Seasonal differences, D"),
        PERIOD.layout(),
        html.Div(
            differences("second_seasonal_diff", 2, "Differences at the second period"),
            className="two-seasons",
        ),
    )
    lags = row(text_box("lags", "auto", at="sidebar"), LAG_VIEW.layout())
    # A trend that is removed stays in view, above.
    more = expert(
        "More options",
        shown_when(dropdown("detrend", TRENDS, at="more"), detrend=False),
        shown_when(CORRELATE.layout(), tab=WORKING_TABS),
        shown_when(
            choice("bands", {"white": "White noise", "bartlett": "Bartlett"}, at="sidebar"),
            choice("pattern", PATTERNS, at="sidebar"),
            choice("iacf_method", ESTIMATORS, at="sidebar"),
            text_box("iacf_order", "automatic", at="sidebar"),
            tab=CORRELOGRAM_TABS,
        ),
    )
    display = _section("Display", shown_when(lags, tab=CORRELOGRAM_TABS), more)
    toggle = html.Button(
        "Data and preparation", id="sidebar-toggle", **attributes(aria_expanded="false")
    )
    body = html.Div([data, prepare, display], id="settings")
    return html.Aside([toggle, body], id="sidebar", **attributes(aria_label="Settings"))


def _open_choice(
    control: Callable[..., html.Div],
    options: Options,
    unset: str | int,
    word: str,
    tabs: Sequence[str],
) -> Children:
    """A control whose open setting shows as `unset`, or as `word` on the `tabs` that choose it."""
    automatic = shown_when(control({"": word, **options}, at="automatic"), tab=tabs, model=False)
    plain = html.Div(control(options, at="sidebar", unset=unset), className="otherwise")
    return html.Div([automatic, plain])


def _section(title: str, *children: Children) -> html.Section:
    return html.Section(flattened(children), className="stack", **attributes(aria_label=title))
