"""What the series is regressed on."""

from pydantic import Field

from analytics.settings.section import Section, Text


class InputOptions(Section):
    """The regression part of a model."""

    regressor: tuple[Text, ...] = Field(
        (), max_length=20, title="Regressors", description="A column to use as a regressor."
    )
