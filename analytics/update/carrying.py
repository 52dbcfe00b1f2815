"""The settings of an analysis as they apply to a later file, with a record of what they were."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import pandas as pd

from analytics.analysis import Analysis
from analytics.comparison.entries import changes_for, entry_for
from analytics.core.errors import InputError
from analytics.core.findings import Action, Changes
from analytics.core.formatting import listed
from analytics.core.series import Series
from analytics.forecasting.typed_numbers import Past, as_list
from analytics.forecasting.typed_values import Entry, typed_values
from analytics.heading import spelled
from analytics.preparation.spans import BETWEEN, indices_of
from analytics.settings import Settings, as_entries, from_entries, names_in, stages
from analytics.settings.comparison import Comparison
from analytics.settings.reading import SERIES_CHOICE
from analytics.update.revisions import Revisions, on_the_clock_of

PUT_AWAY = Action("Put this away", {"earlier": None})


def carried(old: Analysis, changes: Revisions) -> Changes:
    """The changes that carry an analysis over to the later series, and record what it was."""
    params = old.settings.to_params()
    earlier = as_entries({name: params[name] for name in stages.FORECAST if name in params})
    kept = {
        name: list(dict.fromkeys(_entry(old, entry, changes) for entry in old.settings.value(name)))
        for name in names_in(Comparison)
    }
    return {"earlier": earlier, **kept, **moved_on(old, changes)}


def moved_on(old: Analysis, changes: Revisions) -> Changes:
    """Move the settings that were tied to the old series' end or clock on to the later series."""
    series, options = changes.old, old.settings.preparation
    moved: dict[str, str | list[str] | None] = {}
    with suppress(InputError):  # A bad setting stays, and is reported when it is used.
        if (later := on_the_clock_of(series, changes.new)) is not series:
            moved["event"] = [spelled(one, series, later) for one in old.settings.inputs.event]
            if names := old.settings.description.names:
                moved["label"] = [f"{spelled(key, series, later)}={names[key]}" for key in names]
            moved["leave_out"] = [spelled(one, series, later) for one in options.leave_out]
            first = old.prepared.offset
            moved["start"] = options.start and later.label(first)
            moved["end"] = options.end and later.label(first + len(old.prepared.series) - 1)
        passed = 0
        if options.end is None or indices_of(series, options.end, "end")[1] >= len(series):
            moved["end"], passed = None, len(changes.new) - changes.known
        moved["future_values"] = list(_still_meant(old, later, passed))
    return moved


def _entry(old: Analysis, entry: str, changes: Revisions) -> str:
    with suppress(InputError):
        own = old.changed(changes_for(entry))
        later = entry_for(own.settings.changed(moved_on(own, changes)))
        if later != entry_for(own.settings):
            return later
    return entry


def _still_meant(old: Analysis, later: Series, passed: int) -> Iterator[str]:
    """The typed future values on the later clock. Undated ones lose the steps that have passed."""
    series, read = old.reading.series, typed_values(old).read
    for text in old.settings.forecast.future_values:
        entry = read.get(text) or Entry.parse(text)
        if text in read and passed and not entry.dates:
            past = Past.of(old, entry.column)
            if words := [past.written(x) for x in past.read_list(entry.text)[0][passed:]]:
                yield f"{entry.column}={as_list(words)}"
        elif ":" in entry.dates and series.times is not None and later.clock != series.clock:
            ends = pd.to_datetime(entry.dates.split(BETWEEN), format="mixed")
            moved = replace(later, times=ends + (pd.Index(later.times)[0] - series.times[0]))
            yield str(replace(entry, dates=BETWEEN.join(map(moved.label, range(len(ends))))))
        else:
            yield text


def earlier_settings(settings: Settings) -> Settings:
    """The settings of the earlier analysis, which these were carried over from."""
    return Settings.from_params(from_entries(settings.earlier.earlier, "earlier", stages.FORECAST))


def what_is_kept(settings: Settings) -> str:
    """Name what is carried over, such as "the transform and the model (0,1,1)", or else ""."""
    given, model = settings.to_params(), settings.model.model
    comparison = settings.comparison
    parts = {
        "the title": "title" in given,
        "the note": "note" in given,
        "what is left out": "leave_out" in given,
        "the transform": "transform" in given,
        "the differences": not model and given.keys() & {"diff", "seasonal_diff"},
        f"the model {model}": model,
        "the inputs": settings.inputs.kinds,
        "the comparisons": comparison.compare or comparison.tried[1:],
        "the settings for all its series": settings.batch.for_all,
    }
    if named := [name for name, is_set in parts.items() if is_set]:
        return listed(named)
    return "its settings" if given.keys() & set(stages.FORECAST) - set(SERIES_CHOICE) else ""
