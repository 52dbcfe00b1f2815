"""Several series that no column tells apart: their times come round again, or a header does."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.core.arrays import Floats, Integers
from analytics.core.calendars import HOUR
from analytics.reading.cells.kinds import NUMERIC, Kind, kind_of
from analytics.reading.layout.table import Table
from analytics.reading.notes import shortened

# The repeated times that show another block. A judgement: one or two may be duplicate rows.
_FEWEST_REPEATS = 3
# The most places at which the rows are tried for a cut, which bounds the time taken.
_MOST_STRETCHES = 2000
# The most blocks for which a header or a heading is sought, for the same reason.
_MOST_HEADED = 200


@dataclass(frozen=True, eq=False)
class Blocks:
    """Each row's block, numbered from 0. Blocks are `stacked` one below another, or interleaved.

    A block's own header has the code -1.
    """

    codes: Integers
    names: list[str]
    stacked: bool


def find_blocks(
    table: Table, rows: Integers, stamps: Integers, values: Floats, dated: bool
) -> Blocks | None:
    """The blocks among some rows, if their times repeat systematically and with other values."""
    times = pd.factorize(stamps)[0]
    seen = ~np.isnan(values)
    pairs = pd.DataFrame({"time": times[seen], "value": values[seen]}).drop_duplicates()
    if len(pairs) - pairs["time"].nunique() < _FEWEST_REPEATS:
        return None
    lines = table.lines[rows]
    # When the clocks go back, an hour comes round again too.
    shortest = HOUR if dated else 0
    for starts in _ways_to_cut(stamps, lines, table.unrolled):
        codes = _stacked(stamps, starts, shortest)
        if codes.max() and len(pd.unique(codes * len(times) + times)) >= 0.95 * len(times):
            firsts = lines[np.unique(codes, return_index=True)[1]]
            return Blocks(codes, _names(table, firsts), stacked=True)
    counts = np.bincount(times)
    if np.mean(counts == counts.max()) < 0.8 or len(counts) < _FEWEST_REPEATS:
        return None
    turns = pd.Series(times).groupby(times).cumcount().to_numpy()
    return Blocks(turns, [str(turn + 1) for turn in range(counts.max())], stacked=False)


def headed_blocks(table: Table, rows: Integers) -> Blocks | None:
    """Find the blocks of a table without times, by a new header after an empty line."""
    after = np.flatnonzero(np.diff(table.lines[rows]) > 1)[:_MOST_HEADED] + 1
    near = np.unique(np.minimum(after[:, None] + np.arange(3), len(rows) - 1))
    figures = [column for column in table.columns[:60] if len(near) and column.kind in NUMERIC]
    kinds = np.array([[*map(kind_of, column.cells(rows[near]).texts())] for column in figures])
    if len(figures) < 2:
        return None
    starts = near[((kinds == Kind.TEXT).sum(axis=0) > 1) & (kinds != Kind.NUMBER).all(axis=0)] + 1
    starts = starts[(np.diff(starts, append=len(rows)) > 1)]
    if not len(starts):
        return None
    codes = np.searchsorted(starts, np.arange(len(rows)), "right")
    codes[starts - 1] = -1
    return Blocks(codes, _names(table, table.lines[rows[np.r_[0, starts]]]), stacked=True)


def _ways_to_cut(stamps: Integers, lines: Integers, unrolled: bool) -> list[Integers]:
    """Where a block could start: where time turns back or, if it runs across, on a new line."""
    if unrolled:
        breaks = [np.diff(lines) > 1, np.diff(lines) > 0]
    else:
        steps = np.sign(np.diff(stamps))
        breaks = [steps == (-1 if steps.sum() >= 0 else 1)]
    return [np.flatnonzero(at) + 1 for at in breaks if 0 < at.sum() <= _MOST_STRETCHES]


def _stacked(stamps: Integers, starts: Integers, shortest: int) -> Integers:
    """Number each row's block. A stretch starts a new one if it repeats the last one's times."""
    codes, block = np.zeros(len(stamps), np.int64), 0
    known: set[int] = set()
    for start, stop in zip([0, *starts], [*starts, len(stamps)], strict=True):
        own = set(stamps[start:stop].tolist())
        again = own & known
        enough = max(_FEWEST_REPEATS, 0.05 * min(len(own), len(known)))
        if len(again) >= enough and max(again) - min(again) >= shortest:
            block, known = block + 1, set()
        known |= own
        codes[start:stop] = block
    return codes


def _names(table: Table, firsts: Integers) -> list[str]:
    """The headings above the blocks, if those tell them apart, and otherwise their numbers."""
    headings = [shortened(table.heading(int(line)), 100) for line in firsts[:_MOST_HEADED]]
    names = [heading or str(number) for number, heading in enumerate(headings, 1)]
    if len(set(names)) == len(firsts):
        return names
    return [str(number + 1) for number in range(len(firsts))]
