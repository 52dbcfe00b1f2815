"""The state of the model lab."""

from pydantic import Field

from analytics.settings.section import Section, Text


class LabOptions(Section):
    """The lab's model is its own, so that exploring leaves the analysis alone."""

    lab_model: Text | None = Field(None, title="Model", description="The model to explore.")
