"""All of a model's inputs, over the series and the steps ahead."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import replace

import numpy as np

from analytics.arima.transfers import Transfer
from analytics.core.arrays import Booleans, Floats
from analytics.core.errors import InputError
from analytics.preparation.prepare import Prepared
from analytics.reading import Reading
from analytics.regressors.calendars import calendar_inputs
from analytics.regressors.columns import column_inputs
from analytics.regressors.events import event_inputs
from analytics.regressors.fourier import Fourier
from analytics.regressors.recurring import recurring_inputs
from analytics.regressors.terms import Input
from analytics.regressors.timeline import carried_over_holidays, joined, steps_ahead
from analytics.settings.inputs import InputOptions

# The most values in all the regressors together, which bounds their memory at 160 MB.
MAX_CELLS = 20_000_000
# A regressor whose range is under this share of its size is constant, but for rounding.
_FLAT = 1e-12


def inputs_of(
    reading: Reading, prepared: Prepared, options: InputOptions, horizon: int = 0
) -> tuple[Input, ...]:
    """Build all of a model's inputs, with regressors as long as the series plus the horizon.

    A column is NaN where it has a gap, and where its lag reaches back before the file's start.
    Over the horizon it has the file's values, and is held at the last where there are none.
    """
    length = len(prepared.series) + horizon
    waves = sum(2 * season.pairs for season in set(map(Fourier.parse, options.fourier)))
    lags = max(len(options.regressor), len(options.regressor_lag))
    _check_size(lags + waves + len(options.event), length)
    inputs: list[Input] = []
    for one in _each(reading, prepared, options, horizon):
        inputs.append(one)
        _check_size(sum(len(other.regressors) for other in inputs), length)
    _check_names([name for one in inputs for name in one.names])
    return tuple(inputs)


def regressors_of(inputs: Iterable[Input]) -> dict[str, Floats]:
    """The inputs' regressors by coefficient name, before any denominator."""
    return {name: values for one in inputs for name, values in one.regressors.items()}


def shut_steps(inputs: Iterable[Input]) -> Booleans | None:
    """The steps on which any of the inputs says that the series is zero, if there are any."""
    masks = [one.shut for one in inputs if one.shut is not None]
    return np.any(masks, axis=0) if masks else None


def transfers_of(inputs: Iterable[Input]) -> tuple[Transfer, ...]:
    return tuple(one.transfer for one in inputs if one.transfer)


def _each(
    reading: Reading, prepared: Prepared, options: InputOptions, horizon: int
) -> Iterator[Input]:
    past, length = prepared.original, len(prepared.series) + horizon
    reading = carried_over_holidays(reading, prepared, options.place, horizon)
    columns, usable = list(column_inputs(reading, prepared, options, horizon)), past.values
    for one in columns:
        usable = usable + 0 * sum(one.regressors.values(), np.zeros(length))[: len(past)]
    if any(one.kind == "category" for one in columns):
        # A label that is seen only where another column has a gap has no effect to estimate.
        seen = replace(prepared, series=past.with_values(usable))
        columns = list(column_inputs(reading, seen, options, horizon))
    yield from columns
    for season, text in {Fourier.parse(text): text for text in options.fourier}.items():
        waves = season.columns(prepared.offset + np.arange(1.0, length + 1))
        label = f"Fourier terms of period {season.period:g}"
        yield Input(f"fourier_{season}", label, "fourier", waves, "fourier", {"-fourier": text})
    if options.calendar or options.place or options.rules:
        whole = joined(past, steps_ahead(reading, prepared, options.place, horizon))
        yield from calendar_inputs(options.calendar, whole, options.week_ends)
        yield from recurring_inputs(options, prepared, whole, ~np.isnan(usable))
    yield from event_inputs(options.event, past, length)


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
