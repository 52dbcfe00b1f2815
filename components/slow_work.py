"""The page's work that a worker takes over from a slow request: drawing panels and making files."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from analytics.core.errors import InputError

if TYPE_CHECKING:
    from analytics.settings import Settings
    from services.library import Library


def do(task: str, library: Library, settings: Settings) -> Any:
    """Do the task "draw:NAME" or "export:KIND". A worker imports the page only at its first."""
    from components.exports import export

    family, _, subject = task.partition(":")
    return (_draw if family == "draw" else export)(subject, library, settings)


def _draw(name: str, library: Library, settings: Settings) -> Any:
    """Give a panel's components as values for JSON."""
    import orjson
    from plotly.io.json import to_json_plotly

    from components.kit.layout import flattened
    from components.shell import DRAWN_BY_WORKERS
    from services.tasks import UNKNOWN

    if name not in DRAWN_BY_WORKERS:
        raise InputError(UNKNOWN)
    return orjson.loads(to_json_plotly(flattened([DRAWN_BY_WORKERS[name].draw(settings, library)])))
