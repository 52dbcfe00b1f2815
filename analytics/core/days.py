"""The calendar days that a series' steps fall on, or cover."""

import numpy as np

from analytics.core.arrays import Booleans, Integers
from analytics.core.calendars import DAY, Timetable, calendar_of
from analytics.core.series import Series

Days = np.ndarray
"""An array of dates, to the day."""

_DAILY_OR_FINER = ("daily", "business-daily", "hourly", "subhourly")
_MONTHS = {"MS": 1, "ME": 1, "3MS": 3, "3ME": 3}
_FRIDAY = 4


def has_days(series: Series) -> bool:
    """Whether a series' steps are days, or shorter."""
    return series.times is not None and series.frequency in _DAILY_OR_FINER


def is_daily(series: Series) -> bool:
    """Whether a series' steps are days."""
    return series.times is not None and series.frequency in ("daily", "business-daily")


def has_weeks(series: Series) -> bool:
    """Whether a series' steps are weeks."""
    return series.times is not None and series.step == "7D"


def has_months(series: Series) -> bool:
    """Whether a series' steps are months or quarters."""
    return series.times is not None and series.step in _MONTHS


def follows_the_calendar(series: Series) -> bool:
    """Whether a series' steps are of a length at which holidays can show."""
    return has_days(series) or has_weeks(series) or has_months(series)


def steps_in_words(series: Series) -> str:
    """What a series has in place of the steps that were needed, for an error's message."""
    if series.times is None:
        return "no dates"
    is_named = follows_the_calendar(series) or series.frequency.endswith(("yearly", "-monthly"))
    return f"{series.frequency} steps" if is_named else "other steps"


def months_in_a_step(series: Series) -> int:
    return _MONTHS[series.step or ""]


def days_in_a_step(series: Series) -> int:
    """The length of a step that is some whole days, such as a week or a fortnight, or else 1."""
    count = (series.step or "").removesuffix("D")
    return int(count) if count.isdigit() else 1


def days_of(series: Series) -> Days:
    """The date of each step."""
    assert series.times is not None
    return series.times.to_numpy().astype("M8[D]")


def weekdays_of(days: Days) -> Integers:
    """Each day's place in the week, from Monday as 0."""
    return (days.astype(np.int64) + 3) % 7


def is_weekend(days: Days) -> Booleans:
    """Which of the days are Saturdays or Sundays."""
    return weekdays_of(days) > _FRIDAY


def years_of(days: Days) -> Integers:
    return days.astype("M8[Y]").astype(np.int64) + 1970


def years_about(series: Series) -> range:
    """The series' years, and one more on either side."""
    assert series.times is not None
    return range(max(series.times[0].year - 1, 1), min(series.times[-1].year + 1, 9998) + 1)


def open_weekdays(series: Series) -> Booleans:
    """For each day from Monday, whether the series has steps on it."""
    timetable = calendar_of(series.step)
    if isinstance(timetable, Timetable):
        starts = np.array(timetable.open) * timetable.size + timetable.origin
        return np.isin(np.arange(7), starts // DAY % 7)
    return np.arange(7) < (5 if series.step == "B" else 7)


def is_dated_by_its_end(series: Series, week_ends: bool | None) -> bool:
    """Whether a week's date is its last day. Unless that is said, a Friday to a Sunday is."""
    return bool(weekdays_of(days_of(series))[0] >= _FRIDAY) if week_ends is None else week_ends


def days_covered(series: Series, week_ends: bool | None = None) -> tuple[Days, Days]:
    """Each step's first day, and the day after its last. A step within a day has that day."""
    days = days_of(series)
    if (length := days_in_a_step(series)) > 1:
        by_its_end = length % 7 == 0 and is_dated_by_its_end(series, week_ends)
        first = days - (length - 1) if by_its_end else days
        return first, first + length
    if not has_months(series):
        return days, days + 1
    assert series.times is not None and series.step is not None
    length = months_in_a_step(series)
    # A quarter dated in March is the calendar's first, and so is one dated on 1 January.
    is_last = (series.times[0].month - 1) % length == 2 or series.step.endswith("E")
    back = length - 1 if is_last else 0
    if series.year_end != 12:
        back = (series.times[0].month - 1 - series.year_end) % length
    first = days.astype("M8[M]") - back
    return first.astype("M8[D]"), (first + length).astype("M8[D]")


def count_in(days: Days, first: Days, after: Days) -> Integers:
    """How many of the days, which are in order, fall from each `first` to before its `after`."""
    return np.searchsorted(days, after) - np.searchsorted(days, first)
