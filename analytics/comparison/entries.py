"""A fit written as one line of a link: its model, then whatever else it depends on.

The data and the way they are read are left out, so an entry applies to the series that is open.
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from urllib.parse import quote_plus, unquote

from analytics.analysis import Analysis
from analytics.arima.notation import parse_model
from analytics.core.errors import InputError
from analytics.core.findings import Action, Changes
from analytics.preparation.prepare import proposed_period
from analytics.settings import Params, Settings, as_entries, is_repeatable, names_in, stages
from analytics.settings.comparison import MAX_LENGTH, MAX_PINNED, MAX_TRIED
from analytics.settings.inputs import DECLINED, HOLIDAY_FORM
from analytics.settings.preparation import Differencing

DESCRIBED = tuple(name for name in stages.FIT if name not in stages.READING)


def entry_for(settings: Settings, proposed: int | None = None) -> str:
    """The entry that describes the fit under these settings, for data with a `proposed` period."""
    params = settings.to_params()
    period = settings.preparation.period or proposed
    if period == proposed:
        params.pop("period", None)
    # A model that cannot be read here may lean on the data's period, and is kept as it was typed.
    head = str(params.pop("model", "")).replace(";", "")
    with suppress(InputError):
        model = parse_model(head, period)
        head = str(model)
        # The model carries its differences, and a default that is spelled out changes nothing.
        for name in names_in(Differencing):
            params.pop(name, None)
        if settings.model.constant == (not model.differences):
            del params["constant"]
    if settings.preparation.transform == "none":
        del params["transform"]
    # A transfer function brings its column in, whether or not that is listed too.
    if settings.inputs.transfer:
        params["regressor"] = list(settings.inputs.columns)
    if settings.inputs.calendar == (DECLINED,):
        del params["calendar"]
    params["recurring"] = list(settings.inputs.rules)
    for name in ("holidays", *HOLIDAY_FORM):
        if not settings.inputs.place or params.get(name) in ("0", "each", "holiday"):
            params.pop(name, None)
    if settings.preparation.transform != "boxcox":
        params.pop("boxcox_lambda", None)
    described = as_entries({name: params[name] for name in DESCRIBED if params.get(name)})
    parts = [part.replace("%", "%25").replace(";", "%3B") for part in described]
    return ";".join([head, *parts]) or "(0,0,0)"


def changes_for(entry: str) -> Changes:
    """The settings that an entry gives, with None for all that it leaves at their defaults."""
    model, *parts = entry.split(";")
    params: Params = {"model": model}
    for part in parts:
        name, _, value = part.partition("=")
        if name not in DESCRIBED:
            raise InputError(
                f"'{name[:40]}' is not a setting of a fit, so this entry is damaged. Remove it.",
                "compare",
            )
        value = unquote(value)
        params[name] = [*params.get(name, []), value] if is_repeatable(name) else value
    return {name: params.get(name) or None for name in DESCRIBED}


def settings_for(entry: str, settings: Settings) -> Settings:
    """These settings, with the fit that an entry describes."""
    return settings.changed(changes_for(entry))


def entry_of(analysis: Analysis) -> str:
    """The entry for an analysis's fit, spelled as in the comparison if it is there already."""
    settings, proposed = analysis.settings, proposed_period(analysis.reading)[0]
    own = entry_for(settings, proposed)
    for entry in settings.comparison.compare + settings.comparison.tried:
        with suppress(InputError):
            listed = entry_for(settings_for(entry, Settings()), proposed)
            if set(listed.split(";")) == set(own.split(";")):
                return entry
    return own


def pin_action(settings: Settings, entry: str) -> Action | None:
    """Make the action that pins or unpins an entry, or None if no more can be pinned."""
    pinned = settings.comparison.compare
    if entry in pinned:
        rest = [other for other in pinned if other != entry]
        return Action("Unpin", {"compare": rest, "tried": with_latest(settings, [entry])})
    if len(pinned) == MAX_PINNED or not link_holds([*pinned, entry]):
        return None
    tried = [other for other in settings.comparison.tried if other != entry]
    return Action("Pin", {"compare": [*pinned, entry], "tried": tried})


def recorded(analysis: Analysis) -> Changes:
    """The change that adds the current fit to those tried; empty if it is there already."""
    settings = analysis.settings
    if settings.model.model is None:
        return {}
    entry = entry_of(analysis)
    if entry in settings.comparison.compare + settings.comparison.tried or not link_holds([entry]):
        return {}
    return {"tried": with_latest(settings, [entry])}


def with_latest(settings: Settings, entries: Sequence[str]) -> list[str]:
    """The recent fits with these at their end, less the oldest for which there is no room."""
    older = [other for other in settings.comparison.tried if other not in entries]
    tried = [*older, *entries][-MAX_TRIED:]
    while not link_holds(tried):
        del tried[0]
    return tried


def link_holds(entries: Iterable[str]) -> bool:
    """Whether a link has room for these as its pinned fits, or as its recent ones."""
    return sum(len(quote_plus(entry, safe="(),:")) for entry in entries) <= MAX_LENGTH
