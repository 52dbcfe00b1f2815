"""What an analysis says to a colleague. None of it changes a result."""

import re
from typing import Annotated

from pydantic import Field, StringConstraints, field_validator

from analytics.settings.section import Entry, Section

# Each of these lengthens the link. A title and a note at their limits fit the report's first page.
MAX_TITLE = 120
MAX_NOTE = 1000
MAX_LABEL = 60
MAX_LABELS = 80  # One for each event and span that a model can have.

# Characters that a terminal would obey, or that reverse the text about them.
_UNPRINTABLE = re.compile(r"[\x00-\x08\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def _one_line(text: str) -> str:
    return " ".join(_UNPRINTABLE.sub("", text).split())


class Description(Section):
    """The analyst's own words, which are plain text wherever they are shown."""

    title: Annotated[str, StringConstraints(max_length=MAX_TITLE)] | None = Field(
        None, title="Title", description=f"What this analysis is, in up to {MAX_TITLE} characters."
    )
    note: Annotated[str, StringConstraints(max_length=MAX_NOTE)] | None = Field(
        None,
        title="Note",
        description=f"What a reader should know, in up to {MAX_NOTE:,} characters.",
    )
    label: tuple[Annotated[str, StringConstraints(max_length=600)], ...] = Field(
        (),
        max_length=MAX_LABELS,
        title="Names",
        description=f"KEY=TEXT names the event or span KEY in up to {MAX_LABEL} characters, as in "
        "2020-03..2021-06=Lockdown.",
    )

    @field_validator("title")
    @classmethod
    def _plain_title(cls, text: str | None) -> str | None:
        return _one_line(text or "") or None

    @field_validator("note")
    @classmethod
    def _plain_note(cls, text: str | None) -> str | None:
        return "\n".join(map(_one_line, (text or "").splitlines())).strip() or None

    @field_validator("label")
    @classmethod
    def _plain_labels(cls, entries: tuple[str, ...]) -> tuple[str, ...]:
        for entry in entries:
            key, _, text = map(_one_line, entry.partition("="))
            if not key or not text:
                raise ValueError(
                    "write an event or a span, =, and its name, as in shift:1983-02=Law"
                )
            if len(text) > MAX_LABEL:
                raise ValueError(f"a name has {MAX_LABEL} characters at most, so shorten it")
        return tuple(map(_one_line, entries))

    @property
    def names(self) -> dict[str, str]:
        """Each name, by its event or span as that was written. The last for a key holds."""
        pairs = (entry.partition("=") for entry in self.label)
        return {key.strip(): text.strip() for key, _, text in pairs}


class Received(Section):
    """How an analysis stood when it came by a link, where it has been changed since."""

    was: tuple[Entry, ...] = Field(
        (),
        max_length=400,
        title="As received",
        description="SETTING=VALUE for each changed setting, with no value if it was not set.",
    )
