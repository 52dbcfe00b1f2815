"""The tasks that fit many models to one series."""

from analytics.account.reasons import Reason, reasons_for
from analytics.advice.model_list import ModelList
from analytics.advice.models import model_for_order_tables
from analytics.advice.path import Advice, advise
from analytics.comparison.table import ComparisonTable, compare
from analytics.core.errors import InputError
from analytics.search import bic_grid
from analytics.search.grid import OrderGrid
from analytics.settings import Settings
from services.library import Library


def comparison(library: Library, settings: Settings) -> ComparisonTable:
    return compare(settings, library.analysis)


def advice(library: Library, settings: Settings) -> Advice | None:
    """Advise, or give None for settings that allow no analysis: the view says why."""
    try:
        return advise(library.analysis(settings))
    except InputError:
        return None


def reasons(library: Library, settings: Settings) -> tuple[Reason, ...]:
    """Give none for settings that allow no analysis: the view says why."""
    try:
        return reasons_for(library.analysis(settings))
    except InputError:
        return ()


def suggestions(library: Library, settings: Settings) -> ModelList:
    return ModelList.of(library.analysis(settings))


def order_grid(library: Library, settings: Settings) -> OrderGrid:
    analysis = library.analysis(settings)
    return bic_grid(
        analysis.prepared.series.values,
        model_for_order_tables(analysis),
        constant=settings.model.constant,
        regressors=analysis.regressors,
    )
