"""Rows that share a step, made into one value."""

import numpy as np
import pandas as pd

from analytics.core.arrays import Floats, Integers
from analytics.core.calendars import DAY
from analytics.core.findings import Action, confirming
from analytics.core.formatting import counted
from analytics.reading.account import Account
from analytics.reading.times.rows import Timed
from analytics.reading.times.spacing import Spacing
from analytics.settings.reading import Aggregate, ReadingOptions

COMBINED = {
    "mean": "averaged",
    "sum": "summed",
    "first": "replaced by the first of them",
    "last": "replaced by the last of them",
}
# The share of repeated times that needs no caution. The hour that a change of the clocks repeats
# each year, 1 in 8,760, is well below it.
_NEGLIGIBLE = 0.001


def rule_of(options: ReadingOptions) -> Aggregate:
    """How to combine rows: as asked, else by sum if an absent row means zero, else by mean."""
    return options.aggregate or ("sum" if options.gaps == "zero" else "mean")


def combined(
    rows: Timed, slots: Integers, options: ReadingOptions, account: Account
) -> tuple[Integers, list[Floats]]:
    """Combine the rows that share a slot, and return the distinct slots with the columns."""
    fresh = np.r_[True, np.diff(slots) > 0]
    if fresh.all():
        return slots, rows.columns
    how, group = rule_of(options), np.cumsum(fresh) - 1
    groups = pd.DataFrame(dict(enumerate(rows.columns))).groupby(group)
    table = groups.sum(min_count=1) if how == "sum" else groups.agg(how)
    counts = groups[0].count().to_numpy()
    account.settle("aggregate", how)
    others = [Action(f"Take the {name}", {"aggregate": name}) for name in COMBINED if name != how]
    if options.frequency:
        text = f"The values within each {options.frequency} step were {COMBINED[how]}."
        account.tell(text, (), "aggregate", others)
    times = rows.instants if options.frequency else slots
    shared = _sharing(rows, times)
    if shared.any() and not (options.frequency and options.aggregate):
        times = times[shared]
        differing = np.count_nonzero(
            (np.diff(times) == 0) & (np.diff(rows.columns[0][shared]) != 0)
        )
        negligible = _NEGLIGIBLE * len(counts) if np.any(rows.stamps[shared] % DAY) else 0
        account.tell(
            f"{counted(len(np.unique(times)), 'time')} had more than one value, "
            f"and these were {COMBINED[how]}.",
            rows.lines[shared],
            "aggregate",
            [*others[:1], confirming({"aggregate": how}), *others[1:]],
            prominent=options.aggregate is None and (how == "sum" or bool(differing > negligible)),
        )
    if how == "sum" and (lacking := ~rows.observed & (counts > 0)[group]).any():
        account.tell(
            f"{counted(len(np.unique(group[lacking])), 'sum')} had to leave out a missing value, "
            "and may be too low.",
            rows.lines[lacking],
            "aggregate",
            others[:1],
            prominent=True,
        )
    return slots[fresh], [table[column].to_numpy(float) for column in table]


def _sharing(rows: Timed, times: Integers) -> np.ndarray:
    """Which rows have a value at the time of another's."""
    shared, at = np.zeros(len(times), bool), np.flatnonzero(rows.observed)
    same = np.diff(times[at]) == 0
    shared[at] = np.r_[same, False] | np.r_[False, same]
    return shared


def whole_steps(
    rows: Timed, slots: Integers, spacing: Spacing, options: ReadingOptions, account: Account
) -> tuple[int, int]:
    """The first and last slot with a value, leaving out an end whose sum is incomplete.

    A step is covered in part if its rows start later, or stop sooner, than those of other steps
    do, and by more than rows lie apart.
    """
    stamps, slots = rows.stamps[rows.observed], slots[rows.observed]
    first, last = int(slots[0]), int(slots[-1])
    if not options.frequency or rule_of(options) != "sum" or options.keep_partial:
        return first, last
    starts = np.flatnonzero(np.r_[True, np.diff(slots) > 0])
    apart = np.diff(np.unique(stamps))
    if len(starts) < 3 or len(apart) < len(starts):
        return first, last
    usual = int(np.sort(apart)[int(0.99 * (len(apart) - 1))])
    opens = spacing.stamps(slots[starts])
    closes = np.minimum(spacing.stamps(slots[starts] + 1), opens + spacing.size + 2 * DAY)
    heads, tails = stamps[starts] - opens, closes - stamps[np.r_[starts[1:], 0] - 1]
    slack = spacing.size // 500
    late = heads[0] >= usual and heads[0] > slack + np.quantile(heads[1:], 0.9, method="higher")
    soon = tails[-1] > slack + max(usual, np.quantile(tails[:-1], 0.9, method="higher"))
    if late + soon > len(starts) - 2:
        return first, last
    for partial, which, edge, stamp in ((late, "first", "start", 0), (soon, "last", "stop", -1)):
        if partial:
            account.tell(
                f"The {which} {options.frequency} step is incomplete, as the rows {edge} at "
                f"{rows.label(stamps[stamp])}, so its sum was left out.",
                rows.lines[rows.observed][slots == slots[stamp]],
                "keep_partial",
                [Action("Keep it", {"keep_partial": True})],
                prominent=True,
            )
    return int(slots[starts[1 if late else 0]]), int(slots[starts[-2 if soon else -1]])
