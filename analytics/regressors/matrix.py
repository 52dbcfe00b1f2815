"""All of a model's regressors, over the series and the steps ahead."""

from collections import Counter
from collections.abc import Collection, Mapping

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.errors import InputError
from analytics.preparation.prepare import Prepared
from analytics.reading import Reading
from analytics.regressors.columns import lagged_columns
from analytics.regressors.events import parse_events
from analytics.regressors.fourier import Fourier
from analytics.settings.forecast import FutureValues
from analytics.settings.inputs import InputOptions

MAX_CELLS = 20_000_000
_FLAT = 1e-12


def design(
    reading: Reading,
    prepared: Prepared,
    options: InputOptions,
    horizon: int = 0,
    future: FutureValues | None = None,
) -> dict[str, Floats]:
    """The regressors by coefficient name, each as long as the series plus the horizon.

    A column is NaN where it has a gap, and where its lag reaches back before the file's start.
    """
    columns = lagged_columns(options)
    seasons = dict.fromkeys(map(Fourier.parse, options.fourier))
    events = dict.fromkeys(parse_events(options.event, prepared.original).values())
    start, stop = prepared.offset, prepared.offset + len(prepared.series)
    length = stop - start + horizon
    _check_size(len(columns) + sum(2 * season.pairs for season in seasons) + len(events), length)

    named = []
    for term in columns:
        source = source_of(reading, term.column)
        ahead = term.future(source, stop, horizon, future)
        named.append((term.name, np.concatenate([term.values(source, start, stop), ahead])))
    for season in seasons:
        named.extend(season.columns(start + np.arange(1.0, length + 1)).items())
    named.extend((event.name, event.values(length)) for event in events)
    _check_names([name for name, _ in named])
    return dict(named)


def source_of(reading: Reading, column: str) -> Floats:
    """A regressor's column of the file, from the start of the reading."""
    return reading.regressors[column]


def within(
    regressors: Mapping[str, Floats], start: int, stop: int, keep: Collection[str] = ()
) -> dict[str, Floats]:
    """The regressors over a part of the series, less those whose effect it cannot show.

    An event long before the part is flat within it, and so is a dummy that is yet to switch on.
    """

    def varies(values: Floats) -> bool:
        part = values[start:stop][~np.isnan(values[start:stop])]
        return bool(len(part) and np.ptp(part) > _FLAT * np.nanmax(np.abs(values[:stop])))

    return {name: x[start:stop] for name, x in regressors.items() if name in keep or varies(x)}


def _check_size(count: int, length: int) -> None:
    if count * length > MAX_CELLS:
        raise InputError(
            f"{count} regressors over {length:,} points are too many to fit. At this length the "
            f"limit is {MAX_CELLS // length}: use fewer, or a shorter range.",
            "regressor",
        )


def _check_names(names: list[str]) -> None:
    if repeated := [name for name, count in Counter(names).items() if count > 1]:
        raise InputError(
            f"Two inputs are both called '{repeated[0][:60]}'. Remove one, or rename the column.",
            "regressor",
        )
