"""The tasks that fit many models to one series."""

from typing import Any

from analytics.comparison.table import ComparisonTable, compare
from analytics.core.progress import Progress
from analytics.search import bic_grid
from analytics.settings import Settings
from services.workspace import Workspace


def comparison(workspace: Workspace, settings: Settings, progress: Progress) -> ComparisonTable:
    return compare(settings, workspace.analysis, progress)


def suggestions(workspace: Workspace, settings: Settings, progress: Progress) -> dict[str, Any]:
    found = workspace.analysis(settings).search(progress)
    return {
        "candidates": [
            one.record() | {"changes": one.changes, "stationary": not one.fit.model.differences}
            for one in found.candidates
        ],
        "tried": found.tried,
        "notes": found.notes,
    }


def order_grid(workspace: Workspace, settings: Settings, progress: Progress) -> dict[str, Any]:
    analysis = workspace.analysis(settings)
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
