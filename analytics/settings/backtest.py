"""Where a backtest forecasts from, and what it knows there."""

from typing import Literal

from pydantic import Field

from analytics.settings.section import Section

Measure = Literal["mae", "rmse", "mase", "mape"]


class BacktestOptions(Section):
    """Where a backtest forecasts from, and what it knows there."""

    origins: int = Field(
        20,
        ge=2,
        le=100,
        title="Origins",
        description="How many past dates to forecast from, at most.",
    )
    known_regressors: bool = Field(
        False,
        title="Regressors after an origin",
        description="Give a backtest the regressors' actual values, as for a calendar that is "
        "known in advance. Otherwise they are held at their last value, or forecast if so set.",
    )
    measure: Measure = Field(
        "mae", title="Error measure", description="The error that is plotted for each step ahead."
    )
