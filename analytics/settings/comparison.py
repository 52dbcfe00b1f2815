"""The models that are kept for comparison."""

from pydantic import Field

from analytics.settings.section import Section, Text


class Comparison(Section):
    """Each entry describes one fitted model."""

    compare: tuple[Text, ...] = Field(
        (), max_length=12, title="Compared models", description="A model to compare."
    )
