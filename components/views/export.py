"""Results to take away: the report, tables, and code that reproduces the analysis."""

from functools import partial

from dash import html

from analytics.export.command import REPORTED, commands
from analytics.settings import Settings
from components.downloads import DOWNLOADS, download_link
from components.exports import SCRIPTS, file_name
from components.kit import (
    DataPanel,
    SettingsPanel,
    View,
    card,
    columns,
    expert,
    findings,
    note,
    row,
)
from components.kit.layout import Children, attributes
from services.library import Library
from services.workspace import Workspace

_LANGUAGES = {"python": "Python", "r": "R"}


def _code(text: str, title: str) -> html.Div:
    copy = html.Button(
        "Copy",
        type="button",
        className="button",
        **attributes(data_copy="", aria_label=f"Copy the {title}", aria_live="polite"),
    )
    code = html.Pre(text, tabIndex=0, role="region", **attributes(aria_label=title))
    return html.Div([code, copy], className="code")


def _files(settings: Settings, workspace: Workspace) -> Children:
    _ = workspace.analysis(settings).prepared
    link = partial(download_link, settings=settings)
    has_model = settings.model.model is not None
    which = "" if has_model else " No model is chosen, so the forecast is the automatic one."
    report = card(
        "Report",
        note(
            "One HTML file with the data's source, the plots, the model, its checks and the "
            f"forecast. It opens offline and prints on A4 or Letter.{which}"
        ),
        row(link("Save the report", "report", style="primary")),
    )
    tables = card(
        "Tables and plots",
        row(
            link("Series", "series"),
            link("Correlations", "correlations"),
            link("Residuals", "residuals") if has_model else None,
            link("Forecasts", "forecasts"),
        ),
        note("CSV at full precision. For a plot's PNG or SVG, point at it or tab to it."),
    )
    shell = card(
        "On the command line",
        _code("\n".join(commands(file_name(settings, workspace), settings)), "commands"),
        note("These commands are written for bash, zsh or, on Windows, Git Bash."),
        row(link("Save the data file", "original")),
    )
    return [columns(report, tables), shell]


def _script(language: str, settings: Settings, library: Library) -> Children:
    script = SCRIPTS[language](library.analysis(settings), file_name(settings, library))
    if script.text is None:
        return findings(script.notes)
    name = _LANGUAGES[language]
    return [
        findings(script.notes),
        row(
            download_link(f"Save the {name} script", language, settings),
            download_link("Save its series", "series", settings) if script.reads_series else None,
        ),
        expert("Show the code", _code(script.text, f"{name} code")),
    ]


FILES = SettingsPanel("files", REPORTED, _files)
PYTHON, R = (DataPanel(name, REPORTED, partial(_script, name)) for name in _LANGUAGES)


def _layout() -> Children:
    scripts = columns(
        card("In Python, with statsmodels", PYTHON.layout()), card("In R", R.layout())
    )
    return [FILES.layout(), scripts]


VIEW = View("export", "Export", _layout, [FILES, PYTHON, R, DOWNLOADS])
