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
from analytics.preparation.prepare import span
from analytics.regressors.terms import Input
from analytics.settings.inputs import EventKind

KIND_NAMES: dict[EventKind, str] = {
    "pulse": "Pulse",
    "shift": "Level shift",
    "temporary": "Temporary change",
    "decay": "Fading pulse",
    "gradual": "Gradual shift",
}
# The share of an effect that is left one step later. 0.7 is Chen and Liu's (1993) choice.
PERSISTENCE: dict[EventKind, float] = {"pulse": 0.0, "shift": 1.0, "temporary": 0.7}
# These are a pulse and a shift that pass through 1 / (1 - d B), with d estimated.
FILTERED: dict[EventKind, EventKind] = {"decay": "pulse", "gradual": "shift"}


@dataclass(frozen=True)
class Event:
    """An event at `index` in its series, which calls that point `date`."""

    kind: EventKind
    index: int
    date: str

    def __str__(self) -> str:
        return f"{self.kind}:{self.date}"

    @property
    def name(self) -> str:
        """The name of its coefficient."""
        return f"{self.kind}_{self.date}"

    @property
    def description(self) -> str:
        return f"{KIND_NAMES[self.kind]} at {self.date}"

    def values(self, length: int) -> Floats:
        """Its effect on the series for a coefficient of 1, before any denominator."""
        effect, left = np.zeros(length), PERSISTENCE[FILTERED.get(self.kind, self.kind)]
        effect[self.index :] = left ** np.arange(max(length - self.index, 0))
        return effect


def event_at(series: Series, kind: EventKind, index: int) -> Event:
    return Event(kind, index, series.label(index))


def event_inputs(texts: Sequence[str], series: Series, length: int) -> Iterator[Input]:
    """Each event once, however many ways it is written."""
    events = parse_events(texts, series)
    for event in dict.fromkeys(events.values()):
        name, removal = event.name, {"-event": [text for text in events if events[text] == event]}
        transfer = Transfer(name, (name,), 1, at_rest=True) if event.kind in FILTERED else None
        regressors = {name: event.values(length)}
        yield Input(
            name, event.description, event.kind, regressors, "event", removal, transfer=transfer
        )


def parse_events(texts: Sequence[str], series: Series) -> dict[str, Event]:
    """The event that each KIND:DATE stands for."""
    events = {}
    for text in texts:
        try:
            events[text] = _parse_event(text, series)
        except InputError as error:
            others = [other for other in texts if other != text]
            raise InputError(
                f"The event '{text[:60]}' cannot be used. {error}",
                "event",
                [Action("Remove this event", {"event": others})],
            ) from None
    return events


def _parse_event(text: str, series: Series) -> Event:
    word, _, date = text.partition(":")
    kind = cast(EventKind, word.strip().lower())
    if kind not in get_args(EventKind):
        raise InputError(
            "Write pulse, shift, temporary, decay or gradual, and "
            + (
                "a position, as in shift:30."
                if series.times is None
                else f"a date, as in shift:{series.label(-1)}."
            )
        )
    index = _index_of(series, date)
    if kind in ("shift", "gradual") and index == 0:
        raise InputError("A shift at the first point has no earlier level to shift from.")
    if kind == "pulse" and np.isnan(series.values[index]):
        raise InputError("That point is a gap, which the fit leaves out already.")
    return event_at(series, kind, index)


def _index_of(series: Series, date: str) -> int:
    """The first point within the date or, for a date between two points, the step it falls in."""
    start, stop = span(series, date, "event")
    if stop == 0 or start >= len(series):
        raise InputError(
            f"It lies outside the range in use, {series.label(0)} to "
            f"{series.label(len(series) - 1)}, so its effect cannot be estimated."
        )
    # What happens at a weekend first shows on the Monday.
    closes = series.step == "B" or isinstance(calendar_of(series.step), Timetable)
    return start if stop > start or closes else start - 1
