"""Carrying an analysis over to another file or sheet, and finding the one that suits a new file."""

from collections.abc import Iterator
from contextlib import closing, suppress
from dataclasses import dataclass, replace

from analytics.core.errors import InputError
from analytics.core.findings import Action, Changes
from analytics.reading.cells.words import fold
from analytics.settings import Params, Settings, names_in, stages
from analytics.settings.for_all import batch_settings, for_all, set_for_all
from analytics.settings.reading import ReadingOptions
from analytics.settings.sharing import Received
from analytics.update.carrying import carried, moved_on, what_is_kept
from analytics.update.headings import respelled
from analytics.update.revisions import Revisions, are_comparable, have_like_steps, revisions
from services.library import Library
from services.store import StoreError
from services.visits import is_only_a_batch, sound, work_in

# The most earlier analyses that are compared with a new file, which bounds the wait for an offer.
MOST_CONSIDERED = 30
MOST_READ = 4
"""How many other ways of reading the new file are tried, since each takes as long as an upload."""

_LAYOUT = {"sheet", "encoding", "delimiter", "header", "time_runs"}
_DATED = {"start", "end", "leave_out", "event", "future_values"}
_LEFT_BEHIND = dict.fromkeys(names_in(Received, "earlier", "guide", "step", "pasted"))
# The settings that point into a table, each with those that mean nothing without it.
_POINTERS = {name: (name,) for name in ("header", "column", "time", "where")} | {
    "regressor": ("regressor", "transfer", *stages.WITH_THE_REGRESSORS)
}


@dataclass(frozen=True)
class Offer:
    """An offer to carry the `old` analysis over. `settings` open the new file with it."""

    old: Settings
    question: str
    settings: Settings


def offer_for(
    library: Library, data: str, left: Params, owner: str, chosen: Params | None = None
) -> Offer | None:
    """Offer to carry one of the owner's analyses over to a new file, if any suits it.

    The first choice is the work on this same series whose data reach furthest. Failing that, it is
    the work that was just `left`, whatever its values; or this series with no work on it.
    If a series of the new file has been `chosen`, no other is offered.
    """
    if library.dataset(data).is_example:
        return None
    new = Settings.from_params({**(chosen or {}), "data": data})
    tried, ranked = {ReadingOptions(), new.reading}, []
    for old in _analyses(library, new, left, owner)[:MOST_CONSIDERED]:
        with suppress(InputError):
            if len(tried | {old.reading}) > MOST_READ + 1 or not _may_match(library, old, new):
                continue
            tried.add(old.reading)
            later = _opening(library, old, new)
            changes = _changes(library, old, later)
            if (grade := _grade(old, changes, left)) is not None:
                ranked.append(((grade, len(changes.new) - changes.known), old, later))
    for _, old, later in sorted(ranked, key=lambda one: one[0]):
        with suppress(InputError):
            if sound(library, old.to_params()):
                if later.inputs.columns:
                    library.analysis(later)  # Refuses a file that has dropped a regressor.
                return _offer(library, old, later)
    return None


def chosen_for(library: Library, new: Settings, old: Settings) -> Offer:
    """Carry the analysis that the user chose over to the open file.

    If the file lacks its series, it goes to the series that is open.
    """
    try:
        later = _opening(library, old, new)
    except StoreError:
        raise
    except InputError:
        later = replace(old, source=new.source, reading=new.reading)
    return _offer(library, old, later)


def misfits(library: Library, settings: Settings) -> Changes:
    """The change that clears whatever names a column or rows that the open sheet lacks."""
    cleared: dict[str, None] = {}
    while True:
        own = settings.changed(cleared)
        try:
            library.analysis(own)
        except InputError as error:
            if more := own.to_params().keys() & _POINTERS.get(error.setting or "", ()):
                cleared |= dict.fromkeys(more)
                continue
        return cleared


