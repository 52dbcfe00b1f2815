"""A file's series, each as a job of its own, so that the workers share them."""

from typing import Any

from analytics.core.progress import Progress
from analytics.forecasting.batch import summarise
from analytics.settings import Settings
from services.library import Library
from services.tasks import Split


def split(library: Library, settings: Settings, progress: Progress) -> Split:
    parts = []
    for part in library.each_series(settings):
        progress(0, 0)
        parts.append(part)
    return Split("batch-series", parts)


def one_series(library: Library, settings: Settings, progress: Progress) -> dict[str, Any]:
    return summarise(library.analysis(settings), progress)
