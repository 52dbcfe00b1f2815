"""The frame of the page: header, sidebar, tabs, and a place for each view."""

from dash import ALL, ClientsideFunction, Dash, Input, dcc, html
from plotly.io.json import to_json_plotly

from components import (
    cautions,
    guides,
    header,
    next_step,
    reasoning,
    received,
    recent,
    recording,
    share,
    sidebar,
    welcome,
)
from components.kit import DataPanel, Panel, View
from components.kit.layout import Children, attributes, flattened
from components.kit.view import Part
from components.rehearsal import REHEARSAL
from components.views import GROUPS, VIEWS, assumptions
from services.workspace import Workspace

_FRAME: list[Part] = [
    *header.PARTS,
    *sidebar.PARTS,
    *share.PARTS,
    *recent.PARTS,
    *reasoning.PARTS,
    *received.PARTS,
    cautions.PANEL,
    guides.PANEL,
    next_step.PANEL,
    recording.PANEL,
    assumptions.PIN,
    REHEARSAL,
]
PARTS = [*_FRAME, *(part for view in VIEWS for part in view.parts)]
_EVERY_CONTROL = dict.fromkeys(("setting", "kind", "key", "at", "unset"), ALL)
DRAWN_BY_WORKERS = {part.name: part for part in PARTS if isinstance(part, Panel | DataPanel)}
"""The panels that a worker can draw when they are slow."""


def layout() -> html.Div:
    unknown_tab = "This link names a tab that does not exist, so Identify is shown in its place."
    main = [
        html.P(unknown_tab, id="unknown-tab", className="problem"),
        guides.layout(),
        header.notices(),
        next_step.layout(),  # It stays under the pointer when the next two come and go.
        reasoning.layout(),
        received.layout(),
        welcome.layout(),
        [_place(view) for view in VIEWS],
    ]
    return html.Div(
        [
            html.Button("Skip to the results", id="skip", className="button"),
            header.layout(),
            sidebar.layout(),
            _tabs(),
            html.Main(flattened(main), id="main", className="stack", tabIndex=-1),
            # Every mounted component slows every update, so a view waits here until it is opened.
            dcc.Store(id="layouts", data={view.name: _serialised(view) for view in VIEWS}),
            share.layout(),
            recent.layout(),
            recording.layout(),
            assumptions.pin_layout(),
        ],
        id="page",
    )


def register(app: Dash, workspace: Workspace) -> None:
    for part in PARTS:
        part.register(app, workspace)
    app.clientside_callback(ClientsideFunction("lagscope", "start"), Input("page", "id"))
    app.clientside_callback(
        ClientsideFunction("lagscope", "controlsChanged"), Input(_EVERY_CONTROL, "value")
    )


def _serialised(view: View) -> str:
    """Serialise a view's layout once, since Dash would do so again for each visitor."""
    return str(to_json_plotly(flattened([view.layout()])))


def _place(view: View) -> html.Section:
    return html.Section(
        id=f"view-{view.name}",
        className=f"stack view-{view.name}",
        **attributes(data_view=view.name, data_needs_data=view.needs_data, aria_label=view.title),
    )


def _tabs() -> html.Nav:
    """A row of groups with the reader's cautions, and under it the views of the open group."""
    groups: list[Children] = []
    members: list[Children] = []
    for title, views in GROUPS.items():
        names = " ".join(view.name for view in views)
        groups.append(_tab(title, views[0], data_tabs=names))
        if len(views) > 1:
            tabs = [_tab(view.title, view, data_tab=view.name) for view in views]
            members.append(html.Div(tabs, className="views", **attributes(data_tabs=names)))
    return html.Nav(
        [html.Div(groups, className="groups"), cautions.layout(), *members],
        id="tabs",
        **attributes(aria_label="Views"),
    )


def _tab(title: str, view: View, **marks: str) -> html.Button:
    changes = {"tab": view.name, **view.changes}
    return html.Button(title, type="button", **attributes(data_set=changes, **marks))
