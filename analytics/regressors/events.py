"""Interventions at a known date (Box and Tiao 1975)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import cast, get_args

import numpy as np

from analytics.arima.transfers import Transfer
from analytics.core.arrays import Floats
from analytics.core.calendars import Timetable, calendar_of
from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.core.series import Series
from analytics.preparation.spans import BETWEEN, indices_of
from analytics.regressors.terms import Input
from analytics.regressors.timeline import joined
from analytics.settings.inputs import EventKind

KIND_NAMES: dict[EventKind, str] = {
    "pulse": "Pulse",
    "shift": "Level shift",
    "temporary": "Temporary change",
    "decay": "Fading pulse",
    "gradual": "Gradual shift",
    "ramp": "Ramp",
}
# The share of an effect that is left one step later. 0.7 is Chen and Liu's (1993) choice.
PERSISTENCE: dict[EventKind, float] = {"pulse": 0.0, "shift": 1.0, "temporary": 0.7}
# These are a pulse and a shift that pass through 1 / (1 - d B), with d estimated.
FILTERED: dict[EventKind, EventKind] = {"decay": "pulse", "gradual": "shift"}


class _YetToCome(Exception):
    """An event has no effect until after the series' end."""


@dataclass(frozen=True)
class Event:
    """An event at `index` in its series, which calls that point `date`.

    A ramp is 0 there, as in X-13, and reaches 1 so many `steps` later. Its `date` is FROM..TO.
    """

    kind: EventKind
    index: int
    date: str
    steps: int = 0

    def __str__(self) -> str:
        return f"{self.kind}:{self.date}"

    @property
    def name(self) -> str:
        """The name of the event's coefficient."""
        return f"{self.kind}_{self.date}"

    @property
    def description(self) -> str:
        return f"{KIND_NAMES[self.kind]} {when(self.date)}"

    def values(self, length: int) -> Floats:
        """The event's effect on the series for a coefficient of 1, before any denominator."""
        if self.kind == "ramp":
            return np.clip((np.arange(length) - self.index) / self.steps, 0, 1)
        effect, left = np.zeros(length), PERSISTENCE[FILTERED.get(self.kind, self.kind)]
        effect[self.index :] = left ** np.arange(max(length - self.index, 0))
        return effect


def event_at(series: Series, kind: EventKind, index: int, steps: int = 0) -> Event:
    """The event of this kind at an index of the series. A ramp may end after the series does."""
    if not steps:
        return Event(kind, index, series.label(index))
    longer = _continued(series, max(index + steps + 1 - len(series), 0))
    return Event(kind, index, BETWEEN.join(map(longer.label, (index, index + steps))), steps)


def when(date: str) -> str:
    """An event's date as a phrase, such as "at 1983-02" or "from 2008-09 to 2009-03"."""
    return f"from {date.replace(BETWEEN, ' to ')}" if BETWEEN in date else f"at {date}"


def event_inputs(texts: Sequence[str], series: Series, length: int) -> Iterator[Input]:
    """Build one input for each event, however many ways it is written."""
    events = parse_events(texts, series)
    for event in dict.fromkeys(events.values()):
        name, removal = event.name, {"-event": [text for text in events if events[text] == event]}
        transfer = Transfer(name, (name,), 1, at_rest=True) if event.kind in FILTERED else None
        regressors = {name: event.values(length)}
        yield Input(
            name, event.description, event.kind, regressors, "event", removal, transfer=transfer
        )


def parse_events(texts: Sequence[str], series: Series) -> dict[str, Event]:
    """The event that each KIND:DATE stands for. Those after the series' end are passed over."""
    events = {}
    for text in texts:
        try:
            events[text] = _parse_event(text, series)
        except _YetToCome:
            continue
        except InputError as error:
            others = [other for other in texts if other != text]
            raise InputError(
                f"The event '{text[:60]}' cannot be used. {error}",
                "event",
                [Action("Remove this event", {"event": others})],
            ) from None
    return events


def events_to_come(texts: Sequence[str], series: Series) -> list[str]:
    """The events that are passed over, because they come after the series' end."""
    events = parse_events(texts, series)
    return [text for text in texts if text not in events]


def _parse_event(text: str, series: Series) -> Event:
    word, _, date = text.partition(":")
    kind = cast(EventKind, word.strip().lower())
    if kind not in get_args(EventKind):
        raise InputError(
            "Write pulse, shift, temporary, decay, gradual or ramp, and "
            + (
                "a position, as in shift:30."
                if series.times is None
                else f"a date, as in shift:{series.label(-1)}."
            )
        )
    if kind == "ramp":
        return _parse_ramp(date, series)
    index = _index_of(series, date)
    if kind in ("shift", "gradual") and index == 0:
        raise InputError("A shift at the first point has no earlier level to shift from.")
    if kind == "pulse" and np.isnan(series.values[index]):
        raise InputError("That point is a gap or is left out, so the fit does without it already.")
    return event_at(series, kind, index)


def _parse_ramp(dates: str, series: Series) -> Event:
    first, _, last = dates.partition(BETWEEN)
    if not last.strip():
        example = BETWEEN.join(map(series.label, (len(series) // 2, len(series) - 1)))
        raise InputError(f"A ramp has a first and a last point, as in ramp:{example}.")
    start, longer = _index_of(series, first), _continued(series, len(series))
    if start == len(series) - 1 and indices_of(longer, last, "event")[1] > len(series):
        raise _YetToCome
    if indices_of(longer, last, "event")[0] >= len(longer):
        raise InputError("It ends too long after the range in use for its effect to be estimated.")
    end = indices_of(longer, last, "event")[1] - 1
    if end <= start:
        raise InputError("A ramp must end after it starts. For a change at one date, use shift.")
    return event_at(series, "ramp", start, end - start)


def _continued(series: Series, steps: int) -> Series:
    return joined(series, series.following(np.full(steps, np.nan)))


def _index_of(series: Series, date: str) -> int:
    """The first point within the date or, for a date between two points, the step it falls in."""
    start, stop = indices_of(series, date, "event")
    if start >= len(series):
        raise _YetToCome
    if stop == 0:
        raise InputError(
            f"It lies outside the range in use, {series.label(0)} to "
            f"{series.label(len(series) - 1)}, so its effect cannot be estimated."
        )
    # What happens at a weekend first shows on the Monday.
    closes = series.step == "B" or isinstance(calendar_of(series.step), Timetable)
    return start if stop > start or closes else start - 1
