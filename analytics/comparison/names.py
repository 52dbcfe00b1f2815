"""Short names for fits, which say what sets each apart from the others."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from analytics.arima.notation import parse_model
from analytics.comparison.entries import settings_for
from analytics.comparison.traits import Labeller, Trait, traits_of
from analytics.core.errors import InputError
from analytics.core.formatting import counted, listed
from analytics.heading import label_for
from analytics.settings import Settings

# A name lists this many traits of one kind, such as events, and counts any more.
_MOST_LISTED = 2


class Names(NamedTuple):
    """A different name for each entry, and in words what they all have in `common`, or else ""."""

    of: dict[str, str]
    common: str


def in_words(settings: Settings) -> str:
    """Describe a fit briefly, as in "(0,1,1) with drift, on logs, with 3 events".

    It needs no data, so whatever cannot be understood without them stays as it was typed.
    """
    orders, traits = _described(settings, partial(label_for, settings))
    return f"{orders} {_phrase(traits, most=1)}".strip()


def entry_names(entries: Iterable[str], label: Labeller = lambda _: None) -> Names:
    """Name each entry by its orders and what the others lack. Any still alike are numbered."""
    entries, fits = list(dict.fromkeys(entries)), {}
    for entry in entries:
        with suppress(InputError):
            fits[entry] = _described(settings_for(entry, Settings()), label)
    common = _shared([traits for _, traits in fits.values()]) if len(fits) > 1 else []
    own = {key: [x for x in traits if x not in common] for key, (_, traits) in fits.items()}
    phrases = _told_apart(own, {trait.kind for trait in common})
    names, uses = {}, Counter[str]()
    for entry in entries:
        if entry in fits:
            name = f"{fits[entry][0] or 'No AR or MA terms,'} {phrases[entry]}".strip(", ")
        else:
            name = f"{entry.partition(';')[0][:60] or 'A model'} with a damaged setting"
        uses[name] += 1
        names[entry] = name if uses[name] == 1 else f"{name} (no. {uses[name]})"
    return Names(names, _phrase(common, _MOST_LISTED))


def as_subject(name: str) -> str:
    """Make a name the subject of a sentence, by closing its last phrase with a comma."""
    return f"{name}," if ", " in name else name


def _described(settings: Settings, label: Labeller) -> tuple[str, list[Trait]]:
    text, model = settings.model.model or "", None
    with suppress(InputError):
        model = parse_model(text, settings.preparation.period)
    return str(model or text), list(dict.fromkeys(traits_of(settings, model, label)))


def _shared(lists: Sequence[list[Trait]]) -> list[Trait]:
    return [trait for trait in lists[0] if all(trait in other for other in lists)]


def _told_apart(own: dict[str, list[Trait]], common_kinds: Collection[str]) -> dict[str, str]:
    """Word each fit's own traits briefly, but in full where that alone shows a difference."""
    brief = {key: _phrase(traits, _MOST_LISTED) for key, traits in own.items()}
    phrases = {}
    for key, traits in own.items():
        alike = _shared([own[other] for other in own if brief[other] == brief[key]])
        in_full = [x for x in traits if x not in alike or (x.is_cut and x.kind in common_kinds)]
        phrases[key] = _phrase(traits, _MOST_LISTED, in_full, common_kinds)
    return phrases


def _phrase(
    traits: Sequence[Trait], most: int, in_full: Sequence[Trait] = (), known: Collection[str] = ()
) -> str:
    """Join traits, counting any kind that has over `most`. Of a `known` kind they are "more"."""
    clauses: dict[str, list[str]] = {}
    for lead, kind in dict.fromkeys((trait.lead, trait.kind) for trait in traits):
        members = [trait for trait in traits if trait.kind == kind]
        spelled = [trait for trait in members if trait in in_full][:most]
        rest = list(dict.fromkeys(trait.in_brief for trait in members if trait not in spelled))
        if len(spelled) + len(rest) > most and len(rest) > 1:
            rest = [counted(len(rest), f"more {kind}" if spelled or kind in known else kind)]
        clauses.setdefault(lead or kind, []).extend([*(trait.words for trait in spelled), *rest])
    leads = {trait.lead for trait in traits}
    return ", ".join(
        f"{key} {listed(words)}" if key in leads else listed(words)
        for key, words in clauses.items()
    )
