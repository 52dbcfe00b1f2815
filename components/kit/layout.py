"""Containers."""

import json
from collections.abc import Sequence
from typing import Any, Literal

from dash import html
from dash.development.base_component import Component

from analytics.settings import as_param

Children = Any
"""Whatever Dash takes as children: text, a component, None, or a list of these."""


def attributes(**values: Any) -> dict[str, Any]:
    """HTML attributes for a component: data_set becomes data-set, and None is left out."""
    return {
        name.replace("_", "-"): value if isinstance(value, str) else json.dumps(value)
        for name, value in values.items()
        if value is not None
    }


def flattened(children: Sequence[Children]) -> list[Children]:
    """Nested lists as the one list that Dash needs, without the Nones."""
    return [
        part
        for child in children
        for part in (flattened(child) if isinstance(child, list | tuple) else [child])
        if part is not None
    ]


def card(title: Children, *children: Children, tools: Children = None) -> html.Section:
    """A titled box. `tools` stand at the right of the title."""
    head = None
    if title is not None:
        head = html.Header([html.H2(title), html.Div(tools, className="tools")])
    return html.Section(flattened([head, *children]), className="card")


def columns(*children: Children, split: Literal["even", "wide", "aside"] = "even") -> html.Div:
    """Set children side by side where there is room.

    Of two, the first can be "wide" or the second an "aside".
    """
    parts = [html.Div(one, className="stack") for child in children if (one := flattened([child]))]
    return html.Div(parts, className=f"columns {split} of-{len(parts)}")


def row(*children: Children) -> html.Div:
    """Controls or buttons in a line that wraps."""
    return html.Div(flattened(children), className="row")


def expert(summary: str, *children: Children) -> html.Details:
    """A folded section for expert options. Panels inside do no work while it is closed."""
    body = html.Div(flattened(children), className="stack")
    return html.Details([html.Summary(summary), body], className="expert")


def empty(message: Children, *buttons: Children) -> html.Div:
    """A placeholder that says why there is nothing to show, and what would change that."""
    return html.Div([html.P(message), row(*buttons)], className="empty")


def shown_when(*children: Children, **settings: bool | str | Sequence[str]) -> html.Div:
    """Show children only while each setting has one of its values. True is any, False is none."""
    wanted = {
        name: values if isinstance(values, bool) else flattened([as_param(values)])
        for name, values in settings.items()
    }
    return html.Div(flattened(children), className="when", **attributes(data_when=wanted))


def as_json(children: Children) -> Children:
    """Turn components into the dictionaries that Dash sends.

    Left to itself, Dash meets the first component, and then inspects every number of every figure.
    """
    if isinstance(children, list | tuple):
        return [as_json(child) for child in children]
    if not isinstance(children, Component):
        return children
    described = children.to_plotly_json()
    if "children" in (props := described["props"]):
        props["children"] = as_json(props["children"])
    return described
