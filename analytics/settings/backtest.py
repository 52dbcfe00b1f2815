"""Where a backtest forecasts from, and what it knows there."""

from typing import Literal

from pydantic import Field

from analytics.settings.section import Section, Text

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
    origins_from: Text | None = Field(
        None,
        title="First origin",
        description="The first date to forecast from, or a position from 1. Unless given, the "
        "origins are recent.",
    )
    origins_to: Text | None = Field(
        None,
        title="Last origin",
        description="The last date to forecast from, or a position from 1. A whole horizon must "
        "follow it.",
    )
    known_regressors: bool = Field(
        False,
        title="Regressors after an origin",
        description="Give a backtest the regressors' actual values, as for a calendar that is "
        "known in advance. Otherwise they are held at their last value, or forecast if so set.",
    )


class BacktestTools(Section):
    """What the backtest's view shows or offers, which changes no result."""

    another_model: Text | None = Field(
        None,
        title="Another model",
        description="A model to add to the backtest, with the open one's transform and inputs.",
    )
    measure: Measure = Field(
        "mae", title="Error measure", description="The error that is plotted for each step ahead."
    )
