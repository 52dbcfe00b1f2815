"""`lagscope serve` and `lagscope worker`."""

from contextlib import closing

import click

from analytics.core.errors import InputError
from analytics.settings import Settings
from analytics.settings.preparation import Preparation
from analytics.settings.reading import ReadingOptions
from analytics.settings.sharing import Description
from cli.files import content_of
from cli.options import settings_options


@click.command()
@click.argument("file", required=False)
@click.option("--host", metavar="ADDRESS", help="The address to listen on. [default: 127.0.0.1]")
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    metavar="N",
    help="The port to listen on; 0 takes any. [default: the first free from 8050]",
)
@click.option("--no-browser", is_flag=True, help="Print the address without opening a browser.")
@settings_options(Description, Preparation, ReadingOptions, whole=True)
def serve(
    file: str | None, host: str | None, port: int | None, no_browser: bool, settings: Settings
) -> None:
    """Serve the dashboard, opened on a data file or a project file if one is given."""
    from app import create_app
    from services import serving
    from services.browser import open_in_a_browser
    from services.config import Config
    from services.links import link_path
    from services.sharing import MAX_UPLOAD_BYTES, receive

    config = Config().changed(host=host, port=port)
    if file is None and settings != Settings():
        raise InputError("These options apply to a file. Name one, as in: lagscope sales.csv")
    content = content_of(file, MAX_UPLOAD_BYTES) if file else None
    server = create_app(config).server

    with closing(server.extensions["workspace"]) as workspace, serving.listen(config) as listener:
        workspace.store.database.check()
        path = config.prefix
        if file and content is not None:
            path = link_path(receive(workspace, content, file, settings), config.prefix)
        del content
        link = serving.address(config, listener) + path
        click.echo(f"Lagscope is running at {link}")
        click.echo("Press Ctrl+C to stop it.", err=True)
        if config.on_loopback and not no_browser:
            open_in_a_browser(link)
        serving.serve(server, workspace, listener)


@click.command()
def worker() -> None:
    """Run a team server's searches, backtests, batches, and slow fits and downloads."""
    from components import slow_work
    from services.config import Config
    from services.jobs.broker import work

    work(Config(), slow_work.do)
