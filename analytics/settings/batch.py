"""How a file is split into many series, and what is set for them all."""

from typing import Literal

from pydantic import Field

from analytics.settings.section import Entry, Section, Text


class BatchOptions(Section):
    """How a batch is split into series, ranked and set up.

    Without `by`, every numeric column is a series. `for_all.py` reads the last two.
    """

    by: Text | None = Field(
        None, title="Series named by", description="The column that names each row's series."
    )
    rank: Literal["attention", "accuracy", "file"] = Field(
        "attention",
        title="Rank by",
        description="Problems first, the most predictable first, or the file's order.",
    )
    page: int = Field(1, ge=1, le=1000, title="Page", description="The page of the ranking.")
    for_all: tuple[Entry, ...] = Field(
        (),
        max_length=400,
        title="For every series",
        description="SETTING=VALUE applies to every series of a batch.",
    )
    apart: bool = Field(
        False,
        title="Keep the batch apart",
        description="The open series' settings do not apply to the batch.",
    )
