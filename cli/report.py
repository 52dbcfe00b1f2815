"""`lagscope report`."""

from pathlib import Path

import click

from analytics.settings import Settings
from analytics.settings.backtest import BacktestOptions
from analytics.settings.correlograms import PatternOptions
from analytics.settings.sharing import Description
from cli.destination import Destination
from cli.files import analysis_of, content_of
from cli.forecast import OPTIONS
from cli.options import file_options, json_option
from cli.output import print_blocks, print_json


@click.command()
@click.option(
    "--output", "-o", metavar="FILE.html", help="Where to write it. [default: NAME-report.html]"
)
@file_options(Description, *OPTIONS, BacktestOptions, PatternOptions, "correlate")
@json_option
def report(file: str, output: str | None, settings: Settings, as_json: bool) -> None:
    """Write the analysis as one self-contained HTML file."""
    from analytics.export.names import export_name
    from components.report import report as render

    content, name = content_of(file), Path(file).name
    destination = Destination.checked(output or export_name(name, "report"), file)
    analysis = analysis_of(content, settings).reconciled(overriding=True)
    destination.write([render(analysis, name, content)])
    path = Path(destination.name)
    if as_json:
        print_json({"path": str(path)})
    else:
        print_blocks(f"Wrote {path}")
