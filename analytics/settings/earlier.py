"""The analysis from which this one was kept."""

from pydantic import Field

from analytics.settings.section import Entry, Section


class Earlier(Section):
    """The earlier analysis's settings, written out so that no later change alters its forecast."""

    earlier: tuple[Entry, ...] = Field(
        (),
        max_length=400,
        title="Earlier analysis",
        description="SETTING=VALUE for each setting of the analysis that was kept, and its data.",
    )
