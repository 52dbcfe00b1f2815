"""The models that are kept for comparison."""

from pydantic import Field

from analytics.settings.section import Section, Text

# Every kept fit lengthens the link, and is fitted again for the comparison.
MAX_PINNED = 12
MAX_TRIED = 8


class Comparison(Section):
    """The pinned and recent fits, each an entry such as "(0,1,1)(0,1,1)[12];transform=log"."""

    compare: tuple[Text, ...] = Field(
        (),
        max_length=MAX_PINNED,
        title="Pinned models",
        description="A model that stays in the comparison: MODEL;SETTING=VALUE;...",
    )
    tried: tuple[Text, ...] = Field(
        (),
        max_length=MAX_TRIED,
        title="Fitted models",
        description="A recently fitted model, written as for `compare`. The oldest drop out.",
    )
