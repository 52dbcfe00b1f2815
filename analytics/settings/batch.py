"""How a file is split into many series."""

from pydantic import Field

from analytics.settings.section import Section, Text


class BatchOptions(Section):
    """Without `by`, every numeric column is a series."""

    by: Text | None = Field(
        None, title="Series named by", description="The column that names each row's series."
    )
