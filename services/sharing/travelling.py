"""Which settings go with a portable link or a project file, and which columns they need."""

from collections.abc import Collection, Iterator
from contextlib import suppress

from analytics.account.changes import as_received
from analytics.comparison import settings_for
from analytics.core.errors import InputError
from analytics.forecasting.typed_values import of_one_series
from analytics.settings import Settings, names_in
from analytics.settings.reading import ReadingOptions


def without(settings: Settings, names: Collection[str]) -> Settings:
    """Leave some settings behind, together with what they were when the analysis was received.

    Without the earlier way of reading there is no going back, so all of `was` then stays behind.
    """
    was = {entry: entry.partition("=")[0] for entry in settings.received.was}
    reread = set(was.values()) & set(names) & set(names_in("data", ReadingOptions))
    kept = [] if reread else [entry for entry, name in was.items() if name not in names]
    return settings.changed({**dict.fromkeys(names), "was": kept})


def alone(settings: Settings, series: str) -> Settings:
    """Keep the future values of one series only, which will have no keys where it arrives."""
    mark, was = "future_values=", settings.received.was
    old = [entry.removeprefix(mark) for entry in was if entry.startswith(mark)]
    kept = [mark + entry for entry in of_one_series(old, series) or [""]] if old else []
    return settings.changed(
        {
            "future_values": of_one_series(settings.forecast.future_values, series),
            "was": [*(entry for entry in was if not entry.startswith(mark)), *kept],
        }
    )


def states(settings: Settings) -> Iterator[Settings]:
    """The analysis as it is and, if it has been changed since it was received, as it was."""
    yield settings
    if settings.received.was:
        with suppress(InputError):  # The page says what is damaged.
            yield as_received(settings)


def column_sets(settings: Settings) -> list[tuple[str, ...]]:
    """The columns that each fit reads: the open one's first, the compared and the received."""
    sets = []
    for state in states(settings):
        sets.append(state.inputs.columns)
        for entry in state.comparison.compare + state.comparison.tried:
            with suppress(InputError):
                sets.append(settings_for(entry, state).inputs.columns)
    return list(dict.fromkeys(sets))
