"""The time of each row, from one column or several."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analytics.core.arrays import Booleans, Integers
from analytics.core.calendars import month_numbers, month_starts
from analytics.core.findings import Action, confirming
from analytics.reading.account import Account
from analytics.reading.layout.table import Column
from analytics.reading.notes import quoted
from analytics.reading.times.dates import Piece, read_dates
from analytics.reading.times.moments import Grain, Moments
from analytics.settings.reading import ReadingOptions


@dataclass(frozen=True, eq=False)
class Timing:
    """Each row's time. Where `dated` is false, the stamps are mere counts."""

    columns: tuple[Column, ...]
    moments: Moments
    account: Account
    dated: bool = True

    @property
    def name(self) -> str:
        return "+".join(column.name for column in self.columns)

    @cached_property
    def distinct(self) -> int:
        stamps = np.sort(self.moments.stamps[self.moments.valid])
        return int(np.count_nonzero(np.diff(stamps))) + bool(len(stamps))

    @property
    def is_axis(self) -> bool:
        """Whether these are dates of which few repeat."""
        return self.dated and self.distinct >= 0.8 * self.moments.valid.sum()

    def repeats(self, rows: Integers | Booleans) -> bool:
        """Whether some of these rows share a time."""
        stamps = self.moments.stamps[rows]
        steps = np.diff(stamps)
        return not ((steps > 0).all() or (steps < 0).all() or np.diff(np.sort(stamps)).all())

    def written(self, rows: Integers) -> list[str]:
        """Some rows' times as the file has them."""
        cells = zip(*(column.cells(rows).texts() for column in self.columns), strict=True)
        return [" ".join(filter(None, texts)) for texts in cells]


def timing_of(pieces: Sequence[Piece], options: ReadingOptions) -> Timing:
    account = Account()
    moments = read_dates(pieces, options, account)
    if len(pieces) == 1:
        moments = or_quarters(moments, pieces[0].column, options, account)
    return Timing(tuple(piece.column for piece in pieces), moments, account)


def or_quarters(
    moments: Moments, column: Column, options: ReadingOptions, account: Account
) -> Moments:
    """Read numbered months as quarters or half-years if they count only to 4 or 2 in each year."""
    monthly = moments.grains == Grain.MONTH
    if not monthly.any() or options.frequency == "monthly":
        return moments
    months = month_numbers(moments.stamps)
    distinct = np.unique(months[monthly])
    count = int((distinct % 12).max()) + 1
    turns = int(np.count_nonzero(np.diff(distinct) == 13 - count))
    if count not in (2, 4) or turns < 4 // count or re.search(r"[^\W\deE]", "".join(column.sample)):
        return moments
    grain, name = (Grain.QUARTER, "quarters") if count == 4 else (Grain.HALF, "half-years")
    agreed = [confirming({"frequency": "quarterly"})] if count == 4 else []
    account.tell(
        f"Times such as {quoted(column.cells(monthly).text(0))} count only to {count} in each "
        f"year, so they were read as {name}.",
        setting="frequency",
        actions=[*agreed, Action("They are months", {"frequency": "monthly"})],
        prominent=options.frequency is None and turns < 3,
    )
    starts = month_starts(months // 12 * 12 + months % 12 * (12 // count))
    grains = np.where(monthly, grain, moments.grains).astype(np.int8)
    return Moments(np.where(monthly, starts, moments.stamps), grains)
