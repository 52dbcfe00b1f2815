"""Noting a browser's analyses under Recent without losing any, and telling them apart."""

import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NoReturn

from analytics.core.effort import Meter, abandon, metered
from analytics.core.errors import InputError
from analytics.forecasting.batch import check_model
from analytics.settings import Params, Settings, names_in, stages
from analytics.settings.for_all import batch_settings
from analytics.settings.reading import SERIES_CHOICE
from analytics.settings.sharing import Description
from services.library import Library
from services.store import StoreError
from services.store.recents import Recent

MOST_OF_ONE_FILE = 10
"""The unnamed entries of one file, so that a stroll through a batch pushes no other file out."""

_KINDS_OF_WORK = {
    "model": {"model"},
    "words": set(names_in(Description)),
    "batch": {"for_all", "by"},
    "settings": {*stages.FORECAST, "compare"} - set(SERIES_CHOICE),
}


def note_visit(library: Library, owner: str, trail: Sequence[Params]) -> None:
    """Note the last of these settings that has no mistake in it.

    It replaces an entry of its series only if it has each kind of work that the entry has.
    So a model gives way only to a model, and a title only to a title.
    """
    settings = next(filter(None, (sound(library, params) for params in reversed(trail))), None)
    if settings is None:
        return
    params = settings.to_params()
    series, work, recents = _series(library, params), work_in(params), library.store.recents
    of_the_file = [e for e in recents.of(owner) if e.data == params["data"] and not e.title]
    of_the_series = [entry for entry in of_the_file if _series(library, entry.params) == series]
    if not work and any(work_in(entry.params) for entry in of_the_series):
        return
    outdone = [entry for entry in of_the_series if work_in(entry.params) <= work]
    rest = sorted((e for e in of_the_file if e not in outdone), key=_worth, reverse=True)
    dropped = [entry.key for entry in (*outdone, *rest[MOST_OF_ONE_FILE - 1 :])]
    recents.visit(owner, params, (*series, *sorted(work)), dropped)


def work_in(params: Params) -> set[str]:
    """The kinds of work that settings hold. To choose a series or a tab is none."""
    return {kind for kind, names in _KINDS_OF_WORK.items() if names & params.keys()}


def _worth(entry: Recent) -> tuple[int, float]:
    return len(work_in(entry.params)), entry.updated


def _series(library: Library, params: Params) -> tuple[str, ...]:
    """Identify a series within its file, however the settings spell it."""
    outline = library.outline(params)
    return (outline.name, outline.frequency) if outline else ()


def sound(library: Library, params: Params) -> Settings | None:
    """The settings, if their model could be fitted or their batch begun. Nothing is fitted."""
    try:
        settings = Settings.from_params(params)
        if is_only_a_batch(library, settings):
            check_model(batch_settings(settings))
            return settings
        with suppress(_WorkBegins), metered(_NoWork()):
            _ = library.analysis(settings).fit
    except StoreError:
        raise
    except InputError:
        return None
    return settings


def is_only_a_batch(library: Library, settings: Settings) -> bool:
    """Whether the settings open a panel's batch and none of its series. Other faults are raised."""
    library.dataset(settings.source.data)
    try:
        library.reading(settings)
    except InputError:
        chosen = settings.reading.column or settings.reading.where
        if settings.navigation.tab == "batch" or (settings.batch.apart and not chosen):
            return True
        raise
    return False


class _WorkBegins(Exception):
    """A fit has passed its checks."""


class _NoWork(Meter):
    """Stops a computation as soon as it would cost anything."""

    def expect(self, seconds: float) -> NoReturn:
        abandon(_WorkBegins())

    spend = expect


def particulars(library: Library, params: Params) -> Iterator[str]:
    """Yield the series and the span by which an analyst knows these settings from others."""
    if outline := library.outline(params):
        yield from (outline.name, outline.extent)
    elif params.get("apart") or params.get("tab") == "batch":
        yield "All its series"


def dated(moment: float) -> str:
    """A moment on the server's clock, as in "2 Jan 2027, 16:54 UTC"."""
    return time.strftime("%d %b %Y, %H:%M %Z", time.localtime(moment)).lstrip("0")
