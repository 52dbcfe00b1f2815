"""What a portable link or a project file unpacks to."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from hashlib import sha256

import numpy as np
from pandas.tseries.frequencies import to_offset

from analytics.core.calendars import calendar_of
from analytics.reading import Reading
from analytics.reading.limits import MAX_POINTS
from analytics.settings import Settings
from services.store.keys import digest

EARLIEST, LATEST = np.datetime64("0001-01-01"), np.datetime64("9999-12-31")
_ZONE = re.compile(r"[A-Za-z][\w/+:-]{0,60}")


@dataclass(frozen=True)
class Parcel:
    """A file, its pinned readings by key, and the settings at which it opens.

    `column` is what the series was called in the sender's file, if this is not that file.
    """

    name: str
    content: bytes
    pins: Mapping[str, bytes]
    settings: Settings
    column: str | None = None

    @property
    def fingerprint(self) -> str:
        """A digest of what is stored of it, which is all but the settings."""
        pins = {key: sha256(pin).hexdigest() for key, pin in self.pins.items()}
        return digest([self.name, sha256(self.content).hexdigest(), pins])


def check_reading(reading: Reading) -> None:
    """Raise ValueError unless a reading from outside is as sound as one that the reader makes."""
    series = reading.series
    columns = [series.values, *reading.regressors.values()]
    sound = (
        0 < len(series) <= MAX_POINTS
        and all(len(series) <= len(column) <= MAX_POINTS for column in columns)
        and not any(np.isinf(column).any() for column in columns)
        and all(_are_levels(reading, name) for name in reading.levels)
        and 0 < series.first_position <= MAX_POINTS
        and 0 < (1 if reading.period is None else reading.period) <= MAX_POINTS
        and (series.timezone is None or bool(_ZONE.fullmatch(series.timezone)))
    )
    if sound and series.times is not None:
        times = series.times.to_numpy()
        sound = (
            len(times) == len(series)
            and bool(((times >= EARLIEST) & (times <= LATEST)).all())
            and bool((times[1:] > times[:-1]).all())
            and (
                series.step is None
                or bool(calendar_of(series.step))
                or to_offset(series.step).n > 0
            )
        )
    if not sound:
        raise ValueError("not a series")


def _are_levels(reading: Reading, name: str) -> bool:
    codes = reading.regressors.get(name, np.array([-1.0]))
    return bool(np.isin(codes[~np.isnan(codes)], np.arange(len(reading.levels[name]))).all())