def _analyses(library: Library, new: Settings, left: Params, owner: str) -> list[Settings]:
    """List the owner's analyses of earlier files: work first, then by the newest file and visit."""
    arrived = library.dataset(new.source.data).created or 0

    def earlier() -> Iterator[tuple[tuple[bool, float], Settings]]:
        for params in (left, *(entry.params for entry in library.store.recents.of(owner))):
            with suppress(InputError):
                old = Settings.from_params(params)
                if (created := library.dataset(old.source.data).created or 0) < arrived:
                    yield (not _has_work(old), -created), old

    return [old for _, old in sorted(earlier(), key=lambda one: one[0])]


def _has_work(settings: Settings) -> bool:
    return bool(work_in(settings.to_params())) or settings.navigation.tab == "batch"


def _grade(old: Settings, changes: Revisions, left: Params) -> int | None:
    """How well an analysis suits the new file, from 0 for the best. None if it does not."""
    if not are_comparable(changes.old, changes.new):
        return None
    if not _has_work(old):
        return 2 if changes.is_the_same_series and not changes.is_unchanged else None
    if changes.is_the_same_series:
        return 0
    return 1 if old.source.data == left.get("data") else None


def _may_match(library: Library, old: Settings, new: Settings) -> bool:
    """Whether the new file may have the old series, and no other has been chosen in it.

    The file is not read again for this, so one whose layout needs options may always have it.
    """
    survey, chosen = library.survey(old), new.reading
    for name in ("sheet", "column"):
        if (given := new.value(name)) and fold(given) != fold(survey.guesses.get(name, "")):
            return False
    if not set(map(fold, chosen.where)) <= set(map(fold, old.reading.where)):
        return False
    if _LAYOUT & old.reading.model_dump(exclude_defaults=True).keys():
        return True
    columns = library.survey(new).columns
    return not set(map(fold, survey.value_columns)).isdisjoint(map(fold, columns))


def _opening(library: Library, old: Settings, new: Settings) -> Settings:
    """The old settings on the new file. They name their column if the reader would pick another."""
    later = replace(old, source=new.source)
    if is_only_a_batch(library, old):
        return later
    column = library.survey(old).guesses["column"]
    if fold(library.survey(later).guesses.get("column", "")) != fold(column):
        later = later.changed({"column": column})
    library.reading(later)
    return later


def _changes(library: Library, old: Settings, later: Settings) -> Revisions:
    """The revisions to the open series or, with none, to the batch's first."""
    if is_only_a_batch(library, old):
        old = _first_of_the_batch(library, old)
        later = replace(old, source=later.source)
    before, after = (library.reading(one).series for one in (old, later))
    if not have_like_steps(before, after):
        raise InputError(
            f"That analysis is of {before.extent}, and this series has other steps: "
            f"{after.extent}. Choose another, or change the frequency under Data."
        )
    return revisions(before, after)


def _offer(library: Library, old: Settings, later: Settings) -> Offer:
    changes, survey = _changes(library, old, later), library.survey(later)
    kept, settings = what_is_kept(old), respelled(later, survey).changed(_LEFT_BEHIND)
    if set_for_all(old).keys() & _DATED and old.batch.apart:
        first = _first_of_the_batch(library, old)
        shift = _changes(library, first, replace(first, source=later.source))
        moves = Action("", moved_on(library.analysis(first), shift))
        settings = settings.changed(for_all(moves, old).changes)
    every = "Keep the settings for all its series?"
    if is_only_a_batch(library, old):
        return Offer(old, every, settings.changed({"tab": "batch"}))
    # The old file is read under the new headings too, so that their coefficients have one name.
    settings = settings.changed(carried(library.analysis(respelled(old, survey)), changes))
    if old.navigation.tab == "batch" and (old.batch.for_all or not kept):
        return Offer(old, every, settings)
    question = f"Keep {kept}, and see what is new?" if kept else "See what is new since then?"
    return Offer(old, question, settings.changed({"tab": "data"}))


def _first_of_the_batch(library: Library, settings: Settings) -> Settings:
    with closing(library.each_series(batch_settings(settings))) as series:
        for _, own, error in series:
            if error is None:
                return own
    raise InputError("No series of the batch can be read.")
