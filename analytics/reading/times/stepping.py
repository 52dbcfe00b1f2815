"""The steps that a series is to have: those asked for, those of its rows, or else a question."""

import numpy as np
import pandas as pd

from analytics.core.arrays import Integers
from analytics.core.calendars import DAY, WEEKDAYS, month_numbers
from analytics.core.errors import InputError
from analytics.core.findings import Action, confirming
from analytics.core.origin import origin
from analytics.reading.account import Account
from analytics.reading.cells.buffer import Cells
from analytics.reading.layout.table import Column
from analytics.reading.notes import quoted
from analytics.reading.times.dates import Piece, read_dates
from analytics.reading.times.moments import GRAIN_NAMES, Grain
from analytics.reading.times.rows import Timed
from analytics.reading.times.spacing import CHOSEN, Fixed, Months, Spacing, spacing_of
from analytics.reading.times.timetables import timetable_of
from analytics.settings.reading import ReadingOptions

CLOSE = Action("Take the rows in order", {"gaps": "close"})
KEEP = confirming({"gaps": "missing"})
ZERO = Action("Read them as zero", {"gaps": "zero"})


def steps_for(rows: Timed, options: ReadingOptions) -> Spacing:
    """Choose the spacing for sorted rows, or raise InputError if their times are uneven."""
    observed = rows.observed
    # A quarterly column in a monthly file is quarterly, given enough values to show it.
    stamps = rows.stamps[observed | (observed.sum() < 12)]
    stamps = stamps[np.r_[True, np.diff(stamps) > 0]]
    if options.frequency is not None:
        return _chosen(rows, stamps, options)
    if len(stamps) < 2:
        raise InputError(
            f"Every value has the same time, {rows.label(stamps[0])}, and a series needs several. "
            "Choose another time column, or number the rows.",
            "time",
            [Action("Number the rows", {"time": "none"})],
        )
    steps = np.diff(stamps)
    if not rows.dated:
        size = int(np.gcd.reduce(steps))
        size = size if size > np.median(steps) / 5 else int(np.median(steps))
        return Fixed(size, int(stamps[0] % size), size // 2)
    sparse = options.gaps in ("keep", "zero")
    if spacing := spacing_of(stamps, sparse=sparse, hours=options.gaps != "keep"):
        return spacing
    if options.gaps == "close":
        usual = int(np.median(steps))
        return Fixed(usual if usual < DAY else usual // DAY * DAY)
    daily = not np.any(steps % DAY)
    remedies, hint = coarser(float(np.mean(steps))), ""
    if daily:
        hint = " If a day without a row had nothing to count, read the gaps as zero."
        actions = [*remedies[:2], CLOSE, Action("Read absent days as zero", {"gaps": "zero"})]
    else:
        actions = [*remedies[:3], CLOSE]
    raise InputError(
        f"The times from {rows.label(stamps[0])} to {rows.label(stamps[-1])} are not evenly "
        f"spaced. Choose a frequency to aggregate them to, or take the rows in order.{hint}",
        "frequency",
        actions,
    )


def coarser(size: float) -> list[Action]:
    """Actions that aggregate to the next few frequencies whose steps are at least this size."""
    wide = [name for name, spacing in CHOSEN.items() if spacing.size >= size]
    names = [name for name in reversed(wide) if name != "business-daily"][:3]
    return [Action(f"Aggregate to {name}", {"frequency": name}) for name in names]


def _chosen(rows: Timed, stamps: Integers, options: ReadingOptions) -> Spacing:
    assert options.frequency is not None
    spacing, undo = CHOSEN[options.frequency], [Action("Keep the file's", {"frequency": None})]
    if not rows.dated:
        raise InputError(
            f"A frequency needs dates, and this {origin()} has none. Give the first date too.",
            "first_date",
            undo,
        )
    if isinstance(spacing, Months) and options.fiscal_year_end:
        spacing = Months(spacing.count, options.fiscal_year_end % spacing.count)
    nearest = np.quantile(np.diff(stamps), 0.1) if len(stamps) > 1 else 0
    if 1.5 * spacing.size < nearest and options.gaps != "zero":
        raise InputError(
            f"The {origin()}'s times are further apart than {options.frequency} steps, so values "
            "would have to be made up. Choose a lower frequency.",
            "frequency",
            undo,
        )
    if spacing == WEEKDAYS or (spacing.size < DAY and options.gaps in (None, "missing", "close")):
        starts = np.unique(stamps // spacing.size) * spacing.size
        own = timetable_of(starts, spacing.size)
        if own and own.is_open(stamps).all() and (own.size < DAY or len(own.open) == 5):
            return own
    return spacing


def from_first_date(count: int, options: ReadingOptions) -> tuple[Integers, Spacing]:
    """Times for a series without any. The step is the frequency, or else what the date spans."""
    text = options.first_date or ""
    column = Column(text, 1, Cells.of([text]).__getitem__)
    written = ReadingOptions(date_order="ymd", fiscal_year_end=options.fiscal_year_end)
    moments = read_dates([Piece(column)], written, Account())
    clear = [Action("Clear it", {"first_date": None})]
    if not moments.valid[0] or not text.strip()[:4].isdecimal():
        raise InputError(
            f"{quoted(text)} is not a date that starts with its year. Write it as 1990, 1990Q1, "
            "1990-01, 1990-01-31 or 1990-01-31 09:00.",
            "first_date",
            clear,
        )
    start, name = moments.stamps[:1], options.frequency or GRAIN_NAMES[Grain(moments.grains[0])]
    if options.frequency is None and start[0] % DAY:
        raise InputError("A first time with a clock needs a frequency. Choose one.", "frequency")
    spacing = Months(6) if name == "half-yearly" else CHOSEN[name]  # type: ignore[index]
    if isinstance(spacing, Months):
        at_end = bool(pd.Timestamp(start[0], unit="us").is_month_end)
        spacing = Months(spacing.count, int(month_numbers(start)[0] % spacing.count), at_end)
    elif isinstance(spacing, Fixed):
        spacing = Fixed(spacing.size, int(start[0] % spacing.size))
    elif not WEEKDAYS.is_open(start)[0]:
        raise InputError(f"{quoted(text)} is not a weekday. Give one that is.", "first_date", clear)
    if count * spacing.size > (np.datetime64("9000", "us").astype(np.int64) - int(start[0])):
        raise InputError(
            f"{count:,} {name} values from {quoted(text)} would run past the year 9000. "
            "Choose a higher frequency.",
            "frequency",
        )
    return spacing.stamps(spacing.slots(start) + np.arange(count)), spacing
