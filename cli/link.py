"""`lagscope link`."""

from contextlib import closing

import click

from analytics.settings import Settings
from analytics.settings.correlograms import CorrelogramOptions, PatternOptions
from analytics.settings.inputs import InputOptions
from analytics.settings.model import ModelOptions
from analytics.settings.preparation import Differencing
from analytics.settings.sharing import Description
from cli.files import analysis_of, content_of
from cli.options import file_options, json_option
from cli.output import print_json


@click.command()
@file_options(
    Description,
    Differencing,
    CorrelogramOptions,
    PatternOptions,
    ModelOptions,
    InputOptions,
    "correlate",
    "tab",
    whole=True,
)
@json_option
def link(file: str, settings: Settings, as_json: bool) -> None:
    """Store a file, and print the path that opens its analysis."""
    from services.config import Config
    from services.links import link_path
    from services.workspace import Workspace

    # Whatever would fail on the page fails here, before anything is stored.
    content = content_of(file)
    if settings.navigation.tab == "batch":
        pass  # Each of its series says what is wrong with it.
    elif settings.model.model is None:
        _ = analysis_of(content, settings).pattern
    else:
        _ = analysis_of(content, settings).fit
        if settings.navigation.tab is None:
            settings = settings.changed({"tab": "fit"})

    config = Config()
    with closing(Workspace(config)) as workspace:
        path = link_path(workspace.add(content, file, settings), config.prefix)
    if as_json:
        print_json({"path": path})
    else:
        click.echo(path)
        click.echo("Add this to the address that `lagscope serve` prints.", err=True)
