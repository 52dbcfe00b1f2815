"""Data in memory as a file that reads back bit for bit, with options that leave nothing to guess.

So one reader sorts, spaces and combines the rows, whether for a file, a frame or the dashboard.
"""

from collections.abc import Hashable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, Self

import numpy as np
import pandas as pd
from pandas.api import types

from analytics.core import errors
from analytics.core.series import in_coarsest_unit
from analytics.reading.account import Account
from analytics.reading.cells.buffer import unquoted
from analytics.reading.cells.kinds import Kind, kind_of, prevailing
from analytics.reading.cells.words import fold, part_named
from analytics.reading.formats.containers import open_grid
from analytics.reading.layout.table import distinct_names
from analytics.reading.layout.tabulate import table_of
from analytics.reading.limits import MAX_BYTES
from analytics.reading.notes import listed
from analytics.reading.times.columns import Timings
from analytics.reading.times.timing import Timing
from analytics.reading.times.zones import zone_names
from analytics.settings import Settings
from analytics.settings.reading import ReadingOptions
from lagscope._calendars import calendar_options
from lagscope._errors import InputError
from lagscope._foreign import as_pandas
from lagscope._numbered import Verdict, verdict_on
from lagscope._options import as_text

LAYOUT = {
    "sheet": None,
    "encoding": "utf-8",
    "delimiter": "comma",
    "decimal": "point",
    "header": 1,
    "time_runs": "down",
}
"""How the file is written, so these options are not the caller's to give."""
_SAMPLE = 2000  # The first rows, by which a column is judged to hold dates without parsing it all.
_LARGEST = 1e150  # As for a file: its square must not overflow.
_NUMBER = int | float | Decimal | Fraction | np.integer | np.floating | np.bool_
_ACCEPTED = "Give a pandas Series or DataFrame, an array or list of numbers, or a file's path."


