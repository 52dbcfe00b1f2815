"""One even clock for times that were written in a zone with daylight saving."""

import re
from functools import cache
from zoneinfo import available_timezones

import numpy as np
import pandas as pd

from analytics.core.arrays import Integers
from analytics.core.calendars import DAY, HOUR, MINUTE
from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.core.origin import origin
from analytics.reading.account import Account
from analytics.reading.notes import quoted
from analytics.reading.times.spacing import CHOSEN
from analytics.settings.reading import ReadingOptions

_FIXED = re.compile(r"UTC[-+](0\d|1[0-4]):[0-5]\d")

zone_names = cache(available_timezones)  # Listing them walks the disk.


def on_one_clock(
    stamps: Integers, offsets: Integers | None, options: ReadingOptions, account: Account
) -> tuple[Integers, Integers, str | None]:
    """Undo daylight saving, by the file's offsets or a zone.

    This gives the times on the series' clock, the same in an order that no change of the clocks
    upsets, and that clock's name.
    """
    zone = _known(options.timezone) if options.timezone else _files_zone(stamps, offsets, account)
    if zone is not None and offsets is None:
        offsets = _offsets_in(zone, stamps)
    elif zone is not None and offsets is not None:
        utc = stamps - offsets * MINUTE
        local = pd.DatetimeIndex(utc.view("M8[us]"), tz="UTC").tz_convert(zone)
        stamps = local.tz_localize(None).as_unit("us").asi8
        offsets = (stamps - utc) // MINUTE
    if offsets is None:
        return stamps, stamps, None
    if np.ptp(offsets) == 0:
        local = stamps if zone or offsets[0] else _local_midnights(stamps, account)
        return local, local, zone or (_offset_name(offsets[0]) if local is stamps else None)
    standard = stamps - (offsets - offsets.min()) * MINUTE
    # Days and opening hours follow the local clock, which for them is the even one.
    closed = np.abs(np.diff(standard))[np.diff(offsets) != 0].min() > 3 * HOUR
    in_days = options.frequency is not None and CHOSEN[options.frequency].size >= DAY
    if in_days or (closed and len(pd.unique(stamps % DAY)) < len(pd.unique(standard % DAY))):
        return stamps, standard, zone or _offset_name(offsets[stamps.argmax()])
    name = _offset_name(offsets.min())
    account.tell(
        f"The clock changes within the {origin()}, so all times were converted to {name}.",
        setting="timezone",
    )
    return standard, standard, name


def _files_zone(stamps: Integers, offsets: Integers | None, account: Account) -> str | None:
    """The zone that the file names apart from its times, if they have need of it.

    Times in UTC have, unless they are dates. Times with no offset have if the zone's changes of the
    clocks make them more even.
    """
    zone = account.zone
    if zone is None or not np.any(stamps % DAY) or not _is_zone(zone):
        return None
    if offsets is None:
        standard = stamps - _offsets_in(zone, stamps) * MINUTE
        before, after = (np.count_nonzero(np.diff(np.sort(t), 2)) for t in (stamps, standard))
        if after >= before:
            return None
    elif offsets.any():
        return None
    account.settle("timezone", zone)
    account.tell(
        f"The times were read in the zone that the {origin()} names, {zone}.",
        setting="timezone",
        actions=[Action("Keep them as written", {"timezone": "UTC"})],
    )
    return zone


def _is_zone(name: str) -> bool:
    return bool(_FIXED.fullmatch(name)) or name in zone_names()


def _offset_name(offset: int) -> str:
    hours, minutes = divmod(abs(offset), 60)
    return f"UTC{'-' if offset < 0 else '+'}{hours:02}:{minutes:02}" if offset else "UTC"


def _local_midnights(stamps: Integers, account: Account) -> Integers:
    """Restore local dates written in UTC, which start at, say, 23:00 in winter, 22:00 in summer."""
    midnights = (stamps + DAY // 2) // DAY * DAY
    clocks = np.unique(stamps - midnights)
    if (
        len(clocks) != 2
        or np.ptp(clocks) != HOUR
        or len(np.unique(midnights)) < len(np.unique(stamps))
    ):
        return stamps
    account.tell(
        "The times follow daylight saving, so they were read as local dates.", setting="timezone"
    )
    return midnights


def _known(zone: str) -> str:
    """The zone's proper name, checked against the list since zoneinfo takes it as a path."""
    by_case = {name.lower(): name for name in zone_names()}
    if zone.lower() not in by_case:
        raise InputError(
            f"There is no time zone {quoted(zone)}. Give one such as Europe/Zurich.",
            "timezone",
            [Action("Clear it", {"timezone": None})],
        )
    return by_case[zone.lower()]


def _offsets_in(zone: str, stamps: Integers) -> Integers:
    """Each local time's offset from UTC in minutes. A repeated hour is first summer time."""
    index = pd.DatetimeIndex(stamps.view("M8[us]"))
    earlier = ~index.duplicated(keep="first" if stamps[0] <= stamps[-1] else "last")
    local = index.tz_localize(zone, ambiguous=earlier, nonexistent=pd.Timedelta(HOUR, "us"))
    return (stamps - local.as_unit("us").asi8) // MINUTE
