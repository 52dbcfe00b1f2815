"""Checks of a finished reading against its file, for signs of a misunderstood layout."""

from collections.abc import Sequence

import numpy as np

from analytics.core.arrays import Integers
from analytics.core.calendars import HOUR
from analytics.core.findings import Action, confirming
from analytics.core.series import Series
from analytics.reading.account import Account
from analytics.reading.cells.buffer import spread
from analytics.reading.cells.kinds import NUMERIC, TEMPORAL, Kind, is_year
from analytics.reading.cells.numbers import parse_numbers
from analytics.reading.cells.words import WEEKDAYS, fold, mentions_time, part_named
from analytics.reading.layout.table import Column
from analytics.reading.notes import listed, quoted
from analytics.reading.selection import Selection
from analytics.reading.times.moments import NUMBER_THE_ROWS
from analytics.reading.times.stepping import KEEP
from analytics.reading.times.timing import Timing
from analytics.settings.reading import ReadingOptions

# Years outside this range are likelier to be misread than real.
_EARLIEST, _LATEST = 1500, 2110
# The most rows on which times are compared, which bounds the time taken.
_COMPARED = 2000


def check_times(
    selection: Selection,
    rows: Integers,
    timings: Sequence[Timing],
    options: ReadingOptions,
    account: Account,
) -> None:
    """Warn if something in the file tells the time of these rows, and was not used."""
    timing = selection.timing
    if options.time is None and options.first_date is None:
        if timing is None or not timing.dated:
            _unread_times(selection, account)
        elif not _another_table(selection, timing, account):
            _rival_times(timing, timings, rows, account)
    if timing is not None and timing.repeats(rows):
        _lost_parts(selection, timing, rows, account)


def check_series(series: Series, options: ReadingOptions, account: Account) -> None:
    """Warn if the series is mostly empty, has a stray end, or has implausible years."""
    said = any(note.prominent and note.setting == "gaps" for note in account.notes)
    times = None if options.first_date else series.times
    absurd = times is not None and (times[0].year < _EARLIEST or times[-1].year > _LATEST)
    if options.gaps is None and not said:
        doubts = [_mostly_empty(series)]
        if times is not None and not absurd:
            doubts.append(_stray_end(series))
        for text in filter(None, doubts):
            account.tell(text, setting="gaps", actions=[KEEP], prominent=True)
    if absurd:
        account.tell(
            f"The times run from {series.label(0)} to {series.label(len(series) - 1)}, so they "
            "may have been misread.",
            setting="time",
            actions=[confirming({"time": account.survey.guesses["time"]}), NUMBER_THE_ROWS],
            prominent=options.time is None,
        )


def _mostly_empty(series: Series) -> str | None:
    if series.observed >= len(series) / 2:
        return None
    return (
        f"Only {series.observed:,} of {len(series):,} steps "
        f"{'has' if series.observed == 1 else 'have'} a value. Check the column and "
        "its times, or choose a lower frequency."
    )


def _stray_end(series: Series) -> str | None:
    """A warning if an end of the series lies far from the rest, as a mistyped year does."""
    if series.observed == len(series):
        return None
    at = np.flatnonzero(~np.isnan(series.values))
    steps = np.diff(at)
    widest = int(steps.argmax())
    beyond = min(widest + 1, len(steps) - widest)
    others = np.delete(steps, widest)
    if beyond > 2 or len(others) <= 10 or steps[widest] <= max(9, 3 * others.max()):
        return None
    return (
        f"The value at {series.label(at[0 if widest < 2 else -1])} lies {steps[widest]:,} steps "
        "from the rest, so its time may be mistyped."
    )


def _unread_times(selection: Selection, account: Account) -> None:
    used = (selection.value, *(selection.timing.columns if selection.timing else ()))
    used += (*selection.labels.attributes,)
    unused = [c for c in selection.table.columns[:60] if c not in used and not c.is_banded]
    if selection.table.unrolled or not (found := next(filter(_is_time_like, unused), None)):
        return
    account.tell(
        f"Cells of {quoted(found.name)} such as {quoted(found.sample[0])} could not be read as "
        "dates, so the points are numbered. To date them, give the first date.",
        setting="time",
        actions=[confirming({"time": account.survey.guesses["time"]})],
        prominent=True,
    )


