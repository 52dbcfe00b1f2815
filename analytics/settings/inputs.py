"""What the series is regressed on."""

from typing import Annotated, Literal

from pydantic import Field, StringConstraints

from analytics.settings.section import Section, Text

OneDateKind = Literal["pulse", "shift", "temporary", "decay", "gradual"]
EventKind = Literal[OneDateKind, "ramp"]
Form = Literal["log", "square", "category"]
MAX_EVENTS = 40
MAX_TRANSFERS = 8
MAX_RELATED = 8
MAX_FOURIER, MAX_PAIRS = 4, 20
MAX_RULES = 30
DECLINED = "none"
"""As the calendar, the holidays or a rule: there are none, and none are to be proposed."""
HOLIDAY_FORM = ("holiday_before", "holiday_after", "holiday_effects", "days_in_lieu")
"""The settings that say how a list of holidays becomes regressors."""


def column_of(entry: str) -> str:
    """The column in an entry such as COLUMN:3,2,1."""
    return entry.rpartition(":")[0]


def _is_none(text: str) -> bool:
    return text.strip().lower() == DECLINED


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
        description="For months and quarters: trading-day, weekday, leap-year or easter:DAYS. The "
        "last is for weeks too. With none, the adviser proposes none.",
    )
    holidays: Text | None = Field(
        None,
        title="Holidays",
        description="A country's, a region's or an exchange's, such as US, AU-VIC or NYSE. With "
        "none, the adviser proposes no holidays or recurring days.",
    )
    holiday_before: int | None = Field(
        None, ge=0, le=7, title="Days before", description="Days before a holiday with effects too."
    )
    holiday_after: int | None = Field(
        None, ge=0, le=7, title="Days after", description="Days after a holiday with effects too."
    )
    holiday_effects: Literal["each", "shared"] | None = Field(
        None, title="Holiday effects", description="One for each holiday, or one for them all."
    )
    days_in_lieu: Literal["holiday", "own"] | None = Field(
        None,
        title="Days in lieu",
        description="Days off in lieu count as their holidays, or have an effect of their own.",
    )
    recurring: tuple[Annotated[str, StringConstraints(max_length=6000)], ...] = Field(
        (),
        max_length=MAX_RULES,
        title="Recurring days",
        description="12-25, month-start, month-end, 4th-thu-nov+1, easter-7..-1, or a name with "
        "dates: sale=2023-11-24 2024-11-29. With none, the adviser proposes none.",
    )
    week_ends: bool | None = Field(
        None,
        title="A week's date is its last day",
        description="For holidays in weekly data. By default a Friday, Saturday or Sunday is.",
    )

    @property
    def place(self) -> str | None:
        """The country, region or exchange whose holidays are in the model."""
        return None if _is_none(self.holidays or DECLINED) else self.holidays

    @property
    def rules(self) -> tuple[str, ...]:
        """The rules for recurring days that are in the model."""
        return tuple(text for text in self.recurring if not _is_none(text))

    @property
    def declines_days(self) -> bool:
        """Whether no more holidays or recurring days are to be proposed."""
        return self.holidays != self.place or self.recurring != self.rules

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
            "calendar effects": set(self.calendar) - {DECLINED},
            "holidays": self.place,
            "recurring days": self.rules,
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
