"""How a file is split into many series."""

from typing import Literal

from pydantic import Field

from analytics.settings.section import Section, Text


class BatchOptions(Section):
    """Without `by`, every numeric column is a series."""

    by: Text | None = Field(
        None, title="Series named by", description="The column that names each row's series."
    )
    rank: Literal["attention", "accuracy", "file"] = Field(
        "attention",
        title="Rank by",
        description="Problems first, the most predictable first, or the file's order.",
    )
    page: int = Field(1, ge=1, le=1000, title="Page", description="The page of the ranking.")
