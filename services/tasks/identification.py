"""The tasks that fit many models to one series."""

from typing import Any

from analytics.advice.models import model_for_order_tables, suggestions_for
from analytics.advice.path import advise
from analytics.arima.presentation import describe
from analytics.comparison.table import ComparisonTable, compare
from analytics.core.errors import InputError
from analytics.search import bic_grid
from analytics.settings import Settings
from services.library import Library


def comparison(library: Library, settings: Settings) -> ComparisonTable:
    return compare(settings, library.analysis)


def advice(library: Library, settings: Settings) -> dict[str, Any] | None:
    """None for settings that allow no analysis: the view says why."""
    try:
        found = advise(library.analysis(settings))
    except InputError:
        return None
    return {
        "steps": found.steps,
        "changes": found.changes,
        "outcome": found.outcome,
        "grade": found.verdict.grade,
        "conclusion": found.conclusion,
        "remaining": found.remaining,
        "calendar": found.calendar,
    }


def suggestions(library: Library, settings: Settings) -> dict[str, Any]:
    found = suggestions_for(library.analysis(settings))
    return {
        "candidates": [
            one.record()
            | {"changes": one.changes, "description": describe(one.fit.model, one.fit.constant)}
            | {"chosen": one is found.chosen}
            for one in found.candidates
        ],
        "tried": found.tried,
        "notes": found.notes,
    }


def order_grid(library: Library, settings: Settings) -> dict[str, Any]:
    analysis = library.analysis(settings)
    grid = bic_grid(
        analysis.prepared.series.values,
        model_for_order_tables(analysis),
        constant=settings.model.constant,
        regressors=analysis.regressors,
    )
    return {
        "models": [list(map(str, line)) for line in grid.models],
        "bic": grid.bic,
        "best": grid.best,
        "notes": [note.text for note in grid.notes],
    }
