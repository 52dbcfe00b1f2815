"""One even clock for times that were written in a zone with daylight saving."""

from zoneinfo import ZoneInfo, available_timezones

import numpy as np
import pandas as pd

from analytics.core.arrays import Integers
from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.reading.account import Account
from analytics.reading.notes import quoted
from analytics.reading.times.moments import DAY, HOUR, MINUTE


def on_one_clock(
    stamps: Integers, offsets: Integers | None, zone: str | None, account: Account
) -> Integers:
    """Standard time throughout, by the offsets in the file or else by the zone given."""
    if zone is not None and offsets is None:
        offsets = _offsets_in(_known(zone), stamps)
    elif zone is not None and offsets is not None:
        utc = stamps - offsets * MINUTE
        local = pd.DatetimeIndex(utc.view("M8[us]"), tz="UTC").tz_convert(_known(zone))
        stamps = local.tz_localize(None).as_unit("us").asi8
        offsets = (stamps - utc) // MINUTE
    if offsets is None:
        return stamps
    if np.ptp(offsets) == 0:
        return stamps if zone or offsets[0] else _local_midnights(stamps, account)
    if np.ptp(stamps % DAY) == 0:
        return stamps  # Daily or slower, at one local time, which is the even clock already.
    standard = int(offsets.min())
    hours, minutes = divmod(abs(standard), 60)
    account.tell(
        "The clock changes within the file, so all times were converted to "
        f"UTC{'-' if standard < 0 else '+'}{hours:02}:{minutes:02}.",
        setting="timezone",
    )
    return stamps - (offsets - standard) * MINUTE


def _local_midnights(stamps: Integers, account: Account) -> Integers:
    """Days that start at 23:00 in winter and 22:00 in summer are local days, written in UTC."""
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
    """Checked against the list, since ZoneInfo takes its argument as a path."""
    by_case = {name.lower(): name for name in available_timezones()}
    if zone.lower() not in by_case:
        raise InputError(
            f"There is no time zone {quoted(zone)}. Give one such as Europe/Zurich.",
            "timezone",
            [Action("Clear it", {"timezone": None})],
        )
    return by_case[zone.lower()]


def _offsets_in(zone: str, stamps: Integers) -> Integers:
    """An hour that comes twice is summer time at its earlier occurrence."""
    index = pd.DatetimeIndex(stamps.view("M8[us]"))
    earlier = ~index.duplicated(keep="first" if stamps[0] <= stamps[-1] else "last")
    local = index.tz_localize(
        ZoneInfo(zone), ambiguous=earlier, nonexistent=pd.Timedelta(HOUR, "us")
    )
    return (stamps - local.as_unit("us").asi8) // MINUTE