@dataclass(frozen=True, eq=False)
class Frame:
    """A caller's data in memory, as a table for the reader.

    `table` has the columns as the reader names them, after any of the index's levels. `index` is
    the caller's own, and `labels` has the caller's name for each column. `time` is the column that
    is known to hold the times, and `column` the only one that can hold the series. `doubt` is the
    caution to give if what the index holds is a guess.
    """

    table: pd.DataFrame
    index: pd.Index
    labels: dict[str, Hashable]
    levels: int
    time: str | None
    column: str | None
    doubt: str | None

    @classmethod
    def of(cls, data: object) -> Self:
        given = _as_frame(data)
        index = given.index
        labels = dict(zip(_names(given.columns, "value"), given.columns, strict=True))
        own = {name: _typed(given.iloc[:, at]) for at, name in enumerate(labels)}
        numbers = verdict_on(index)
        in_columns = _dates_among(pd.DataFrame(own)) if any(numbers) else None
        if in_columns and (numbers.doubt or index.name is None):
            numbers = Verdict(False)
        in_levels = numbers.are_times or index.dtype.kind not in "iufmb"
        levels: dict[str, pd.Series] = {}
        for at, name in enumerate(_names(index.names if in_levels else [], "time")):
            while fold(name) in map(fold, labels):
                name = f"{name[:250]} (index)"
            labels[name], levels[name] = index.names[at], _typed(index.get_level_values(at))
        table = pd.DataFrame(levels | own)
        time = next((name for name in table if _holds_times(table[name])), None)
        if time is None and numbers.are_times:
            time = in_columns or next(iter(levels))
        free = [name for name in own if name != time]
        column = free[0] if len(free) == 1 else None
        return cls(table, index, labels, len(levels), time, column, numbers.doubt)

    @staticmethod
    def are_dates(part: pd.Series | pd.Index) -> bool:
        """Whether these are dates or periods, even as text."""
        values = _typed(part).dropna()[:_SAMPLE]
        if _holds_times(values) or values.dtype == float:
            return _holds_times(values)
        return prevailing(map(kind_of, map(as_text, values))) == Kind.DATE

    @classmethod
    def times_of(cls, index: pd.Index, date_order: str | None) -> pd.Index | None:
        """The dates or periods that an index stands for, if it does."""
        index = index.get_level_values(-1)
        if not cls.are_dates(index) and not any(verdict_on(index)):
            return None
        if _holds_times(values := _typed(index)):
            return pd.Index(values)
        timing = _timing(values.to_frame("time"), time="time", date_order=date_order)
        if timing is None:
            return None
        times = pd.DatetimeIndex(timing.moments.stamps.view("M8[us]"))
        return times.where(timing.moments.valid)

    def content(self) -> bytes:
        return _content(self.table)

    def settled(self, settings: Settings) -> Settings:
        """Add the reading options that the columns' types settle, where the caller gave none."""
        time = settings.reading.time or self.time or ("none" if self.table.shape[1] == 1 else None)
        if self.doubt and self.levels and settings.reading.first_date:
            time = settings.reading.time or "none"
        zone = str(getattr(self.table.dtypes.get(time), "tz", ""))
        known: dict[str, Any] = {"column": self.column, "time": time, "keep_sentinels": True}
        known["timezone"] = zone if zone and zone in zone_names() else None
        # An index labels its rows, in whatever order they stand.
        indexed = self.levels == 1 and self.time in (None, self.table.columns[0])
        known["sort_rows"] = indexed
        if time in self.table and _holds_times(self.table[time]):
            # An index loses its freq in the table.
            times = self.index if indexed and time == self.time else pd.Index(self.table[time])
            known |= {"sort_rows": True, "dated_by": "calendar"}
            known |= calendar_options(times, settings.reading)
        formed = {form.rpartition(":")[0] for form in settings.inputs.regressor_form}
        categories = [
            f"{name}:category"
            for name in settings.inputs.regressor
            if name not in formed and _are_numbered_labels(self.table.dtypes.get(name))
        ]
        return settings.changed(
            known | settings.to_params() | LAYOUT | {"+regressor_form": categories}
        )

    def check_labels(self, settings: Settings) -> None:
        """Refuse a number that labels no column.

        The reader would take it for a position, counted from 1 and with the index among the
        columns.
        """
        reading, known = settings.reading, set(map(fold, self.table))
        time = reading.time or ""
        wanted = {
            "column": [reading.column or ""],
            "time": [time] if fold(time) in known else time.split("+"),
            "where": [condition.partition("=")[0] for condition in reading.where],
            "regressor": settings.inputs.regressor,
            "transfer": settings.inputs.columns,
        }
        for option, names in wanted.items():
            for name in (name for name in map(fold, names) if name.isdigit() and name not in known):
                raise InputError(
                    f"No column is labelled {name}, and data in memory is chosen by label, not by "
                    f"position. Choose from {listed(list(self.table)[self.levels :])}.",
                    option,
                )

    def check_steps(self, options: ReadingOptions) -> None:
        """Refuse steps that writing times to the microsecond loses, unless rows are combined."""
        values = self.table.get(options.time)
        if values is None or not _holds_times(values) or options.frequency or options.aggregate:
            return
        times = _moments(values).dropna()
        steps = np.diff(np.unique(times.asi8)) if times.unit == "ns" else np.array([])
        if len(steps) and (steps.min() < 1000 or (steps[0] % 1000 and not np.ptp(steps))):
            raise InputError(
                f"The times are as little as {steps.min():,} ns apart, and Lagscope keeps times to "
                "the microsecond. Resample the data, or give time='none' to number the rows.",
                "time",
            )

    def check_finite(self, names: Iterable[str]) -> None:
        """Refuse huge or infinite values. The reader would take an infinity for a word: a gap."""
        for name, values in self.table.filter(items=list(names)).items():
            if values.dtype == float and (wild := values.abs().to_numpy() > _LARGEST).any():
                raise InputError(
                    f"'{name}' is {values[wild].iloc[0]:g} at {self.index[wild][0]}, which is too "
                    "large to work with. Replace such values, with NaN if they are missing."
                )


def _as_frame(data: Any) -> pd.DataFrame:
    data = as_pandas(data)
    if isinstance(data, pd.Series):
        # to_frame would call an unnamed series 0.
        frame = data.to_frame().set_axis(pd.Index([data.name], object, tupleize_cols=False), axis=1)
    elif isinstance(data, pd.DataFrame):
        frame = data
    elif not types.is_list_like(data, allow_sets=False) and not hasattr(data, "__array__"):
        raise InputError(
            f"Lagscope cannot analyse an object of type {type(data).__name__}. {_ACCEPTED}"
        )
    else:
        try:
            if hasattr(data, "columns"):  # A table that narwhals does not know.
                data = {name: np.asarray(data[name]) for name in data.columns}
            elif not isinstance(data, Mapping):
                data = np.asanyarray(data) if hasattr(data, "__array__") else list(data)
            frame = pd.DataFrame(data)
        except (TypeError, ValueError) as error:
            raise InputError(f"The data does not make a table: {error}. {_ACCEPTED}") from None
        if list(frame.columns) == [0]:
            frame.columns = [None]
    if frame.empty or frame.isna().all(axis=None):
        raise InputError(f"The data has no values. {_ACCEPTED}")
    if all(dtype.kind in "cmM" for dtype in frame.dtypes):
        raise InputError(f"The values are {frame.dtypes.iloc[0]}, not real numbers. {_ACCEPTED}")
    return frame


