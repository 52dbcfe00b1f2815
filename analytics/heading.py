"""What a series, and its events and spans, are called."""

from collections.abc import Iterator
from contextlib import suppress

from analytics.core.errors import InputError
from analytics.core.series import Series
from analytics.preparation.spans import parse_spans, span_text
from analytics.reading.cells.words import fold
from analytics.regressors.events import KIND_NAMES, parse_events
from analytics.settings import Settings


def series_name(settings: Settings, series: Series) -> str:
    """The series' name with the keys that pick it from a panel, as in "Sales, North, Store 12"."""
    return ", ".join([series.name, *_keys(settings, series)])


def label_for(settings: Settings, key: str, series: Series | None = None) -> str | None:
    """The analyst's name for an event or a span.

    Given the `series`, the two need not be spelled alike, as 2020-03 and 2020-03-01 are not.
    """
    wanted = _spelled(key, series)
    names = reversed(settings.description.names.items())
    return next((name for own, name in names if _spelled(own, series) == wanted), None)


def _keys(settings: Settings, series: Series) -> Iterator[str]:
    # Where time runs across, `column` may give a row's label. Otherwise it is a name or a position.
    column = (settings.reading.column or "").strip()
    if fold(column) not in fold(series.name) and not (column.isdigit() and len(column) < 3):
        yield column
    for condition in settings.reading.where:
        key, _, value = map(str.strip, condition.partition("="))
        yield value if any(map(str.isalpha, value)) else f"{key} {value or '(blank)'}"


def _spelled(key: str, series: Series | None) -> str:
    """An event or a span as the series writes it or, failing that, without spaces or capitals."""
    if series is not None:
        with suppress(InputError):
            if key.partition(":")[0].strip().lower() in KIND_NAMES:
                key = str(parse_events([key], series)[key])
            else:
                key = span_text(series, parse_spans([key], series)[key])
    return "".join(key.lower().split())
