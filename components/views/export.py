"""Results to take away: the report, tables, and code that reproduces the analysis."""

from functools import partial

from dash import html

from analytics.export.call import calls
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
    explained,
    findings,
    note,
    row,
)
from components.kit.layout import Children, attributes
from services.library import Library
from services.workspace import Workspace

_LANGUAGES = {"python": "Python", "r": "R"}


def _code(text: str, title: str, style: str = "") -> html.Div:
    copy = html.Button(
        "Copy",
        type="button",
        className="button",
        **attributes(data_copy="", aria_label=f"Copy the {title}", aria_live="polite"),
    )
    code = html.Pre(text, tabIndex=0, role="region", **attributes(aria_label=title))
    return html.Div([code, copy], className=f"code {style}")


def _files(settings: Settings, workspace: Workspace) -> Children:
    analysis = workspace.analysis(settings)
    _ = analysis.prepared
    link = partial(download_link, settings=settings)
    has_model = settings.model.model is not None
    report = card(
        "Report",
        note("The answer on one page, and then the evidence. It opens offline, and prints."),
        row(link("Save the report", "report", style="primary")),
    )
    tables = card(
        explained("Tables", "CSV at full precision. For a plot's PNG or SVG, point at the plot."),
        row(
            link("Series", "series"),
            link("Correlations", "correlations"),
            link("Residuals", "residuals") if has_model else None,
            link("Forecasts", "forecasts"),
            link("Totals", "totals"),
        ),
    )
    file = file_name(settings, workspace)
    code = card(
        "With Lagscope",
        note("Install it first, with “pip install .” in its folder. Run these beside the data."),
        _code(calls(file, analysis), "Lagscope code"),
        expert(
            "On the command line",
            _code("\n\n".join(commands(file, settings)), "commands", "wrapped"),
            note(
                "These are for bash, zsh or, on Windows, Git Bash. In place of the options, "
                "--settings takes this page's link."
            ),
        ),
        tools=link("Save the data file", "original"),
    )
    return [columns(report, tables), code]


def _script(language: str, settings: Settings, library: Library) -> Children:
    script = SCRIPTS[language](library.analysis(settings), file_name(settings, library))
    if script.text is None:
        return findings(script.notes)
    name = _LANGUAGES[language]
    return [
        findings(one for one in script.notes if one.tone != "info"),
        row(
            download_link(f"Save the {name} script", language, settings),
            download_link("Save its series", "series", settings) if script.reads_series else None,
        ),
        expert(
            "Show the code",
            findings(one for one in script.notes if one.tone == "info"),
            _code(script.text, f"{name} code"),
        ),
    ]


def _scripts(settings: Settings, library: Library) -> Children:
    """Draw the Python and R scripts in one panel, since whatever stops one stops the other."""
    script = partial(_script, settings=settings, library=library)
    return columns(card("With statsmodels alone", script("python")), card("In R", script("r")))


FILES = SettingsPanel("files", REPORTED, _files)
OTHER_PROGRAMS = DataPanel("scripts", REPORTED, _scripts)


def _layout() -> Children:
    return [FILES.layout(), OTHER_PROGRAMS.layout()]


VIEW = View("export", "Export", _layout, [FILES, OTHER_PROGRAMS, DOWNLOADS])
