"""Reading a clean CSV file."""

import io
from collections.abc import Iterator, Sequence

import pandas as pd

from analytics.errors import InputError
from analytics.reading.result import Reading, Survey
from analytics.series import Series
from analytics.settings.reading import ReadingOptions

_STEPS = {"MS": ("monthly", 12), "YS-JAN": ("yearly", 1), "D": ("daily", 7)}


def survey(content: bytes, options: ReadingOptions) -> Survey:
    """What can be said of a file even when no series can be read from it."""
    frame = pd.read_csv(io.BytesIO(content))
    numeric = tuple(frame.select_dtypes("number"))
    times = tuple(name for name in frame if name not in numeric)
    return Survey(columns=tuple(frame), value_columns=numeric, time_columns=times)


def read(content: bytes, options: ReadingOptions, regressors: Sequence[str] = ()) -> Reading:
    """The series that a file holds."""
    try:
        frame = pd.read_csv(io.BytesIO(content))
        found = survey(content, options)
        name = options.column or found.value_columns[0]
        values = frame[name].to_numpy(float)
        others = {other: frame[other].to_numpy(float) for other in regressors}
        if not found.time_columns:
            return Reading(Series(name, values), regressors=others, survey=found)
        times = pd.DatetimeIndex(pd.to_datetime(frame[found.time_columns[0]]))
    except (ValueError, LookupError):
        raise InputError("This is not a CSV file with a column of numbers.") from None
    step = times.inferred_freq
    frequency, period = _STEPS.get(step, ("weekly", 52))
    series = Series(name, values, times, frequency, step)
    return Reading(series, period, f"{frequency} dates, so period {period}", (), others, found)


def read_each(
    content: bytes, options: ReadingOptions, by: str | None = None
) -> Iterator[tuple[str, ReadingOptions, Reading | InputError]]:
    """Every series of a file: its name, the options that read it alone, and its reading."""
    for name in survey(content, options).value_columns:
        own = options.model_copy(update={"column": name})
        yield name, own, read(content, own)
