"""How the correlograms and the partial pattern are estimated."""

from typing import Annotated, Literal

from pydantic import Field, StringConstraints

from analytics.settings.section import Section, Text

MAX_LAGS = 1500  # Room for four seasons of the longest period, 366.
MAX_PICKED = 60

Lag = Annotated[str, StringConstraints(pattern=r"^[1-9][0-9]{0,3}$")]


class CorrelogramOptions(Section):
    """The correlograms' lags, bands and IACF estimator. None leaves the choice to the data."""

    lags: int | None = Field(
        None, ge=1, le=MAX_LAGS, title="Lags", description="The number of lags to show."
    )
    lag_view: Literal["windows", "all"] = Field(
        "windows",
        title="Lags shown",
        description="Past 120 lags, show windows about the first and the seasonal lags, or all.",
    )
    bands: Literal["white", "bartlett"] = Field(
        "white", title="ACF band", description="The ACF's 95% band: white noise or Bartlett's."
    )
    iacf_order: int | None = Field(
        None,
        ge=1,
        le=MAX_LAGS,
        title="IACF order a",
        description="The order of the autoregression behind the IACF; chosen unless given.",
    )
    iacf_method: Literal["ar", "periodogram"] = Field(
        "ar",
        title="IACF estimator",
        description="Invert a long autoregression, or a smoothed periodogram.",
    )


class PatternOptions(Section):
    """Which partial pattern is laid over the PACF."""

    pattern: Literal["refined", "paper"] = Field(
        "refined", title="Partial pattern", description="The refined pattern, or the paper's."
    )
    regular: Text | None = Field(
        None,
        title="Regular part",
        description="The pattern's regular part, such as (2,0,0); chosen unless given.",
    )


class LagSelection(Section):
    """The lags that the analyst has selected."""

    lag: int | None = Field(
        None, ge=1, le=MAX_LAGS, title="Lag", description="The lag whose scatter plots are open."
    )
    pick: tuple[Lag, ...] = Field(
        (),
        max_length=MAX_PICKED,
        title="Picked lag",
        description="A lag picked for the next factor of a model that is being built.",
    )
