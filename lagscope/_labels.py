"""The way back from a series' even steps to the caller's kind of index."""

import datetime
from collections.abc import Hashable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from analytics.core.arrays import Floats, Integers
from analytics.core.calendars import calendar_of
from analytics.core.series import Series
from analytics.reading import Reading
from analytics.settings.reading import ReadingOptions
from lagscope._frames import Frame
from lagscope._options import Time

_MONTHS = ("monthly", "quarterly", "yearly")
_PERIODS = {"yearly": "Y", "quarterly": "Q", "monthly": "M", "weekly": "W", "hourly": "h"}
_PERIODS |= {"daily": "D", "business-daily": "D"}


@dataclass(frozen=True, eq=False)
class Labels:
    """The map from a series' steps to the labels of the caller's index.

    `series` is all that was read, from the caller's `rows` that hold these `values`. A file has no
    rows here. With `aggregated`, the steps are not those of the rows. With `chosen`, some of the
    rows may be another series'.
    """

    series: Series
    rows: pd.Index | None = None
    values: Floats | None = None
    aggregated: bool = False
    chosen: bool = False

    @classmethod
    def of(cls, reading: Reading, frame: Frame | None, options: ReadingOptions) -> "Labels":
        aggregated = options.frequency is not None and options.first_date is None
        chosen = bool(options.where or reading.survey.keys)
        return replace(cls._of(reading, frame, aggregated), chosen=chosen)

    @classmethod
    def _of(cls, reading: Reading, frame: Frame | None, aggregated: bool) -> "Labels":
        series, time = reading.series, reading.survey.guesses.get("time", "")
        if frame is None:
            return cls(series)
        rows, names = frame.index, list(frame.table)
        values = pd.to_numeric(frame.table[series.name], errors="coerce").to_numpy(float)
        if series.times is None:
            return cls(series, rows, values)
        if time not in names:
            return cls(series)
        times = pd.Index(frame.table[time]).rename(frame.labels[time])
        is_index = names.index(time) == 0 and frame.levels == 1
        if times.dtype == float and series.frequency == "yearly" and _are_years(times):
            times = times.astype("Int64" if times.hasnans else int)
        elif is_index and rows.dtype.kind in "iuf":
            times = rows
        elif not isinstance(times, pd.DatetimeIndex | pd.PeriodIndex):
            return cls(series, rows, values) if is_index else cls(series)
        if is_index:
            times = rows if rows.inferred_type == "date" or rows.dtype == times.dtype else times
        if times.is_monotonic_increasing:
            return cls(series, times, values, aggregated)
        order = np.flatnonzero(times.notna())[times.dropna().argsort(kind="stable")]
        return cls(series, times[order], values[order], aggregated)

    def past(self, part: Series, values: Floats, name: Hashable) -> pd.Series:
        """Index values over a part of the series: by the caller's rows, if those are its steps."""
        if self._places is None:
            return pd.Series(values, self._computed(part), name=name)
        assert self.rows is not None
        places = self._places - (part.first_position - self.series.first_position)
        inside = (places >= 0) & (places < len(part))
        first, last = np.flatnonzero(inside)[[0, -1]]
        kept = slice(first, last + 1)
        return pd.Series(
            np.where(inside, values[places * inside], np.nan)[kept], self.rows[kept], name=name
        )

    def future(self, history: Series, ahead: Series) -> pd.Index:
        """The labels of the steps that follow a part of the series."""
        if self._places is None or self.rows is None:
            return self._computed(ahead)
        known = self.past(history, history.values, None).index
        if ahead.times is None and (numbers := _continued(known, len(ahead))) is not None:
            return numbers
        if isinstance(known, pd.DatetimeIndex) and self.series.frequency in _MONTHS:
            # No shift from the first of the month gives its last working day, or the like.
            months = pd.tseries.frequencies.to_offset(self.series.step).n
            for step in filter(None, (known.freq, f"{months}BME", f"{months}BMS")):
                dates = pd.date_range(known[0], periods=len(history) + len(ahead), freq=step)
                if known.equals(dates[: len(history)]):
                    return dates[len(history) :].rename(known.name)
        return self._computed(ahead)

    def times(self, steps: Series) -> pd.Index:
        """The times of dated steps as the caller has them: in their zone, or as periods."""
        own = self._computed(steps)
        return own if isinstance(own, pd.DatetimeIndex | pd.PeriodIndex) else pd.Index(steps.times)

    def text(self, time: Time, option: str) -> str:
        """Write a time as the series labels it, on the series' own clock."""
        if isinstance(time, pd.Period):
            return str(time.asfreq("s", "end" if option in ("end", "origins_to") else "start"))
        moment = pd.Timestamp(time)
        if not isinstance(time, datetime.datetime | np.datetime64):
            return str(time)
        if self._places is not None and isinstance(self.rows, pd.DatetimeIndex):
            found = self._places[self.rows == moment]
            if len(found) and found[0] >= 0:
                return self.series.label(found[0])
        if moment.tz and self._clock:
            moment = moment.tz_convert(self._clock)
        return moment.tz_localize(None).isoformat(" ")

    @cached_property
    def _places(self) -> Integers | None:
        """Each row's place in the series, or -1. None if rows were chosen, combined or added."""
        if self.values is None or self.aggregated:
            return None
        steps = self.series.values
        seen = np.flatnonzero(~np.isnan(steps))
        used = np.flatnonzero(np.isin(self.values, steps))
        if not np.array_equal(self.values[used], steps[seen]):
            return None
        others = ~np.isnan(np.delete(self.values[: used[-1]], used[:-1])[used[0] :])
        repeats = self.rows is not None and self.rows[used[0] : used[-1] + 1].has_duplicates
        if self.chosen and (others.any() or repeats):
            return None
        places = np.full(len(self.values), -1)
        if np.array_equal(used - used[0], seen):
            places[used[0] : used[-1] + 1] = np.arange(len(steps))
        places[used] = seen
        return places

    @cached_property
    def _clock(self) -> datetime.tzinfo | None:
        """The labels' time zone: local for days and opening hours, else one fixed offset."""
        series, rows = self.series, pd.Index([]) if self.rows is None else self.rows
        own = getattr(rows, "tz", None)
        if series.times is None or series.timezone is None:
            return own
        local = series.times.tz_localize(
            series.timezone, ambiguous=True, nonexistent="shift_forward"
        )
        offsets = series.times - local.tz_convert(None)
        if series.clock and not calendar_of(series.step) and offsets.nunique() == 1:
            return datetime.timezone(offsets[0].to_pytimedelta())
        # A zone that has no name is known to the reader only by its latest offset.
        days = isinstance(rows, pd.DatetimeIndex) and own and not series.clock
        return own if days and rows.tz_localize(None).isin(series.times).all() else local.tz

    @cached_property
    def _shift(self) -> pd.Timedelta:
        """How long after the start of its step a row is usually dated, as on the 15th."""
        rows, places, times = self.rows, self._places, self.series.times
        if places is None or times is None or not isinstance(rows, pd.DatetimeIndex):
            return pd.Timedelta(0)
        if self.series.frequency in ("hourly", "subhourly"):
            return pd.Timedelta(0)
        rows = (rows.tz_convert(self._clock) if rows.tz else rows).tz_localize(None)
        return pd.Series(rows[places >= 0] - times[places[places >= 0]]).mode()[0]

    def _computed(self, part: Series) -> pd.Index:
        """Build labels of the caller's kind from the times alone."""
        rows, times = self.rows, part.times
        if times is None:
            return pd.RangeIndex(
                part.first_position, part.first_position + len(part), name="position"
            )
        name = "time" if rows is None else rows.name
        if isinstance(rows, pd.PeriodIndex):
            unit = _PERIODS.get(part.frequency, part.step or "")
            step = part.period_code(unit) if self.aggregated else rows.freq
            return times.to_period(step).rename(name)
        if rows is not None and rows.dtype.kind in "iu" and _are_years(rows):
            return pd.Index(times.year, "int64", name=name)
        if rows is not None and rows.inferred_type == "date":
            return pd.Index(times.date, name=name)
        return self._dates(times).rename(name)

    def _dates(self, times: pd.DatetimeIndex) -> pd.DatetimeIndex:
        dates = times + self._shift
        if self.series.frequency in _MONTHS:  # February has no 30th.
            dates -= pd.to_timedelta(np.where(dates.month == times.month, 0, dates.day), "D")
        if self._clock:
            zone = getattr(self.rows, "tz", None) or self.series.timezone
            # Hours combined into days are called by their dates, in summer too.
            clock = zone if self.aggregated and not self.series.clock else self._clock
            dates = dates.tz_localize(clock, ambiguous=True, nonexistent="shift_forward")
            dates = dates.tz_convert(zone)
        if isinstance(self.rows, pd.DatetimeIndex):
            dates = (dates if self.rows.tz else dates.tz_localize(None)).as_unit(self.rows.unit)
        with suppress(ValueError):  # Neither fits if holidays are skipped, for one.
            own = None if self.aggregated else getattr(self.rows, "freq", None)
            dates.freq = own or self.series.step
        return dates


def _are_years(numbers: pd.Index) -> bool:
    known = numbers.dropna().to_numpy(float)
    return bool(((known % 1 == 0) & (known >= 1000) & (known < 10_000)).all())


def _continued(labels: pd.Index, count: int) -> pd.Index | None:
    """Continue an index: rising numbers by their usual step, other integers from the greatest."""
    rising = labels.dtype.kind in "iufm" and labels.is_monotonic_increasing and labels.is_unique
    if not (rising and len(labels) > 1) and labels.dtype.kind not in "iu":
        return None
    step = pd.Series(np.diff(labels)).mode()[0] if rising and len(labels) > 1 else 1
    return pd.Index(labels.max() + step * np.arange(1, count + 1), name=labels.name)