def _is_time_like(column: Column) -> bool:
    if len(set(column.sample)) < 2 or all(fold(text) in WEEKDAYS for text in column.sample):
        return False
    if column.kind in NUMERIC:
        if len(column.name) <= 2 or part_named(column.name) is None:
            return False
        steps = np.diff(parse_numbers(column.cells(slice(0, 500))).values)
        return bool(np.mean(np.abs(steps) == 1) < 0.7)
    digits = np.mean([sum(map(str.isdigit, text)) >= 4 for text in column.sample])
    varied = len(set(column.sample)) > 0.9 * len(column.sample)
    counts = varied and all(map(mentions_time, column.sample))  # Hour 01, Hour 02
    return column.kind in TEMPORAL or (
        column.kind == Kind.TEXT
        and (mentions_time(column.name) or counts or bool(digits > 0.9 and varied))
    )


def _another_table(selection: Selection, used: Timing, account: Account) -> bool:
    """Warn, and return True, if the values seem to belong to a table with other times.

    They do if they stop short of their times, on the same row as another time-like column.
    """
    table, value = selection.table, selection.value
    if table.unrolled or value.cells(slice(-1, None)).text(0):
        return False
    if (end := _length(value)) >= _length(used.columns[-1]):
        return False
    for column in table.columns[:60]:
        if column is value or column in used.columns or not column.sample:
            continue
        if (_is_time_like(column) or all(map(is_year, column.sample))) and _length(column) == end:
            account.tell(
                f"{quoted(value.name)} and {quoted(column.name)} both stop at line "
                f"{table.lines[end - 1]}, so they may be a table of their own. But the times were "
                f"taken from {quoted(used.name)}.",
                setting="time",
                actions=_either(used.name, column.name),
                prominent=True,
            )
            return True
    return False


def _length(column: Column) -> int:
    """The number of rows down to the last that is filled."""
    cells = column.whole
    return int(np.flatnonzero(cells.stops > cells.starts).max(initial=-1)) + 1


def _either(used: str, other: str) -> list[Action]:
    return [
        confirming({"time": used[:500]}),
        Action(f"Use {quoted(other, 24)}", {"time": other[:500]}),
    ]


def _rival_times(used: Timing, timings: Sequence[Timing], rows: Integers, account: Account) -> None:
    """Note another column with a time for each row, as a caution if its dates differ."""
    rivals = [other for other in timings if other.dated and not {*other.columns} & {*used.columns}]
    if not rivals:
        return
    rows = rows[spread(len(rows), _COMPARED)]
    ours = used.moments.stamps[rows]
    step = np.ptp(ours) / max(used.distinct - 1, 1)
    for other in rivals:
        theirs, valid = other.moments.stamps[rows], other.moments.valid[rows]
        distinct = np.unique(theirs[valid])
        if valid.mean() < 0.9 or len(distinct) < 3:
            continue
        # The end of a step, or the same time in another zone, changes nothing.
        differs = np.median(np.abs(theirs - ours)[valid]) > max(1.5 * step, 14 * HOUR)
        # Nor do fewer times that go with ours, such as each day's month.
        follows = len(np.unique(np.c_[ours, theirs], axis=0)) < 1.5 * len(np.unique(ours))
        if len(distinct) < 0.8 * len(np.unique(ours)) and follows:
            continue
        account.tell(
            f"The times come from {quoted(used.name)}, and not from {quoted(other.name)}.",
            setting="time",
            actions=_either(used.name, other.name),
            prominent=bool(differs),
        )
        return


def _lost_parts(selection: Selection, timing: Timing, rows: Integers, account: Account) -> None:
    """Warn of rows that were given one time though their times are written differently."""
    stamps = timing.moments.stamps[rows]
    order = np.argsort(stamps, kind="stable")
    pairs = np.flatnonzero(np.diff(stamps[order]) == 0)
    pairs = pairs[spread(len(pairs), _COMPARED)]
    first, second = rows[order[pairs]], rows[order[pairs + 1]]
    if timing.moments.offsets is not None:
        same = timing.moments.offsets[first] == timing.moments.offsets[second]
        first, second = first[same], second[same]
    texts = list(zip(timing.written(first), timing.written(second), strict=True))
    if unlike := [at for at, (a, b) in enumerate(texts) if _figures(a) != _figures(b)]:
        account.tell(
            f"Times that are written differently, such as {listed(texts[unlike[0]])}, were read "
            "as the same, so a part of them may be lost.",
            selection.table.lines[second[unlike]],
            "time",
            [NUMBER_THE_ROWS],
            prominent=True,
        )


def _figures(text: str) -> str:
    return "".join(filter(str.isalnum, fold(text))).replace("0", "")
