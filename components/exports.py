"""The content of each download, whether a request makes it or a worker does."""

from collections.abc import Iterable

from analytics.core.effort import meter
from analytics.core.errors import InputError
from analytics.export.python import python_script
from analytics.export.r import r_script
from analytics.export.tables import TABLES, as_csv
from analytics.settings import Settings
from components.report import report
from services.library import Library
from services.tasks import UNKNOWN

SCRIPTS = {"python": python_script, "r": r_script}
_CELL_SECONDS = 2e-6  # The rough cost of writing one CSV cell, in nominal seconds.


def file_name(settings: Settings, library: Library) -> str:
    """What the data's file is called in exported commands."""
    dataset = library.dataset(settings.source.data)
    return f"{dataset.id}.csv" if dataset.is_example else dataset.name


def content(kind: str, settings: Settings, library: Library) -> Iterable[str]:
    """Give the file's text, in pieces."""
    analysis, file = library.analysis(settings), file_name(settings, library)
    if kind in TABLES:
        table = TABLES[kind](analysis)
        meter().expect(_CELL_SECONDS * len(table) * len(table[0][1]))
        return as_csv(table)
    if kind == "report":
        with library.opened(settings.source.data) as original:
            return [report(analysis, file, original)]
    if kind not in SCRIPTS:
        raise InputError(UNKNOWN)
    script = SCRIPTS[kind](analysis, file)
    if script.text is None:
        raise InputError(script.notes[0].text)
    return [script.text]


def export(kind: str, library: Library, settings: Settings) -> str:
    """Make the whole file in a worker, which can be stopped between its pieces."""
    pieces = []
    for piece in content(kind, settings, library):
        meter().spend(_CELL_SECONDS * piece.count(","))
        pieces.append(piece)
    return "".join(pieces)
