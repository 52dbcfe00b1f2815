"""Overrides for the guesses made in reading a file."""

from pydantic import Field

from analytics.settings.section import Section, Text


class ReadingOptions(Section):
    """None leaves the choice to the reader."""

    column: Text | None = Field(
        None, title="Value column", description="The column of values: a name, or a number from 1."
    )
    time: Text | None = Field(
        None, title="Time column", description="The column of times: a name, a number, or 'none'."
    )
    where: tuple[Text, ...] = Field(
        (), max_length=20, title="Rows", description="Keep only the rows with KEY=VALUE."
    )
