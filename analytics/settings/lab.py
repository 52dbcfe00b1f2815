"""The state of the model lab."""

from pydantic import Field

from analytics.settings.correlograms import MAX_LAGS
from analytics.settings.section import Section, Text

SHORTEST_SIMULATION, LONGEST_SIMULATION = 10, 1_000_000


class LabOptions(Section):
    """The lab's own model and simulation, so that exploring leaves the analysis alone."""

    lab_model: Text = Field(
        "(1,0,0)(1,0,0)[6]",
        title="Model",
        description="The model to explore, such as (1,0,1)(0,0,1)[12] or ar[1,6].",
    )
    lab_fix: tuple[Text, ...] = Field(
        (), max_length=100, title="Coefficients", description="A coefficient, as NAME=VALUE."
    )
    lab_lags: int | None = Field(
        None, ge=1, le=MAX_LAGS, title="Lags", description="The number of lags to show."
    )
    lab_length: int = Field(
        300,
        ge=SHORTEST_SIMULATION,
        le=LONGEST_SIMULATION,
        title="Length",
        description="The number of points to simulate.",
    )
    lab_seed: int = Field(
        1,
        ge=0,
        le=999_999_999,
        title="Seed",
        description="The same seed gives the same random numbers.",
    )
