"""How the series is cut, transformed and differenced."""

from typing import Literal

from pydantic import Field

from analytics.settings.section import Section, Text

TransformName = Literal["none", "log", "sqrt", "reciprocal", "boxcox"]
MAX_PERIOD = 366


class Preparation(Section):
    """What is done to the series before any differencing."""

    start: Text | None = Field(
        None, title="From", description="The first date to use, or a position from 1."
    )
    end: Text | None = Field(
        None, title="To", description="The last date to use, or a position from 1."
    )
    transform: TransformName | None = Field(
        None,
        title="Transform",
        description="Steadies the variance. None unless given, but an automatic forecast chooses.",
    )
    boxcox_lambda: float | None = Field(
        None, ge=-5, le=5, title="Lambda", description="The Box-Cox power; estimated unless given."
    )
    detrend: int | None = Field(
        None, ge=0, le=5, title="Trend", description="Remove a polynomial trend of this degree."
    )
    period: int | None = Field(
        None,
        ge=1,
        le=MAX_PERIOD,
        title="Period",
        description="Points in one season, or 1 for no season; proposed unless given.",
    )
    second_period: int | None = Field(
        None,
        ge=1,
        le=MAX_PERIOD,
        title="Second period",
        description="Points in a second, longer season, such as 168 for hourly data; 1 for none.",
    )


class Differencing(Section):
    """None means no differences, except in a search, which then chooses them by tests."""

    diff: int | None = Field(
        None, ge=0, le=3, title="Differences", description="The number of regular differences, d."
    )
    seasonal_diff: int | None = Field(
        None,
        ge=0,
        le=2,
        title="Seasonal differences",
        description="The number of seasonal differences, D.",
    )
    second_seasonal_diff: int | None = Field(
        None,
        ge=0,
        le=2,
        title="Differences at the second period",
        description="The number of seasonal differences at the second period.",
    )
