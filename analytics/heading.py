"""What a series, and its events and spans, are called."""

from collections.abc import Iterator
from contextlib import suppress

from analytics.core.errors import InputError
from analytics.core.series import Series
from analytics.preparation.spans import parse_spans, span_text
from analytics.reading.cells.words import fold
from analytics.regressors.events import KIND_NAMES, event_at, parse_events
from analytics.settings import Settings


def series_name(settings: Settings, series: Series) -> str:
    """The series' name with the keys that pick it from a panel, as in "Sales, North, Store 12"."""
    keys = (key for key in _keys(settings, series) if fold(key) != fold(series.name))
    return ", ".join([series.name, *keys])


def named(settings: Settings, series: Series) -> dict[str, str]:
    """The analyst's names, by each event or span as the series writes it.

    So a name's key need not be spelled as the setting is: 2020-03-01 will do for 2020-03.
    """
    return {spelled(key, series): name for key, name in settings.description.names.items()}


def label_for(settings: Settings, key: str, series: Series | None = None) -> str | None:
    """The name of one event or span. Without the `series`, it must be spelled as its key is."""
    if series is not None:
        return named(settings, series).get(spelled(key, series))
    names = {_bare(own): name for own, name in settings.description.names.items()}
    return names.get(_bare(key))


def unused_names(settings: Settings, series: Series) -> list[str]:
    """The keys of the names that belong to none of the settings' events and spans."""
    used = {spelled(x, series) for x in (*settings.preparation.leave_out, *settings.inputs.event)}
    return [key for key in settings.description.names if spelled(key, series) not in used]


def spelled(key: str, series: Series, clock: Series | None = None) -> str:
    """An event or a span of the series as that writes it, or as it stands on another `clock`.

    Any other text stays as it is.
    """
    clock = series if clock is None else clock
    with suppress(InputError):
        if key.partition(":")[0].strip().lower() not in KIND_NAMES:
            return span_text(clock, parse_spans([key], series)[key])
        if event := parse_events([key], series).get(key):
            return str(event_at(clock, event.kind, event.index, event.steps))
    return key


def _keys(settings: Settings, series: Series) -> Iterator[str]:
    # Where time runs across, `column` may give a row's label. Otherwise it is a name or a position.
    column = (settings.reading.column or "").strip()
    if fold(column) not in fold(series.name) and not (column.isdigit() and len(column) < 3):
        yield column
    for condition in settings.reading.where:
        key, _, value = map(str.strip, condition.partition("="))
        yield value if any(map(str.isalpha, value)) else f"{key} {value or '(blank)'}"


def _bare(key: str) -> str:
    return "".join(key.lower().split())
