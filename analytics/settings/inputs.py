"""What the series is regressed on."""

from typing import Literal

from pydantic import Field

from analytics.settings.section import Section, Text

EventKind = Literal["pulse", "shift", "temporary"]
MAX_EVENTS = 40


class InputOptions(Section):
    """The regression part of a model."""

    regressor: tuple[Text, ...] = Field(
        (),
        max_length=20,
        title="Regressors",
        description="Another column that helps to explain the series.",
    )
    regressor_lag: tuple[Text, ...] = Field(
        (),
        max_length=40,
        title="Regressor lags",
        description="COLUMN:K uses that regressor's value from K steps earlier; "
        "repeat it for several lags.",
    )
    fourier: tuple[Text, ...] = Field(
        (),
        max_length=4,
        title="Fourier terms",
        description="PERIOD:K describes a season by K pairs of waves, such as 365.25:3.",
    )
    event: tuple[Text, ...] = Field(
        (),
        max_length=MAX_EVENTS,
        title="Events",
        description="pulse:DATE, shift:DATE or temporary:DATE; without dates, a position from 1.",
    )


class InputTools(Section):
    """The state of the aids for finding inputs. These change no fit."""

    correlate: Literal["remainder", "series"] = Field(
        "remainder",
        title="Correlograms of",
        description="With inputs, correlate what they leave, or the series itself.",
    )
    event_kind: EventKind = Field(
        "pulse", title="Kind of event", description="The kind of event that a click adds."
    )
    cross_column: Text | None = Field(
        None, title="Column", description="The column to correlate with the series at each lag."
    )
