"""What the series is regressed on."""

from typing import Literal

from pydantic import Field

from analytics.settings.section import Section, Text

OneDateKind = Literal["pulse", "shift", "temporary", "decay", "gradual"]
EventKind = Literal[OneDateKind, "ramp"]
Form = Literal["log", "square", "category"]
MAX_EVENTS = 40
MAX_TRANSFERS = 8
MAX_RELATED = 8
MAX_FOURIER, MAX_PAIRS = 4, 20
NO_CALENDAR = "none"


def column_of(entry: str) -> str:
    """The column in an entry such as COLUMN:3,2,1."""
    return entry.rpartition(":")[0]


class InputOptions(Section):
    """The regression part of a model."""

    regressor: tuple[Text, ...] = Field(
        (),
        max_length=20,
        title="Regressors",
        description="Another column that helps to explain the series: numbers, or labels.",
    )
    regressor_lag: tuple[Text, ...] = Field(
        (),
        max_length=40,
        title="Regressor lags",
        description="COLUMN:K uses that regressor's value from K steps earlier; "
        "repeat it for several lags.",
    )
    regressor_form: tuple[Text, ...] = Field(
        (),
        max_length=20,
        title="Regressor forms",
        description="COLUMN:log uses its log, COLUMN:square adds its square, and COLUMN:category "
        "takes its numbers as labels.",
    )
    transfer: tuple[Text, ...] = Field(
        (),
        max_length=MAX_TRANSFERS,
        title="Transfer functions",
        description="COLUMN:B,S,R lets a column act after B steps, through a numerator of order S "
        "and a denominator of order R.",
    )
    fourier: tuple[Text, ...] = Field(
        (),
        max_length=MAX_FOURIER,
        title="Fourier terms",
        description="PERIOD:K describes a season by K pairs of waves, such as 365.25:3.",
    )
    event: tuple[Text, ...] = Field(
        (),
        max_length=MAX_EVENTS,
        title="Events",
        description="pulse:DATE, shift:DATE or temporary:DATE; decay:DATE fades and gradual:DATE "
        "builds up, at an estimated rate; ramp:FROM..TO moves the level in a straight line. "
        "Without dates, a position from 1.",
    )
    calendar: tuple[Text, ...] = Field(
        (),
        max_length=6,
        title="Calendar effects",
        description="For months and quarters: trading-day, weekday, leap-year or easter:DAYS. "
        "With none, the adviser proposes none.",
    )
    holidays: Text | None = Field(
        None,
        title="Holidays",
        description="For daily and finer data: a country's, a region's or an exchange's, such as "
        "US, AU-VIC or NYSE.",
    )
    holiday_before: int = Field(
        0, ge=0, le=7, title="Days before", description="Days before a holiday with effects too."
    )
    holiday_after: int = Field(
        0, ge=0, le=7, title="Days after", description="Days after a holiday with effects too."
    )
    holiday_effects: Literal["each", "shared"] = Field(
        "each", title="Holiday effects", description="One for each holiday, or one for them all."
    )

    @property
    def columns(self) -> tuple[str, ...]:
        """The file's columns that are to be read beside the series."""
        filtered = dict.fromkeys(filter(None, map(column_of, self.transfer)))
        return (*self.regressor, *(one for one in filtered if one not in self.regressor))

    @property
    def kinds(self) -> list[str]:
        """The kinds of input that the model has, in words."""
        present = {
            "regressors": self.regressor,
            "transfer functions" if self.transfer[1:] else "a transfer function": self.transfer,
            "Fourier terms": self.fourier,
            "calendar effects": set(self.calendar) - {NO_CALENDAR},
            "holidays": self.holidays,
            "events" if self.event[1:] else "an event": self.event,
        }
        return [kind for kind, given in present.items() if given]


class InputTools(Section):
    """The state of the aids for finding inputs. These change no fit."""

    correlate: Literal["remainder", "series"] = Field(
        "remainder",
        title="Correlograms of",
        description="With inputs, correlate what they leave, or the series itself.",
    )
    event_kind: OneDateKind = Field(
        "pulse",
        title="Kind of event",
        description="The kind of event that is added at a chosen date.",
    )
    cross_column: Text | None = Field(
        None, title="Column", description="The column to correlate with the series at each lag."
    )
    related: tuple[Text, ...] = Field(
        (),
        max_length=MAX_RELATED,
        title="Columns",
        description="A column whose links with the series and the others are shown.",
    )
    effect: Text | None = Field(
        None, title="Draw", description="The input that the series is drawn without."
    )
