"""Opening the lab's simulation as data. It is stored like an upload, so its link lasts."""

from typing import Any

from dash import ClientsideFunction, Dash, Input, Output, dcc, html
from dash.exceptions import PreventUpdate

from analytics.core.errors import InputError
from analytics.lab.process import Process
from analytics.lab.simulation import simulation_of
from analytics.settings import Params, Settings
from services.links import settings_from_query
from services.web import current_owner
from services.workspace import Workspace


def store_simulation(settings: Settings, workspace: Workspace, owner: str | None) -> Params:
    """The parameters that open the simulation, with its periods and the lab as it was."""
    options = settings.lab
    process, series = Process.from_lab(options), simulation_of(options)
    content = "\n".join([series.name, *(f"{value:.10e}" for value in series.values)]).encode()
    periods = dict(zip(("period", "second_period"), process.periods or [1], strict=False))
    opened = Settings(lab=options).changed(periods)
    name = f"Simulation of {process.model}, seed {options.lab_seed}"
    return workspace.add(content, name, opened, owner)


class _Sending:
    def layout(self) -> list[Any]:
        return [
            html.Button("Send to Identify", id="lab-send", className="button primary"),
            dcc.Store(id="lab-to-send"),
            dcc.Store(id="lab-sent"),
        ]

    def register(self, app: Dash, workspace: Workspace) -> None:
        app.clientside_callback(
            ClientsideFunction("lagscope", "sendSimulation"),
            Output("lab-to-send", "data"),
            Input("lab-send", "n_clicks"),
            prevent_initial_call=True,
        )

        @app.callback(
            Output("lab-sent", "data"), Input("lab-to-send", "data"), prevent_initial_call=True
        )
        def send(request: Any) -> dict[str, Any]:
            if not isinstance(request, dict) or not isinstance(request.get("params"), dict):
                raise PreventUpdate
            try:
                settings = settings_from_query(request["params"])
                return {"params": store_simulation(settings, workspace, current_owner())}
            except InputError as error:
                return {"error": str(error)}

        app.clientside_callback(
            ClientsideFunction("lagscope", "openSimulation"),
            Input("lab-sent", "data"),
            prevent_initial_call=True,
        )


SENDING = _Sending()
