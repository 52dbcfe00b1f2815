"""The settings of a link or a project file, to be applied to other data."""

import os
import re
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from analytics.arima.notation import parse_model
from analytics.core.errors import InputError
from analytics.core.formatting import listed
from analytics.core.origin import origin
from analytics.forecasting.typed_values import Entry
from analytics.reading import Reading
from analytics.settings import Settings, stages
from analytics.settings.for_all import batch_settings, set_for_all, set_for_one
from analytics.settings.preparation import Differencing
from analytics.settings.reconciliation import implied_by, outdated_by
from services.library import pin_key
from services.links import settings_from_link
from services.project_mark import is_project
from services.sharing import MAX_UPLOAD_BYTES, portable, project
from services.sharing.parcel import Parcel

Source = str | os.PathLike[str]

_OF_THE_OLD_DATA = dict.fromkeys(("data", "earlier", "was", "guide", "step"))
_DATED = {
    "end": "The saved range ends at {}, so later values are not used. An empty end uses them all.",
    "future_values": "The saved future values are taken to start where this {origin} ends.",
}
_TIMED, _CLOCK = ("event", "start", "leave_out"), re.compile(r"[ T]\d\d?:\d\d")
_ON_THIS_CLOCK = (
    "The saved times of day are read on this {origin}'s clock. That is standard time once a file "
    "spans a change of clocks, so check any that were set on summer time."
)
_NEITHER = (
    "'{}' is neither a file nor a link with settings. Give a project file, or the whole link "
    "in quotes, since a shell cuts it at the first &."
)


class Saved(NamedTuple):
    """Saved settings, with `cautions` on their reuse, keyed by the setting that settles each."""

    settings: Settings
    cautions: dict[str, str]


def applied(
    source: Source, given: Mapping[str, Any], names: Collection[str] | None = None
) -> Saved:
    """Load saved settings, or only those in `names`, and override them with the ones `given`.

    The source is a link, a portable link, a file that holds either, or a project file. A link's
    server is never asked. None, or an empty list, gives nothing. An empty text restores a default.
    """
    saved, cautions = _read(source)
    saved, passed_over = _for_the_command(saved.changed(_OF_THE_OLD_DATA), names)
    given = {
        name: "" if value in (("",), [""]) else value
        for name, value in given.items()
        if value not in (None, (), [])
    }
    replaced = list(outdated_by(given))
    if given.get("regressor") == "":
        replaced += stages.WITH_THE_REGRESSORS
    kept = {
        name: value
        for name, value in saved.to_params().items()
        if name not in (*replaced, *given) and (names is None or name in names)
    }
    cautions = {name: text for name, text in cautions.items() if name not in given}
    cautions |= {
        name: text.format(kept[name], origin=origin())
        for name, text in _DATED.items()
        if name in kept and (name != "future_values" or _has_undated(kept[name]))
    }
    if timed := next((name for name in _TIMED if _CLOCK.search(str(kept.get(name)))), None):
        cautions.setdefault(timed, _ON_THIS_CLOCK.format(origin=origin()))
    return Saved(Settings.from_params(kept | given), cautions | passed_over)


def _has_undated(entries: Iterable[str]) -> bool:
    return not all(Entry.parse(entry).dates for entry in entries)


def _for_the_command(saved: Settings, names: Collection[str] | None) -> Saved:
    """Pick a batch's settings or one series', as the command needs. Only the page takes both."""
    if names is None or "for_all" in names:
        return Saved(_differenced_as_its_model(saved), {})
    of_all = set_for_all(saved) if saved.batch.apart else {}
    of_one = {k: v for k, v in set_for_one(saved).items() if k not in ("column", "where")}
    if "by" in names:
        settings, whose, taken, left = batch_settings(saved), "one series", of_all, of_one
    else:
        settings, whose, taken, left = _differenced_as_its_model(saved), "a batch", of_one, of_all
    unused = [name for name in left if left[name] != taken.get(name) and saved.batch.apart]
    text = f"The saved settings for {whose} are not used here: {listed(unused or [''])}."
    return Saved(settings, {"settings": text} if unused else {})


def _read(source: Source) -> Saved:
    content = _content(source)
    if is_project(content):
        return Saved(project.unpack(content).settings, {})
    # Mail programs break long links into lines, and put brackets round them.
    link = "".join(content.decode("utf-8-sig", "replace").split()).strip("<>")
    address, _, fragment = link.partition("#")
    if portable.is_fragment(fragment.encode()):
        return _of_portable(portable.unpack(fragment.encode()))
    query = address.partition("?")[2]
    # What a shell leaves of an unquoted link has its version and nothing else.
    if "=" not in query or (query.startswith("v=") and "&" not in query):
        raise InputError(_NEITHER.format(os.fspath(source)[:80]))
    return Saved(settings_from_link(f"?{query}"), {})


def _of_portable(parcel: Parcel) -> Saved:
    series = Reading.from_bytes(parcel.pins[pin_key(parcel.settings.reading)]).series
    caution = (
        f"A portable link does not say how its file was read. It had {series.extent}: "
        f"check that this {origin()} is read alike, or use a plain link or a project file."
    )
    return Saved(parcel.settings.changed({"column": parcel.column}), {"frequency": caution})


def _content(source: Source) -> bytes:
    text = os.fspath(source)
    if not os.path.exists(text):  # noqa: PTH110 - a link can be too long for Path.exists.
        return text.encode(errors="replace")
    try:
        with Path(text).open("rb") as stream:
            return stream.read(MAX_UPLOAD_BYTES)
    except OSError as error:
        raise InputError(f"Cannot open '{text}': {error.strerror}. Check the path.") from None


def _differenced_as_its_model(settings: Settings) -> Settings:
    """Take the differences from the model if a link is silent on them, as the page does."""
    text = settings.model.model
    if text is None or settings.differencing != Differencing():
        return settings
    with suppress(InputError):  # Whatever uses the model says what is wrong with it.
        model = parse_model(text, settings.preparation.period)
        periods = settings.preparation.period, settings.preparation.second_period
        implied = implied_by(model, *periods, held=settings.to_params())
        # A zero would tell the adviser to propose no difference.
        changes = {name: value for name, value in implied.items() if value}
        return settings.changed(changes)
    return settings
