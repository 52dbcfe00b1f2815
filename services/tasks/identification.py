"""The tasks that fit many models to one series."""

from typing import Any

from analytics.comparison.table import ComparisonTable, compare
from analytics.core.progress import Progress
from analytics.search import bic_grid
from analytics.settings import Settings
from services.library import Library


def comparison(library: Library, settings: Settings, progress: Progress) -> ComparisonTable:
    return compare(settings, library.analysis, progress)


def suggestions(library: Library, settings: Settings, progress: Progress) -> dict[str, Any]:
    found = library.analysis(settings).search(progress)
    return {
        "candidates": [
            one.record() | {"changes": one.changes, "stationary": not one.fit.model.differences}
            for one in found.candidates
        ],
        "tried": found.tried,
        "notes": found.notes,
    }


def order_grid(library: Library, settings: Settings, progress: Progress) -> dict[str, Any]:
    analysis = library.analysis(settings)
    grid = bic_grid(
        analysis.prepared.series.values,
        analysis.model,
        regressors=analysis.regressors,
        progress=progress,
    )
    return {
        "models": [list(map(str, line)) for line in grid.models],
        "bic": grid.bic,
        "best": grid.best,
        "notes": [note.text for note in grid.notes],
    }
