"""The models that are kept for comparison."""

from typing import Annotated

from pydantic import Field, StringConstraints

from analytics.settings.section import Section

# Every kept fit lengthens the link, and is fitted again for the comparison.
MAX_PINNED = 12
MAX_TRIED = 8
MAX_LENGTH = 16_000
"""The characters that the pinned fits may take in a link, and so may the recent ones."""

_Entry = Annotated[str, StringConstraints(max_length=MAX_LENGTH)]


class Comparison(Section):
    """The pinned and recent fits, each an entry such as "(0,1,1)(0,1,1)[12];transform=log"."""

    compare: tuple[_Entry, ...] = Field(
        (),
        max_length=MAX_PINNED,
        title="Pinned models",
        description="A model that stays in the comparison: MODEL;SETTING=VALUE;...",
    )
    tried: tuple[_Entry, ...] = Field(
        (),
        max_length=MAX_TRIED,
        title="Fitted models",
        description="A recently fitted model, written as for `compare`. The oldest drop out.",
    )
