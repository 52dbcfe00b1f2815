"""The steps after the range: those that are open, and those on which given dates fall."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from analytics.analysis import Analysis
from analytics.core.arrays import Integers
from analytics.core.days import has_days, steps_in_words
from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.core.series import Series
from analytics.preparation.prepare import Prepared
from analytics.regressors.timeline import joined, steps_ahead, trading_steps
from analytics.settings.forecast import MAX_HORIZON

_GRAINS = {"yearly": "Y", "quarterly": "Q", "monthly": "M"}
_GRAINS |= dict.fromkeys(("weekly", "daily", "business-daily"), "D")


def stop_of(prepared: Prepared) -> int:
    """The index, in the file, of the first step ahead."""
    return prepared.offset + len(prepared.series)


def open_steps(analysis: Analysis, count: int) -> Integers:
    """The indices, among the steps ahead, of the first `count` that a forecast does not skip."""
    settings = analysis.settings
    closed = np.array((settings.forecast.closed_on or "").split(), "M8[D]")
    if len(closed) and not has_days(analysis.prepared.original):
        raise InputError(
            "Only a forecast of days or less can skip dates, and this series has "
            f"{steps_in_words(analysis.prepared.original)}. Clear them.",
            "closed_on",
            [Action("Clear them", {"closed_on": None})],
        )
    return trading_steps(analysis.reading, analysis.prepared, settings.inputs, count, closed)


def timeline(analysis: Analysis, stop: int) -> Series:
    """The file's steps from its first, carried on past the range and at least to index `stop`."""
    reading, prepared = analysis.reading, analysis.prepared
    first, place = stop_of(prepared), analysis.settings.inputs.place
    ahead = steps_ahead(reading, prepared, place, max(stop - first, 1))
    return joined(reading.series.between(0, first), ahead)


def timelines(analysis: Analysis) -> Iterator[Series]:
    """Ever longer timelines, in which to look for a date. The last outruns any horizon."""
    for more in (MAX_HORIZON // 20, MAX_HORIZON // 4, 2 * MAX_HORIZON):
        yield timeline(analysis, len(analysis.reading.series) + more)


def places_of(given: pd.Index, steps: pd.Index, series: Series) -> Integers:
    """For each given time, its index among a series' `steps`, or else -1.

    Any day of a month stands for that month, and a period for the first step within it.
    """
    grain = _GRAINS.get(series.frequency)
    if getattr(given, "tz", None) and getattr(steps, "tz", None):
        zone = "UTC" if grain is None else steps.tz
        given, steps = given.tz_convert(zone), steps.tz_convert(zone)
    periods = [one.freq for one in (steps, given) if isinstance(one, pd.PeriodIndex)]
    unit = periods[0] if periods else grain and series.period_code(grain)
    given, steps = (
        one.start_time if isinstance(one, pd.PeriodIndex) else one.tz_localize(None)
        for one in (given, steps)
    )
    if unit:
        given, steps = given.to_period(unit), steps.to_period(unit)
    first = np.flatnonzero(~steps.duplicated())
    return np.r_[first, -1][steps[first].get_indexer(given)]
