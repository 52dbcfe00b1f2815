"""Parts of a time that no one cell makes clear, settled from the whole column."""

import numpy as np

from analytics.core.arrays import Integers
from analytics.reading.account import Account
from analytics.reading.cells.buffer import filled_down
from analytics.reading.times.moments import ABSENT, NUMBER_THE_ROWS, Parts, full_years

# The first year of dates that have none. The year before it serves if they need a 29 February.
_ASSUMED_YEAR = 2001


def clock_alone(parts: Parts, length: int) -> Parts:
    """Drop any date from a column of clock times. A date without a time is midnight."""
    if "day" not in parts:
        return parts
    hours = parts.get("hour", np.full(length, ABSENT, np.int32))
    hours = np.where((hours == ABSENT) & (parts["day"] != ABSENT), 0, hours)
    clock = {name: parts[name] for name in parts.keys() - {"year", "yy", "month", "day"}}
    return clock | {"hour": hours}


def carry_year(parts: Parts) -> None:
    """Fill the year down to months or quarters that lack one, as in "2020 Jan", "Feb", "Mar"."""
    within = np.maximum(parts.get("month", ABSENT), parts.get("quarter", ABSENT))
    lacking = (parts["year"] == ABSENT) & (within != ABSENT)
    if "yy" in parts:
        lacking &= parts["yy"] == ABSENT
    if lacking.any():
        carried = parts["year"][filled_down(parts["year"] != ABSENT)]
        parts["year"] = np.where(lacking, carried, parts["year"])


def settle_span_of_years(parts: Parts, slashed: bool) -> None:
    """Tell in place where a column's second number is only the year after, as in 2019/20.

    Two short years count only if they are `slashed`, since 08-09 may be an hour.
    """
    if "last_year" in parts:  # 2019/2020 is a year, and 1990-2020 a summary
        span = parts["last_year"] - parts["year"]
        parts["year"] = np.where((span > 1) & (np.median(span) <= 1), ABSENT, parts["year"])
    years = parts.get("year", parts.get("yy") if slashed else None)
    for second in {"month", "ordinal"} & parts.keys() if "day" not in parts else ():
        given = parts[second] != ABSENT
        if years is None or given.sum() < 3:
            continue
        if np.array_equal(parts[second][given], (years[given] + 1) % 100):
            parts["last_year"] = parts.pop(second)


def settle_span_of_hours(parts: Parts) -> None:
    """Drop in place a span's end, which 08-09 seems to give as minutes, and 08:00-09:00 as a zone.

    Unlike either, it keeps a steady distance from the start.
    """
    claimed = ["zone_hour", "zone_minute", "west"] if "zone_hour" in parts else ["minute"]
    if (end := claimed[0]) not in parts or "hour" not in parts:
        return
    given = parts[end][:2000] != ABSENT
    hours, ends = parts["hour"][:2000][given], parts[end][:2000][given]
    if len(np.unique(ends)) > 3 and ends.max() <= 24:
        # Spans of minutes end in their own hour or the next, and a change of the clocks alters few.
        lengths = np.bincount((ends - hours) % 24, minlength=2)
        if max(lengths.max(), lengths[:2].sum() if end != "minute" else 0) > 0.95 * len(ends):
            for name in claimed:
                parts.pop(name, None)


def settle_ordinals(parts: Parts) -> None:
    """Resolve ambiguous parts in place: 2020-3 is a quarter, month or week by the highest count."""
    if "day" in parts and not (parts["day"] > 0).any():  # 1957:01:00
        del parts["day"]
    if (era := parts.pop("era", None)) is not None:
        parts["year"] = np.where(era == ABSENT, parts["year"], parts["year"] + era)
    month = parts.get("month", np.zeros(0, np.int32))
    if "year" in parts and "day" not in parts and len(np.unique(month[month > 13])) >= 5:
        parts["week"] = parts.pop("month")
    if (count := parts.pop("ordinal", None)) is not None:
        count = np.where(count == ABSENT, parts.pop("month", ABSENT), count)
        sizes = (("half", 2), ("quarter", 4), ("month", 13), ("week", 53), ("yday", 10**9))
        name = next(name for name, most in sizes if count.max() <= most)
        parts[name] = np.where(count == ABSENT, parts.get(name, ABSENT), count)


def settle_years(parts: Parts, century: int | None, length: int, account: Account) -> None:
    years: Integers = parts.get("year", np.full(length, ABSENT, np.int32))
    short = parts.pop("yy", None)
    if short is not None and (given := (short != ABSENT) & (years == ABSENT)).any():
        years[given] = full_years(short[given], century)
        first, last = years[given].min(), years[given].max()
        account.settle("century", str(first // 100))
        account.tell(f"Two-digit years were read as {first} to {last}.", setting="century")
    elif "year" not in parts and (within := parts.get("month", parts.get("quarter"))) is not None:
        place = (within * 32 + parts.get("day", 0))[given := within != ABSENT]
        leap = bool(np.any(place == 2 * 32 + 29))
        years[given] = _ASSUMED_YEAR - leap + np.cumsum(np.diff(place, prepend=0) < 0)
        account.tell(
            f"The dates have no year, so they were taken in order from {_ASSUMED_YEAR - leap}.",
            setting="time",
            actions=[NUMBER_THE_ROWS],
            prominent=True,
        )
    parts["year"] = years
