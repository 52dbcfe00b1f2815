"""What an upload sets off, done once on an example while the first screen is read.

Both the server and the browser are slow the first time: they load and compile as they go.
"""

from functools import cache

from dash import Dash
from flask import Response
from plotly.io.json import to_json_plotly

from analytics.analysis import Analysis
from analytics.reading import Reading, read
from analytics.settings import Settings
from components import sidebar
from components.figures.base import CONFIG
from components.views import identify
from services.examples import EXAMPLES
from services.workspace import Workspace


@cache
def _rehearse() -> str:
    """The opening view's figures as JSON, for assets/plotting.js to draw out of sight."""
    settings = Settings()
    reading = read(EXAMPLES["airline"].content(), settings.reading)
    analysis = Analysis(Reading.from_bytes(reading.to_bytes()), settings)
    for panel in (sidebar.PERIOD, sidebar.LAG_VIEW, identify.PANEL, identify.INTERPRETATION):
        panel.render(analysis)
    figures = identify.working_figure(analysis), identify.correlograms_figure(analysis)
    return str(to_json_plotly([{**figure, "config": CONFIG} for figure in figures]))


class _Rehearsal:
    def register(self, app: Dash, workspace: Workspace) -> None:
        @app.server.get(f"{workspace.config.prefix}_rehearsal")
        def rehearsal() -> Response:
            return Response(_rehearse(), mimetype="application/json")


REHEARSAL = _Rehearsal()
