"""Which data is open, and where on the page the analyst is."""

from pydantic import Field

from analytics.settings.section import Section, Text


class Source(Section):
    """The data, which stays on the server."""

    data: Text | None = Field(
        None, title="Data", description="The id of an upload, or the name of an example."
    )


class Navigation(Section):
    """The analyst's place on the page, which changes no result."""

    tab: Text | None = Field(None, title="Tab", description="The view that is open.")
    guide: Text | None = Field(None, title="Guide", description="The guided example under way.")
    step: int = Field(1, ge=1, le=20, title="Step", description="The step of the guided example.")
