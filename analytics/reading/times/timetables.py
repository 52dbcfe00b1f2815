"""Finding the days and hours that are always closed, by each one's share of the rows."""

import calendar

import numpy as np

from analytics.core.arrays import Booleans, Integers
from analytics.core.calendars import DAY, MINUTE, MONDAY, SECOND, Timetable

# A step is closed if it has rows at most this share as often as the usual step. A judgement.
_RARE = 0.25
# The share of all rows that may fall at closed steps. Past it, only empty steps are closed.
_MOST_STRAYS = 0.02
# The log-likelihood ratio that makes closing likelier than chance. A full series reaches the
# first with one weekend, and the second with three weeks of any other day.
_WEEKEND_EVIDENCE = 4.5
_EVIDENCE = 6.5
# The most unbroken openings in a week: five a day. A step's text has room for 40.
_MOST_OPENINGS = 35
_DAY_NAMES = list(calendar.day_name)


def timetable_of(stamps: Integers, size: int, origin: int = 0, early: int = 0) -> Timetable | None:
    """The open steps of the week, for times in order, or None if all may be open."""
    if not MINUTE <= size <= DAY or DAY % size or origin % SECOND:
        return None
    if (stamps[-1] - stamps[0]) // size + 1 < 1.05 * len(stamps):
        return None
    steps = np.unique((stamps + (early - origin - MONDAY)) // size)
    per_day = DAY // size
    days = np.unique(steps // per_day)
    chances = _chances(days, 7)
    weekdays = _open(np.bincount(days % 7, minlength=7), chances, 1, weekend=True)
    rows = np.bincount(steps % (7 * per_day), minlength=7 * per_day).reshape(7, per_day)
    hours = _open(rows[weekdays].sum(axis=0), np.full(per_day, weekdays[days % 7].sum()), 3)
    if not hours.all():  # Where doors close at night, they close on a weekend not yet seen.
        weekdays[5:] &= chances[5:] > 0
    week = np.outer(weekdays, hours)
    if per_day > 1:  # A short Saturday, or a market that opens on Sunday evening.
        seen = np.minimum(_chances(steps, week.size).reshape(week.shape), _each(days, per_day))
        week[week] = _open(rows[week], seen[week], 3)
    found = Timetable(size, tuple(np.flatnonzero(week).tolist()), origin, early)
    return found if 1 < week.sum() < week.size and len(found.runs) <= _MOST_OPENINGS else None


def _chances(steps: Integers, cycle: int) -> Integers:
    """How often each place in a cycle comes round, from the first step to the last."""
    places = np.arange(cycle)
    return (steps[-1] - places) // cycle - (steps[0] - 1 - places) // cycle


def _each(days: Integers, per_day: int) -> Integers:
    return np.bincount(days % 7, minlength=7).repeat(per_day).reshape(7, per_day)


def _open(rows: Integers, chances: Integers, fewest: int, weekend: bool = False) -> Booleans:
    """Which places in a cycle are open, from how often each had a row and how often it could."""
    shares = rows / np.maximum(chances, 1)
    usual = min(float(shares @ rows / max(rows.sum(), 1)), 0.9)
    closed = (shares <= _RARE * usual / 0.9) & (chances >= fewest)
    if rows[closed].sum() > max(1, _MOST_STRAYS * rows.sum()):
        closed &= rows == 0
    if not closed.any() or not usual:
        return np.ones(len(rows), bool)
    count = chances[closed].sum()
    share = max(rows[closed].sum() / count, 1e-12)
    log_ratio = count * (
        share * np.log(share / usual) + (1 - share) * np.log((1 - share) / (1 - usual))
    )
    if weekend and not closed[:5].any():
        return ~closed | (log_ratio < _WEEKEND_EVIDENCE)
    # In a thin log of many steps, some have no row by chance alone.
    by_chance = ((1 - usual) ** chances[chances >= fewest]).sum() if usual < 0.9 else 0
    return ~closed | (log_ratio < _EVIDENCE or chances[closed].max() < 2 or by_chance > 0.1)


def describe(timetable: Timetable) -> str:
    """A timetable in words: "Tuesday to Saturday", or "Monday to Friday, 09:00 to 16:00"."""
    per_day, runs = DAY // timetable.size, timetable.runs

    def clock(step: int) -> str:
        hour, minute = divmod((step * timetable.size + timetable.origin) % DAY // MINUTE, 60)
        return f"{hour:02}:{minute:02}"

    wraps = len(runs) == 2 and runs[0][0] == 0 and runs[1][1] == 7 * per_day - 1
    if per_day > 1 and (len(runs) == 1 or wraps):
        ends = runs[-1][0], runs[0][1]
        return " to ".join(f"{_DAY_NAMES[step // per_day]} {clock(step)}" for step in ends)
    days, clocks = (np.unique(part) for part in np.divmod(timetable.open, per_day))
    starts = [day for day in days if (day - 1) % 7 not in days]
    if len(days) == 7:
        text = "all seven days"
    elif len(starts) == 1 and len(days) > 2:
        text = f"{_DAY_NAMES[starts[0]]} to {_DAY_NAMES[(starts[0] + len(days) - 1) % 7]}"
    else:
        text = ", ".join(_DAY_NAMES[day] for day in days)
    if per_day == 1:
        return text
    whole = len(timetable.open) == len(days) * (clocks[-1] - clocks[0] + 1)
    hours = f"{clock(clocks[0])} to {clock(clocks[-1])}"
    return f"{text}, {'' if whole else 'some hours from '}{hours}"
