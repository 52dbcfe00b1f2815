"""A part of the page that the server draws from some of the settings."""

import logging
import traceback
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from dash import ClientsideFunction, Dash, Input, Output, dcc, html
from dash.exceptions import PreventUpdate

from analytics.analysis import Analysis
from analytics.core.effort import metered
from analytics.core.errors import InputError
from analytics.core.series import Series
from analytics.settings import Settings
from components.figures.series import zoomed_points
from components.kit.job_status import job_status
from components.kit.layout import Children, as_json, attributes, flattened
from components.kit.text import problem
from services.jobs.meters import Allowance, Slow
from services.library import Library
from services.links import settings_from_query
from services.tasks import kept_result
from services.web import current_owner
from services.workspace import Workspace

log = logging.getLogger("lagscope.page")

Zoomed = Callable[[Analysis], Series | tuple[Series, ...]]


@dataclass(frozen=True)
class SettingsPanel:
    """A panel that needs no series, drawn by `render(settings, workspace)`.

    assets/panels.js asks for it when it is in view and a setting in `needs` has changed, and dims
    it until the answer comes. Only those settings are sent, so the others have their defaults.
    A `patient` panel is asked for only once the others are drawn, so that it delays none of them.
    """

    name: str
    needs: Sequence[str]
    render: Callable[[Settings, Workspace], Children]
    patient: bool = False

    def layout(self) -> html.Div:
        return html.Div(
            id=f"panel-{self.name}",
            className="panel stack",
            **attributes(data_panel=self.name, data_needs=" ".join(self.needs), data_answered=""),
            **attributes(data_patient=self.patient or None),
        )

    def register(self, app: Dash, workspace: Workspace) -> None:
        """Add the callback. Its input names no component: assets/answers.js posts the request."""

        @app.callback(
            Output(f"panel-{self.name}", "children"),
            Output(f"panel-{self.name}", "data-answered"),
            Input(f"request-{self.name}", "data"),
            prevent_initial_call=True,
        )
        def answer(request: Any) -> tuple[Children, str]:
            params = _params(request)
            try:
                children = self._in_good_time(settings_from_query(params), workspace)
            except InputError as error:
                children = problem(error)
            except Exception as error:
                children = self._fault(error)
            return as_json(flattened([children])), str(request.get("serial"))[:20]

    @property
    def _task(self) -> str | None:
        """The task that draws the panel in a worker, if one can."""
        return None

    def _in_good_time(self, settings: Settings, workspace: Workspace) -> Children:
        """Draw the panel or, if that is slow, the status of the job that takes over."""
        if self._task and (kept := kept_result(workspace, self._task, settings)) is not None:
            return kept
        try:
            with metered(Allowance(workspace, self._task, settings)):
                return self.render(settings, workspace)
        except Slow as slow:
            job = workspace.jobs.watch(slow.task, slow.settings, current_owner())
            status = job_status(slow.task, slow.settings, job, "Try again", "", automatic=True)
            return html.Div(status, className="card waiting-card")

    def _fault(self, error: Exception) -> Children:
        # The message may quote the data, so only the kind of error and its place are logged.
        place = "".join(traceback.format_tb(error.__traceback__))
        log.error("Panel %s failed with %s\n%s", self.name, type(error).__name__, place)
        message = (
            "Lagscope failed to draw this, through a fault of its own. Your data and settings "
            "are safe. Try other settings; the server's log says where it failed."
        )
        return html.Div(problem(InputError(message)), className="fault")


@dataclass(frozen=True)
class DataPanel(SettingsPanel):
    """A panel that needs the stored data but no job or owner. If it is slow, a worker draws it."""

    render: Callable[[Settings, Library], Children]

    @property
    def _task(self) -> str:
        return f"draw:{self.name}"

    def draw(self, settings: Settings, library: Library) -> Children:
        return self.render(settings, library)


@dataclass(frozen=True)
class Panel:
    """A panel drawn by `render(analysis)`. As for a DataPanel, a worker draws it if it is slow.

    `fallback` draws what can still be shown under an error. `zoom` gives the series from which a
    thinned graph gets its detail back: one for each of its first traces.
    """

    name: str
    needs: Sequence[str]
    render: Callable[[Analysis], Children]
    fallback: Callable[[Analysis], Children] | None = None
    zoom: Zoomed | None = None
    patient: bool = False

    def layout(self) -> html.Div:
        if not self.zoom:
            return self._panel.layout()
        stores = [dcc.Store(id=f"{part}-{self.name}") for part in ("zoom", "detail")]
        return html.Div([self._panel.layout(), *stores], className="panel-frame")

    def register(self, app: Dash, workspace: Workspace) -> None:
        self._panel.register(app, workspace)
        if self.zoom:
            self._register_zoom(app, workspace, self.zoom)

    @property
    def _panel(self) -> DataPanel:
        return DataPanel(self.name, self.needs, self.draw, self.patient)

    def draw(self, settings: Settings, library: Library) -> Children:
        analysis = library.analysis(settings)
        try:
            return self.render(analysis)
        except InputError as error:
            with suppress(InputError):
                return [problem(error), self.fallback and self.fallback(analysis)]
            raise

    def _register_zoom(self, app: Dash, workspace: Workspace, series_of: Zoomed) -> None:
        @app.callback(
            Output(f"detail-{self.name}", "data"),
            Input(f"zoom-{self.name}", "data"),
            prevent_initial_call=True,
        )
        def detail(request: Any) -> dict[str, Any]:
            try:
                settings = settings_from_query(_params(request))
                with metered(Allowance(workspace, None, settings)):
                    series = series_of(workspace.analysis(settings))
                drawn = series if isinstance(series, tuple) else (series,)
                traces = [zoomed_points(one, request.get("range")) for one in drawn]
            except (TypeError, ValueError, OverflowError, Slow):
                raise PreventUpdate from None
            return {"serial": str(request.get("serial"))[:20], "traces": traces}

        app.clientside_callback(
            ClientsideFunction("lagscope", "showDetail"),
            Input(f"detail-{self.name}", "data"),
            prevent_initial_call=True,
        )


def _params(request: Any) -> dict[str, Any]:
    if not isinstance(request, dict) or not isinstance(request.get("params"), dict):
        raise PreventUpdate
    return request["params"]
