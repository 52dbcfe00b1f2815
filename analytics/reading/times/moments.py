"""Times as their parts (year, month, hour, ...), and those parts put together."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from analytics.core.arrays import Booleans, Integers
from analytics.core.calendars import DAY, SECOND
from analytics.core.findings import Action
from analytics.reading.cells.buffer import Alike
from analytics.reading.cells.date_shapes import Layout

Parts = dict[str, Integers]
"""Each part of a time by its name in a `Layout`, for every row. ABSENT where a row lacks it."""

ABSENT = -1
NUMBER_THE_ROWS = Action("Number the rows instead", {"time": "none"})
# Two-digit years end by this one. A judgement, which leaves room for dates a little ahead.
_LATEST_SHORT_YEAR = 2040


class Grain(IntEnum):
    """The span that a written time stands for. Days include anything finer."""

    NONE = 0
    YEAR = 1
    HALF = 2
    QUARTER = 3
    MONTH = 4
    WEEK = 5
    DAY = 6


GRAIN_NAMES = {Grain.YEAR: "yearly", Grain.QUARTER: "quarterly", Grain.MONTH: "monthly"}
GRAIN_NAMES |= {Grain.HALF: "half-yearly", Grain.WEEK: "weekly", Grain.DAY: "daily"}


@dataclass(frozen=True, eq=False)
class Moments:
    """Each row's time, in microseconds since 1970 on the clock as written, and its `Grain`.

    `offsets` are minutes east of UTC, where the file gives them.
    """

    stamps: Integers
    grains: NDArray[np.int8]
    offsets: Integers | None = None

    @property
    def valid(self) -> Booleans:
        return self.grains != Grain.NONE


def in_order(times: Integers) -> bool:
    """Whether times run one way, forwards or backwards."""
    steps = np.diff(times)
    return bool((steps >= 0).all() or (steps <= 0).all())


def parts_from(groups: list[Alike], layouts: list[Layout | None], length: int) -> Parts:
    """Read each group of like cells by its layout."""
    parts: Parts = {}
    for alike, layout in zip(groups, layouts, strict=True):
        rows: slice | Integers = alike.rows
        if len(alike.rows) and alike.rows[-1] - alike.rows[0] + 1 == len(alike.rows):
            rows = slice(alike.rows[0], alike.rows[-1] + 1)
        for name, place in (layout or {}).items():
            if name not in parts:
                parts[name] = np.full(length, ABSENT, np.int32)
            if isinstance(place, int):
                parts[name][rows] = place
            elif name == "fraction":
                digits = min(place[1] - place[0], 6)
                parts[name][rows] = alike.integer(place[0], place[0] + digits) * 10 ** (6 - digits)
            else:
                parts[name][rows] = alike.integer(*place)
    return parts


def full_years(short: Integers, century: int | None) -> Integers:
    """Expand two-digit years over the shortest span, ending by 2040 unless given a century."""
    present = np.unique(short)
    steps = np.diff(np.unwrap(short, period=100))
    if len(present) > 95 and np.abs(steps).max() <= 5:
        years = np.r_[short[0], short[0] + np.cumsum(steps)].astype(np.int64)
    else:
        earliest = present[(np.diff(present, append=present[0] + 100).argmax() + 1) % len(present)]
        years = earliest + (short.astype(np.int64) - earliest) % 100
    if century is not None:
        return years + 100 * (century - years.min() // 100)
    return years + 100 * ((_LATEST_SHORT_YEAR - years.max()) // 100)


def assemble(parts: Parts) -> Moments:
    """The time of each row that has a year, and whose parts make a real date."""
    year = parts["year"] - np.maximum(parts.get("earlier", 0), 0)
    valid = (year >= 1) & (year <= 9999)
    grains = np.full(len(year), Grain.YEAR, np.int8)
    months = (year - 1970) * 12
    for name, grain, size in _WITHIN_YEAR:
        if (count := parts.get(name)) is not None:
            given = count != ABSENT
            valid &= ~given | ((count >= 1) & (count <= 12 // size))
            months = np.where(given, (year - 1970) * 12 + (count - 1) * size, months)
            grains[given] = grain
    months = np.where(valid, months, 0)
    earliest = months.min()
    starts = np.arange(earliest, months.max() + 13).astype("M8[M]").astype("M8[D]").astype(np.int64)
    months -= earliest
    days = starts[months]
    if (week := parts.get("week")) is not None:
        given = week != ABSENT
        # Week 1 holds 4 January, and starts on a Monday or, in epidemiology, on a Sunday.
        start = days + 3 - (days + 6 + parts.get("from_sunday", 0)) % 7
        weekday = np.maximum(parts.get("weekday", 1), 1)
        days = np.where(given, start + 7 * (week - 1) + weekday - 1, days)
        valid &= ~given | ((week >= 1) & (week <= 53) & (weekday <= 7))
        grains[given] = Grain.DAY if "weekday" in parts else Grain.WEEK
    for name, months_spanned in (("day", 1), ("yday", 12)):
        if (day := parts.get(name)) is not None:
            given = day != ABSENT
            days = days + np.where(given, day - 1, 0)
            valid &= ~given | ((day >= 1) & (days < starts[months + months_spanned]))
            grains[given] = Grain.DAY
    stamps = days * DAY
    if "hour" in parts:
        clock, real = _clock(parts)
        stamps, valid = stamps + clock, valid & real
    return Moments(stamps, grains * valid, _offsets(parts))


_WITHIN_YEAR = (("half", Grain.HALF, 6), ("quarter", Grain.QUARTER, 3), ("month", Grain.MONTH, 1))


def _clock(parts: Parts) -> tuple[Integers, Booleans]:
    hour, minute, second, fraction = (
        np.maximum(parts.get(name, 0), 0) for name in ("hour", "minute", "second", "fraction")
    )
    if (afternoon := parts.get("afternoon")) is not None:
        hour = np.where(afternoon == ABSENT, hour, hour % 12 + 12 * afternoon)
    seconds = (hour * 3600 + minute * 60 + second).astype(np.int64)
    return seconds * SECOND + fraction, (hour <= 24) & (minute < 60) & (second <= 60)


def _offsets(parts: Parts) -> Integers | None:
    if "zone" not in parts and "west" not in parts:
        return None
    zone, west = parts.get("zone", ABSENT), parts.get("west", ABSENT)
    size = 60 * parts.get("zone_hour", 0) + np.maximum(parts.get("zone_minute", 0), 0)
    named = np.where(zone == ABSENT, 0, zone - 24 * 60)
    return np.where(west == ABSENT, named, size * (1 - 2 * west)).astype(np.int64)