def _name(label: Hashable, otherwise: str) -> str:
    """Name a column by its label, or `otherwise`. As a time column, "none" would mean no column."""
    name = "" if label is None else as_text(label)
    return otherwise if name.lower() in ("", "none") and (otherwise == "time" or not name) else name


def _names(labels: Iterable[Hashable], otherwise: str) -> list[str]:
    """Name the columns as the reader will."""
    names = (_quoted(_name(label, otherwise)).encode(errors="replace") for label in labels)
    return distinct_names([unquoted(name) for name in names])


def _content(table: pd.DataFrame) -> bytes:
    """Write a table as CSV. Quotes keep a row from being taken for the header, or for a comment."""
    cells = [[_quoted(str(name)), *_cells(values)] for name, values in table.items()]
    content = "".join(",".join(row) + "\n" for row in zip(*cells, strict=True))
    if len(content) > MAX_BYTES:
        raise InputError(
            f"Written out, the data would take more than the limit of {MAX_BYTES >> 20} MB. "
            "Pass only the columns and rows that you need."
        )
    return content.encode(errors="replace")


def _timing(table: pd.DataFrame, **given: str | None) -> Timing | None:
    """Have the reader find a table's times. A column of numbers is added, since it expects one."""
    options, account = ReadingOptions.model_validate(LAYOUT | given), Account()
    grid = open_grid(_content(table.assign(**{"#": 0.5})), options, account)
    return Timings(table_of(grid, options, account), options).main


def _dates_among(columns: pd.DataFrame) -> str | None:
    """Name the columns that date the rows, as `time` takes them. Numbers need a date-like name."""
    head = columns.head(_SAMPLE)
    dated = [str(name) for name, values in head.items() if Frame.are_dates(values)]
    with suppress(errors.InputError):  # The reading itself will say what is wrong.
        if columns.shape[1] > 1 and (timing := _timing(head)) and timing.dated:
            first = timing.columns[0].name
            if first in dated or part_named(first) in ("year", "time"):
                return timing.name
    return next(iter(dated), None)


def _moments(values: pd.Series) -> pd.DatetimeIndex:
    is_period = isinstance(values.dtype, pd.PeriodDtype)
    return pd.DatetimeIndex(values.dt.start_time if is_period else values)


def _holds_times(values: pd.Series) -> bool:
    return values.dtype.kind == "M" or isinstance(values.dtype, pd.PeriodDtype)


def _are_numbered_labels(dtype: object) -> bool:
    return isinstance(dtype, pd.CategoricalDtype) and dtype.categories.dtype.kind in "iuf"


def _typed(part: pd.Series | pd.Index) -> pd.Series:
    """Copy a column with numbers as 64-bit floats, and times as times, however they were held."""
    values = pd.Series(part.array, copy=True)
    if isinstance(values.dtype, pd.ArrowDtype) and values.dtype.kind == "M":
        return pd.Series(pd.DatetimeIndex(values))
    if _are_numbered_labels(values.dtype) or _holds_times(values):
        return values
    if isinstance(values.dtype, pd.CategoricalDtype):
        values = values.astype(object)
    if values.dtype.kind in "iufb" or all(isinstance(x, _NUMBER) for x in values.dropna()):
        return pd.Series(values.to_numpy(float, na_value=np.nan))
    if types.infer_dtype(values) in ("date", "datetime", "datetime64"):
        zones = {getattr(one, "tzinfo", None) for one in values.dropna()}
        return pd.to_datetime(values, utc=len(zones) > 1, errors="coerce")
    return values.infer_objects()


def _cells(values: pd.Series) -> list[str]:
    if _holds_times(values):
        return _times(values)
    if values.dtype == float or _are_numbered_labels(values.dtype):
        return [repr(value).removesuffix(".0") for value in values.astype(float).tolist()]
    return [
        '""' if gap else _quoted(as_text(one))
        for one, gap in zip(values, values.isna(), strict=True)
    ]


def _times(values: pd.Series) -> list[str]:
    times = _moments(values).as_unit("us")
    known = times.dropna()
    local = known.tz_localize(None)
    texts = np.full(len(times), "", object)
    if known.tz is None:
        texts[times.notna()] = in_coarsest_unit(local).astype(str)
    else:
        codes, offsets = pd.factorize((local - known.tz_convert(None)) // pd.Timedelta(1, "min"))
        written = [f"{'+-'[n < 0]}{abs(n) // 60:02}:{abs(n) % 60:02}" for n in offsets.tolist()]
        clocks = np.datetime_as_string(local.to_numpy(), "us" if local.microsecond.any() else "s")
        texts[times.notna()] = clocks.astype(object) + np.array(written, object)[codes]
    return texts.tolist()


def _quoted(text: str) -> str:
    return '"' + " ".join(text.splitlines()).replace('"', '""') + '"'
