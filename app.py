"""Lagscope's web application. `python app.py` serves it."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from dash import Dash

    from services.config import Config


def create_app(config: Config | None = None) -> Dash:
    """The dashboard, configured from the environment unless told. Its WSGI app is `.server`."""
    # Job workers import this module as they start, and need none of the page.
    from dash import Dash

    from components import libraries, page, shell, slow_work
    from services import web
    from services.config import Config
    from services.web.bundles import Bundle
    from services.workspace import Workspace

    config = config or Config()
    workspace = Workspace(config, slow_work.do)
    assets = Path(__file__).parent / "assets"
    styles, scripts = (Bundle.of(assets, suffix, config.prefix) for suffix in ("css", "js"))
    app = Dash(
        "lagscope",
        title="Lagscope",
        update_title="",
        assets_folder=str(assets),
        include_assets_files=False,
        external_scripts=libraries.chunk_addresses(config.prefix),
        url_base_pathname=config.prefix,
        index_string=page.document(config, styles.address, scripts.address),
        meta_tags=[{"name": "viewport", "content": "width=device-width, initial-scale=1"}],
        suppress_callback_exceptions=True,
        hooks={"layout_post": "Lagscope.fillControls"},
        compress=True,
        enable_mcp=False,
    )
    app.layout = shell.layout()
    shell.register(app, workspace)
    for bundle in (styles, scripts):
        bundle.install(app.server)
    web.install(app.server, workspace, app.csp_hashes)
    app.server.extensions["workspace"] = workspace
    return app


if __name__ == "__main__":
    from cli import main

    main(sys.argv[1:])
