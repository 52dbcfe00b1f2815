"""Disruptions as changes of settings, and in words."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from analytics.core.findings import Action, Changes
from analytics.core.formatting import MOST_LISTED, listed
from analytics.core.series import Series, Span
from analytics.preparation.spans import name_span, parse_spans, runs_of, span_text
from analytics.regressors.disruptions import Disruption
from analytics.regressors.events import Event, event_at, parse_events
from analytics.settings import Settings

# A launch that is too recent for a span moves the start.
_SETTINGS = ("leave_out", "event", "start")


@dataclass(frozen=True)
class SetAside:
    """The `spans` to leave out of a series and `shifts` to allow for, beyond its settings'.

    `changes` do that. `name` is such as "the values at 2020-03 to 2021-02", or empty.
    """

    spans: tuple[Span, ...] = ()
    shifts: tuple[Event, ...] = ()
    changes: Changes = field(default_factory=dict)
    name: str = ""

    def __bool__(self) -> bool:
        return bool(self.changes)

    def at_the_end(self, series: Series) -> Span | None:
        """The span with which the series ends. The data cannot tell it from a new level yet."""
        return next((span for span in self.spans if span.stop == len(series)), None)

    def events(self, series: Series) -> list[Event]:
        """The disruptions as events: a pulse at each value of the spans, and the shifts."""
        points = (at for span in self.spans for at in range(span.start, span.stop))
        pulses = [event_at(series, "pulse", at) for at in points if not np.isnan(series.whole[at])]
        return sorted([*pulses, *self.shifts], key=lambda event: event.index)

    @property
    def action(self) -> Action:
        if self.shifts and not self.spans:
            label = "Add the level shifts" if len(self.shifts) > 1 else "Add the level shift"
            return Action(label, self.changes)
        one = len(self.spans) == 1 and len(self.spans[0]) == 1
        return Action("Leave it out" if one else "Leave them out", self.changes)


def set_aside(series: Series, settings: Settings, found: Sequence[Disruption]) -> SetAside:
    """Turn the disruptions that were found into changes of settings.

    Spans that touch become one. Events inside a span are dropped, since nothing can show them.
    """
    out = np.zeros(len(series), bool)
    for one in found:
        out[one.span.start : one.span.stop] = True
    for span in series.left_out:
        out[span.start : span.stop] = False
    spans = runs_of(np.flatnonzero(out))
    resumes = sorted({one.span.stop for one in found if one.shifts})
    shifts = [event_at(series, "shift", at) for at in resumes if not out[at]]
    events = parse_events(settings.inputs.event, series)
    hidden = [text for text, event in events.items() if not event.steps and out[event.index]]
    kept = [text for text in settings.inputs.event if text not in hidden]
    lists = {
        "leave_out": [*settings.preparation.leave_out, *(span_text(series, s) for s in spans)],
        "event": [*kept, *map(str, shifts)],
    }
    changes = {name: texts for name, texts in lists.items() if texts != [*settings.value(name)]}
    return SetAside(tuple(spans), tuple(shifts), changes, _name(series, spans, shifts))


def set_aside_between(series: Series, before: Settings, after: Settings) -> SetAside:
    """What the later settings set aside of their series, and the earlier did not."""
    spans, events = (
        [text for text in after.value(name) if text not in before.value(name)]
        for name in ("leave_out", "event")
    )
    changes = {
        name: after.value(name) for name in _SETTINGS if after.value(name) != before.value(name)
    }
    found = tuple(parse_spans(spans, series).values()), tuple(parse_events(events, series).values())
    name = _name(series, *found)
    if changes and not name:
        name = f"the zeros before {series.label(0)}"
    return SetAside(*found, changes, name)


def _name(series: Series, spans: Sequence[Span], shifts: Sequence[Event]) -> str:
    """Name the spans and shifts in a phrase. A shift that ends a span is not named apart."""
    lone = [Span(one.index, one.index + 1) for one in shifts]
    lone = [shift for shift in lone if all(span.stop != shift.start for span in spans)]
    parts = []
    for noun, some in (("value", spans), ("level shift", lone)):
        dates = [name_span(series, span) for span in some]
        if len(dates) > MOST_LISTED:
            dates[: -MOST_LISTED + 1] = [f"{len(dates) - MOST_LISTED + 1} earlier times"]
        if dates:
            what = f"{noun}s" if sum(map(len, some)) > 1 else noun
            parts.append(f"the {what} at {listed(dates)}")
    return ", and ".join(parts)
