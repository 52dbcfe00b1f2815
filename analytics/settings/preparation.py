"""How the series is cut, transformed and differenced."""

from typing import Literal

from pydantic import Field

from analytics.settings.section import Section, Text

TransformName = Literal["none", "log", "sqrt", "reciprocal", "boxcox", "logit"]
MAX_PERIOD = 366  # A leap year of days. Longer cycles take Fourier terms.
MAX_SPANS = 40


class Preparation(Section):
    """What is done to the series before any differencing."""

    start: Text | None = Field(
        None, title="From", description="The first date to use, or a position from 1."
    )
    end: Text | None = Field(
        None, title="To", description="The last date to use, or a position from 1."
    )
    leave_out: tuple[Text, ...] = Field(
        (),
        max_length=MAX_SPANS,
        title="Leave out",
        description="FROM..TO, or one date: values that count as missing, and are still drawn.",
    )
    transform: TransformName | None = Field(
        None,
        title="Transform",
        description="Evens out swings that grow with the level, or keeps a share in its bounds. "
        "Unless one is given none is used, but an automatic forecast chooses its own.",
    )
    boxcox_lambda: float | None = Field(
        None,
        ge=-5,
        le=5,
        title="Lambda",
        description="The Box-Cox power: 1 changes nothing and 0 is the log. "
        "Estimated unless given.",
    )
    detrend: int | None = Field(
        None,
        ge=0,
        le=5,
        title="Trend",
        description="Remove a trend of this degree: 0 is the mean, 1 a line, 2 or more a curve.",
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
    """The numbers of differences. None means none, except that a search chooses them by tests."""

    diff: int | None = Field(
        None,
        ge=0,
        le=3,
        title="Differences",
        description="How many times to replace each value by its change since the step before: d.",
    )
    seasonal_diff: int | None = Field(
        None,
        ge=0,
        le=2,
        title="Seasonal differences",
        description="How many times to replace each value by its change since the last season: D.",
    )
    second_seasonal_diff: int | None = Field(
        None,
        ge=0,
        le=2,
        title="Differences at the second period",
        description="The number of seasonal differences at the second period.",
    )
