"""Dates that describe a series and do not time it, such as a product's launch."""

from collections.abc import Sequence
from functools import cache

import numpy as np
import pandas as pd

from analytics.core.arrays import Integers
from analytics.reading.layout.panels import Labels
from analytics.reading.layout.table import Column, Table
from analytics.reading.times.spacing import spacing_of
from analytics.reading.times.timing import Timing

# The times that a series must have for a date to be fixed throughout it. A judgement.
_FEWEST_TIMES = 3


def attributes_among(
    timings: Sequence[Timing], table: Table, columns: Sequence[Column]
) -> list[Timing]:
    """The dates that are constant within each of the series that another timing gives.

    Of two that are each constant within the other's series, the evenly spaced one is the time.
    """
    labels = Labels(table, None)

    @cache
    def is_fixed(one: Timing, time: Timing) -> bool:
        rows = np.flatnonzero(one.moments.valid & time.moments.valid)
        if {*one.columns} & {*time.columns} or len(rows) < _FEWEST_TIMES:
            return False
        dates, stamps = one.moments.stamps[rows], time.moments.stamps[rows]
        if _distinct(dates, stamps) < _FEWEST_TIMES * _distinct(dates):
            return False
        others = [column for column in columns if column not in (*one.columns, *time.columns)]
        keys = [labels.of(key)[0][rows] for key in labels.keys(rows, stamps, others)]
        if not keys:  # Then there is one series, or the date itself tells them apart.
            written = time.columns[0].sample  # Months without a year recur only in writing.
            several = _distinct(stamps) <= len(rows) / 2 or len(set(written)) <= len(written) / 2
            return _distinct(dates, stamps) == len(rows) if several else _distinct(dates) == 1
        return _distinct(*keys, dates) == _distinct(*keys)

    return [
        one
        for one in timings
        if one.dated
        and any(
            is_fixed(one, time) and (not is_fixed(time, one) or _is_even(time) > _is_even(one))
            for time in timings
        )
    ]


def _distinct(*columns: Integers) -> int:
    return len(pd.DataFrame(dict(enumerate(columns))).drop_duplicates())


def _is_even(timing: Timing) -> bool:
    stamps = np.unique(timing.moments.stamps[timing.moments.valid])
    return len(stamps) > 2 and (not timing.dated or spacing_of(stamps) is not None)
