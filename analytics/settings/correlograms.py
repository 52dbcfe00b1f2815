"""How the correlograms and the partial pattern are estimated."""

import re
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from analytics.settings.section import Section, Text

MAX_LAGS = 1500  # Room for four seasons of the longest period, 366.
MAX_PICKED = 60

_LAG = r"[1-9][0-9]{0,3}"


def _spelt_out(entries: Any) -> Any:
    """Turn entries such as "1 6" and "1-3" into single lags. Anything else is kept as it is."""
    if not isinstance(entries, list | tuple):
        return entries
    text = " ".join(re.sub("[,;]", " ", " ".join(map(str, entries))).split())
    lags: dict[str, None] = {}
    for word in re.sub(r" ?(?:[-–]|\.\.) ?", "-", text).split():
        if len(lags) > MAX_PICKED:
            break
        if re.fullmatch(f"{_LAG}-{_LAG}", word):
            low, high = sorted(map(int, word.split("-")))
            lags |= dict.fromkeys(map(str, range(low, high + 1)))
        else:
            lags[word] = None
    return tuple(lags)


def _lag(word: str) -> str:
    if not re.fullmatch(_LAG, word):
        raise ValueError("write lags from 1 to 9999, such as 1 6 or 1-3")
    return word


Lags = Annotated[tuple[Annotated[str, AfterValidator(_lag)], ...], BeforeValidator(_spelt_out)]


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
    pick: Lags = Field(
        (),
        max_length=MAX_PICKED,
        title="Picked lag",
        description="The lags picked for a model's next factor, such as 1 6 or 1-3.",
    )

    @property
    def picked(self) -> list[int]:
        return sorted(map(int, self.pick))
