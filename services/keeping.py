"""Finding the analysis that a new file can take over."""

from collections.abc import Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from itertools import islice
from operator import itemgetter

from analytics.core.errors import InputError
from analytics.core.findings import Action, Changes
from analytics.settings import Params, Settings
from analytics.settings.for_all import batch_settings, for_all, set_for_all
from analytics.settings.reading import ReadingOptions
from analytics.update.carrying import carried, moved_on, what_is_kept
from analytics.update.revisions import Revisions, are_comparable, revisions
from services.library import Library
from services.store import Dataset

# The most earlier analyses that are compared with a new file, which bounds the wait for an offer.
MOST_CONSIDERED = 30
MOST_READ = 4
"""How many other ways of reading the new file are tried, since each takes as long as an upload."""

_LAYOUT = {"sheet", "encoding", "delimiter", "header", "time_runs"}
_DATED = {"start", "end", "leave_out", "event", "future_values"}
_PLACE = {"guide": None, "step": None}


@dataclass(frozen=True)
class Offer:
    """An offer to carry an earlier analysis over to a new file.

    `settings` open the new file with the analysis of the file called `name`.
    """

    name: str
    question: str
    settings: Settings


def offer_for(library: Library, data: str, left: Params, owner: str) -> Offer | None:
    """Offer to carry one of the owner's analyses over to a new file, if any suits it.

    The first choice is the latest that has these columns, this series and any settings. Failing
    that, it is the one that was just `left`, whatever its values; or one without settings.
    """
    new, lesser = library.dataset(data), []
    if new.is_example:
        return None
    tried = {ReadingOptions()}
    for old in islice(_analyses(library, new, left, owner), MOST_CONSIDERED):
        with suppress(InputError):
            if not _may_match(library, old, data) or len(tried | {old.reading}) > MOST_READ + 1:
                continue
            tried.add(old.reading)
            if (changes := _changes(library, old, data)) is None:
                continue
            has_work = bool(what_is_kept(old)) or old.navigation.tab == "batch"
            if has_work and changes.is_the_same_series:
                return _offer(library, old, data, changes)
            if has_work and old.source.data == left.get("data"):
                lesser.append((0, _offer(library, old, data, changes)))
            elif changes.is_the_same_series and not changes.is_unchanged:
                lesser.append((1, _offer(library, old, data, changes)))
    return min(lesser, key=itemgetter(0))[1] if lesser else None


def _analyses(library: Library, new: Dataset, left: Params, owner: str) -> Iterator[Settings]:
    """The settings just left and the owner's recent ones, if their data predate the new file."""
    for params in (left, *(entry.params for entry in library.store.recents.of(owner))):
        with suppress(InputError):
            settings = Settings.from_params(params)
            if (library.dataset(settings.source.data).created or 0) < (new.created or 0):
                yield settings


def _may_match(library: Library, old: Settings, data: str) -> bool:
    """Whether the new file may have the old one's columns, judged without reading it again.

    A file whose layout needs options cannot be judged so, and may always match.
    """
    if _LAYOUT & old.reading.model_dump(exclude_defaults=True).keys():
        return True
    plain = Settings.from_params({"data": data})
    return _has_all(library.survey(plain).columns, library.survey(old).columns)


def _has_all(columns: Sequence[str], wanted: Sequence[str]) -> bool:
    return bool(wanted) and set(columns) >= set(wanted)


def _changes(library: Library, old: Settings, data: str) -> Revisions | None:
    """The revisions to the open series or, with none, to the batch's first. None if no match."""
    columns = library.survey(old.changed({"data": data})).columns
    if not _has_all(columns, library.survey(old).columns):
        return None
    own = old if _is_readable(library, old) else _first_of_the_batch(library, old)
    before, later = library.reading(own).series, own.changed({"data": data})
    after = library.reading(later.changed(_column(library, later, before.name))).series
    return revisions(before, after) if are_comparable(before, after) else None


def _offer(library: Library, old: Settings, data: str, changes: Revisions) -> Offer:
    name, kept = library.dataset(old.source.data).name, what_is_kept(old)
    settings = old.changed({"data": data, "earlier": None, **_PLACE})
    if set_for_all(old).keys() & _DATED and old.batch.apart:
        first = _first_of_the_batch(library, old)
        series = (library.reading(one).series for one in (first, first.changed({"data": data})))
        moves = Action("", moved_on(library.analysis(first), revisions(*series)))
        settings = settings.changed(for_all(moves, old).changes)
    every = "Keep the settings for all its series?"
    if not _is_readable(library, old):
        return Offer(name, every, settings.changed({"tab": "batch"}))
    column = _column(library, settings, changes.old.name)
    settings = settings.changed({**carried(library.analysis(old), changes), **column})
    if old.navigation.tab == "batch" and (old.batch.for_all or not kept):
        return Offer(name, every, settings)
    question = f"Keep {kept}, and see what is new?" if kept else "See what is new since then?"
    return Offer(name, question, settings.changed({"tab": "data"}))


def _column(library: Library, settings: Settings, name: str) -> Changes:
    """Name the series' column, if a further column has made the reader pick another."""
    return {} if library.reading(settings).series.name == name else {"column": name}


def _is_readable(library: Library, settings: Settings) -> bool:
    """Whether the settings open one series. A batch of a panel need not, so that is no error."""
    try:
        library.reading(settings)
    except InputError:
        if settings.batch.apart or settings.navigation.tab == "batch":
            return False
        raise
    return True


def _first_of_the_batch(library: Library, settings: Settings) -> Settings:
    with closing(library.each_series(batch_settings(settings))) as series:
        for _, own, error in series:
            if error is None:
                return own
    raise InputError("No series of the batch can be read.")
