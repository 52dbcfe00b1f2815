"""Drawing a slow panel in a worker."""

from plotly.io.json import to_json_plotly

from analytics.core.errors import InputError
from analytics.settings import Settings
from components.kit import DataPanel, Panel
from components.kit.layout import flattened
from components.shell import PARTS
from services.library import Library
from services.tasks import UNKNOWN

_PANELS = {part.name: part for part in PARTS if isinstance(part, Panel | DataPanel)}


def draw(name: str, library: Library, settings: Settings) -> bytes:
    """The task "draw:NAME", which gives the panel's components as JSON."""
    if name not in _PANELS:
        raise InputError(UNKNOWN)
    return to_json_plotly(flattened([_PANELS[name].draw(settings, library)])).encode()
