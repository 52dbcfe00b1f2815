"""How far and how a model forecasts."""

from pydantic import Field

from analytics.settings.section import Section


class ForecastOptions(Section):
    """None leaves the choice to the period."""

    horizon: int | None = Field(
        None, ge=1, le=2000, title="Horizon", description="The number of steps to forecast."
    )
