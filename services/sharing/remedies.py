"""The buttons of a reader's caution that still work without the original file."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np
from pydantic import BaseModel, field_validator

from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.reading import Note, Reading, read
from analytics.reading.notes import alternatives
from analytics.settings import Settings
from analytics.settings.reading import ReadingOptions
from analytics.settings.section import Text
from services.library import LARGE_FILE_BYTES, Library
from services.sharing.parcel import Parcel

MAX_REMEDIES = 4
NEEDS_THE_FILE = " To read it another way, ask the sender for a project file."


class Remedy(BaseModel):
    """A caution's button. It comes from outside, so it may change only how the data are read."""

    label: Text
    changes: dict[str, bool | int | str | list[str]]

    @field_validator("changes")
    @classmethod
    def _of_the_reading(cls, changes: dict[str, object]) -> dict[str, object]:
        if any(name.removeprefix("+") not in ReadingOptions.model_fields for name in changes):
            raise ValueError("not a way of reading")
        return changes


def working(caution: Note, library: Library, sent: Settings, parcel: Parcel) -> Iterator[Remedy]:
    """Try each button on the parcel, and keep those that read there what they read in the file."""
    columns, others = sent.inputs.columns, alternatives(caution.actions)
    as_it_is = library.reading(sent, columns)
    is_small = library.dataset(sent.source.data).stored_bytes < LARGE_FILE_BYTES
    for action in caution.actions[:MAX_REMEDIES]:
        with suppress(InputError):
            there = read(parcel.content, parcel.settings.changed(action.changes).reading, columns)
            if action not in others:
                works = _alike(there, as_it_is)
            elif works := is_small and not _alike(there, as_it_is):
                works = _alike(there, library.reading(sent.changed(action.changes), columns))
            if works:
                yield Remedy.model_validate({"label": action.label, "changes": action.changes})


def as_note(text: str, remedies: list[Remedy]) -> Note:
    """A caution as it arrives. If no button reads the data another way, it says what would."""
    actions = tuple(Action(one.label, one.changes) for one in remedies)
    advice = "" if alternatives(actions) else NEEDS_THE_FILE
    return Note(text + advice, prominent=True, actions=actions)


def _alike(one: Reading, other: Reading) -> bool:
    a, b = one.series, other.series
    return (
        (one.period, a.step, a.timezone) == (other.period, b.step, b.timezone)
        and np.array_equal(a.values, b.values, equal_nan=True)
        and a.iso_times() == b.iso_times()
    )
