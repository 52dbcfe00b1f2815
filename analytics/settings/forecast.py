"""How far and how a model forecasts."""

from collections.abc import Callable
from datetime import date
from typing import Annotated, Literal

from pydantic import Field, StringConstraints, field_validator

from analytics.settings.section import Section

MAX_HORIZON = 2000
LONGEST_ENTRY = 6000
Point = Literal["median", "mean"]
FutureValues = Literal["file", "last", "forecast"]
TotalBy = Literal["month", "quarter", "year"]


class Pasted(Section):
    """What has been entered in the grid of future values, until it is taken in or discarded."""

    pasted: tuple[Annotated[str, StringConstraints(max_length=100_000)], ...] = Field(
        (),
        max_length=100,
        title="Pasted cells",
        description="COLUMN=DATE [SERIES]: CELLS, as they were typed or pasted there.",
    )


class ForecastOptions(Section):
    """A forecast's horizon, intervals and future regressors. None leaves the choice to the data."""

    horizon: int | None = Field(
        None,
        ge=1,
        le=MAX_HORIZON,
        title="Horizon",
        description="The number of steps to forecast; chosen from the period unless given.",
    )
    level: float = Field(
        95,
        ge=1,
        le=99.99,
        title="Level",
        description="The percentage of outcomes that the interval should hold.",
    )
    point: Point = Field(
        "median",
        title="Forecast line",
        description="The median or the mean. They differ only after a transform.",
    )
    future: FutureValues | None = Field(
        None,
        title="Future regressor values",
        description="Only the file's rows after the series ends, or the last value held, or the "
        "rows and then the column's own forecast. Unless given, the rows and then the last value.",
    )
    future_values: tuple[Annotated[str, StringConstraints(max_length=LONGEST_ENTRY)], ...] = Field(
        (),
        max_length=100,
        title="Future values",
        description="COLUMN=1.5 1.6 1.8 gives a regressor's values from the first step ahead, "
        "and 'COLUMN=2025-01: 1.5 1.6' from a date.",
    )
    closed_on: Annotated[str, StringConstraints(max_length=6000)] | None = Field(
        None,
        title="Closed on",
        description="Dates that the forecast skips, such as 2025-12-24 2025-12-31.",
    )
    interval: Literal["plain", "estimated"] | None = Field(
        None,
        title="Intervals",
        description="Whether they allow for the coefficients and the variance being estimates. "
        "Unless given, the automatic forecast's do, and a named model's are plain, as in R.",
    )
    floor: float | Literal["none"] | None = Field(
        None,
        title="Floor",
        description="No forecast or limit goes below it. Unless given, it is 0 for the automatic "
        "forecast of a series that is never negative, and otherwise none.",
    )
    ceiling: float | Literal["none"] | None = Field(
        None,
        title="Ceiling",
        description="No forecast or limit goes above it. Unless given, it is 100 or 1 for the "
        "automatic forecast of a share that comes near that, and otherwise none.",
    )
    total_by: TotalBy | None = Field(
        None,
        title="Totals",
        description="Add up the forecast by the calendar, as well as over the whole horizon.",
    )
    year_starts: int | None = Field(
        None,
        ge=1,
        le=12,
        title="Year starts in",
        description="The month, from 1 to 12, in which the totals' years and quarters start. "
        "Unless given, January, or the start of the series' own fiscal year.",
    )

    @field_validator("closed_on")
    @classmethod
    def _dates(cls, text: str | None) -> str | None:
        try:
            return text and " ".join(str(date.fromisoformat(day)) for day in text.split())
        except ValueError:
            raise ValueError("it should be dates such as 2025-12-24, between spaces") from None

    @field_validator("floor", "ceiling", mode="wrap")
    @classmethod
    def _one_reason(cls, value: object, validate: Callable[[object], object]) -> object:
        try:
            return validate(value.strip().lower() if isinstance(value, str) else value)
        except ValueError:
            raise ValueError("it should be a number, or none") from None
