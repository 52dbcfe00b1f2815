"""A tab of the page."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Protocol

from dash import Dash

from analytics.core.findings import Changes
from components.kit.layout import Children
from services.workspace import Workspace


class Part(Protocol):
    """Anything with callbacks, such as a panel."""

    def register(self, app: Dash, workspace: Workspace) -> None: ...


@dataclass(frozen=True)
class View:
    """One tab's content. `name` is the value of `tab` in a link.

    `parts` are the panels that `layout` places. A view that does not need data is shown without
    any, and without the sidebar. Its tab makes the `changes` as it opens it.
    """

    name: str
    title: str
    layout: Callable[[], Children]
    parts: Sequence[Part] = ()
    needs_data: bool = True
    changes: Changes = field(default_factory=dict)
