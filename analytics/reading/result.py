"""A resolved reading, and the format in which it is pinned."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Annotated, Literal, Self

import numpy as np
import pandas as pd
from pydantic import Field, TypeAdapter

from analytics.core.arrays import Floats
from analytics.core.calendars import Frequency
from analytics.core.errors import InputError
from analytics.core.series import Series
from analytics.reading.notes import Note

Role = Literal["header", "data", "skipped"]

MAGIC = b"lagscope-reading 1\n"


@dataclass(frozen=True)
class PreviewRow:
    """The first cells of one line of the file, and what the line was taken for."""

    line: int
    role: Role
    cells: tuple[str, ...]


@dataclass(frozen=True)
class Key:
    """A column that tells the series of a panel apart, with its first values."""

    name: str
    values: tuple[str, ...]


@dataclass(frozen=True)
class Survey:
    """What was understood of a file, as far as the reader got.

    `guesses` says in words what each reading setting came to, by the setting's name.
    `rows_ahead` counts the rows after the series' last value, where other columns may go on.
    """

    sheets: tuple[str, ...] = ()
    preview: tuple[PreviewRow, ...] = ()
    columns: tuple[str, ...] = ()
    value_columns: tuple[str, ...] = ()
    time_columns: tuple[str, ...] = ()
    keys: tuple[Key, ...] = ()
    guesses: dict[str, str] = field(default_factory=dict)
    category_columns: tuple[str, ...] = ()
    rows_ahead: int = 0


@dataclass(frozen=True, eq=False)
class Reading:
    """A series with an account of how it was read.

    `period` comes from the dates alone. Each of the `regressors` starts with the series, and may
    run on past its end. One that is a category holds indices into its `levels`.
    """

    series: Series
    period: int | None = None
    period_reason: str = ""
    notes: tuple[Note, ...] = ()
    regressors: Mapping[str, Floats] = field(default_factory=dict)
    survey: Survey = field(default_factory=Survey)
    levels: Mapping[str, tuple[str, ...]] = field(default_factory=dict)

    @property
    def cautions(self) -> tuple[Note, ...]:
        """The notes that bear on every result."""
        return tuple(note for note in self.notes if note.prominent)

    @property
    def value_columns(self) -> tuple[str, ...]:
        """The columns that could be the series, or a regressor."""
        return self.survey.value_columns

    @property
    def time_columns(self) -> tuple[str, ...]:
        """The columns that could give the times."""
        return self.survey.time_columns

    def to_bytes(self) -> bytes:
        """Serialise as a line naming the format, a line of JSON, then little-endian arrays."""
        series = self.series
        head = _Head(
            series.name,
            len(series),
            series.times is not None,
            series.frequency,
            series.step,
            series.first_position,
            self.period,
            self.period_reason,
            self.notes,
            {name: len(values) for name, values in self.regressors.items()},
            self.survey,
            series.timezone,
            dict(self.levels),
            series.year_end,
        )
        arrays = [series.values, *self.regressors.values()]
        parts = [values.astype("<f8").tobytes() for values in arrays]
        if series.times is not None:
            parts.append(series.times.as_unit("us").asi8.astype("<i8").tobytes())
        return b"".join([MAGIC, _HEAD.dump_json(head), b"\n", *parts])

    @classmethod
    def from_bytes(cls, content: bytes) -> Self:
        """The reading that `to_bytes` wrote."""
        try:
            head, arrays = _unpacked(content)
        except ValueError:
            raise InputError(
                "The series stored for this file is damaged, or comes from a newer Lagscope. "
                "Upgrade, or upload the file again."
            ) from None
        times = pd.DatetimeIndex(arrays.pop().view("M8[us]")) if head.dated else None
        values, *regressors = (array.view(np.float64) for array in arrays)
        series = Series(
            head.name, values, times, head.frequency, head.step, head.first_position, head.timezone
        )
        series = replace(series, year_end=head.year_end)
        named = dict(zip(head.regressors, regressors, strict=True))
        return cls(
            series, head.period, head.period_reason, head.notes, named, head.survey, head.levels
        )


@dataclass(frozen=True)
class _Head:
    """The JSON header of a stored reading.

    Stored readings outlive releases: a field may be added, with a default, but not changed.
    """

    name: str
    length: int
    dated: bool
    frequency: Frequency
    step: str | None
    first_position: int
    period: int | None
    period_reason: str
    notes: tuple[Note, ...]
    regressors: dict[str, int]
    survey: Survey
    timezone: str | None = None
    levels: dict[str, tuple[str, ...]] = field(default_factory=dict)
    year_end: Annotated[int, Field(ge=1, le=12)] = 12


_HEAD = TypeAdapter(_Head)


def _unpacked(content: bytes) -> tuple[_Head, list[np.ndarray]]:
    if not content.startswith(MAGIC):
        raise ValueError("unknown format")
    end = content.index(b"\n", len(MAGIC))
    head = _HEAD.validate_json(content[len(MAGIC) : end])
    lengths = [head.length, *head.regressors.values()]
    if head.dated:
        lengths.append(head.length)
    words = np.frombuffer(content, "<i8", offset=end + 1).astype(np.int64)
    if len(words) != sum(lengths):
        raise ValueError("wrong length")
    return head, np.split(words, np.cumsum(lengths)[:-1])
