"""Whether the numbers of an index are times, or only what a cut or a sort left of row numbers."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from analytics.reading.cells.words import name_words, part_named
from lagscope._options import as_text

YEARS = range(1500, 2111)  # Numbers that may be years.
_LIKELY_YEARS = range(1800, 2051)  # Those taken for years even if the index is not named so.
_PACKED = {6: ("%Y%m", "months"), 8: ("%Y%m%d", "days")}


class Verdict(NamedTuple):
    """Whether an index's numbers are times. `doubt` is the caution to give if that is a guess."""

    are_times: bool
    doubt: str | None = None


def verdict_on(index: pd.Index) -> Verdict:
    """Judge whether an index holds times: years, whole or decimal, or dates like 194901.

    Days written like 19490131 count too.
    """
    if index.dtype.kind not in "iuf" or index.hasnans or np.isinf(index).any():
        return Verdict(False)
    low, high = index.min(), index.max()
    words = [] if index.name is None else name_words(as_text(index.name))
    parts = {part_named(word) for word in words if word != "t"}
    if int(low) in YEARS and int(high) in YEARS:
        unit, sure = "years", bool(parts & {"year", "time"})
        likely = int(low) in _LIKELY_YEARS and int(high) in _LIKELY_YEARS
    elif unit := _packed(index):
        # No count of rows jumps from one December to the next January.
        sure = unit == "days" or low // 100 != high // 100 or bool(parts & {"month", "time"})
        likely = True
    else:
        return Verdict(False)
    if sure:
        return Verdict(True)
    taken = f"{unit}, but may only number the rows" if likely else f"row numbers, not as {unit}"
    name = "year" if unit == "years" else "month"
    return Verdict(
        likely,
        f"The index, {as_text(low)} to {as_text(high)}, was read as {taken}. If it holds {unit}, "
        f"name it so, with rename_axis('{name}'). If not, give time='none'.",
    )


def disorder(index: pd.Index) -> str | None:
    """The caution for rows that are taken as they stand, against the order of their numbers."""
    if index.dtype.kind not in "iufm" or index.dropna().is_monotonic_increasing:
        return None
    fault = "falls" if index.dropna().is_monotonic_decreasing else "is out of order"
    return (
        f"The index {fault}, and the rows were taken as they stand, the first as the oldest. If "
        "the index gives their order, use sort_index(). If not, give time='none'."
    )


def skips(index: pd.Index) -> bool:
    """Whether a rising integer index has uneven steps, as after dropna().

    An even stride does not count: choosing one series of a panel leaves that.
    """
    numbered = index.dtype.kind in "iu" and index.is_monotonic_increasing
    return numbered and len(np.unique(np.diff(index))) > 1


def _packed(index: pd.Index) -> str:
    """Give "months" if every number is like 194901, "days" if like 19490131, or else ""."""
    low, high = int(index.min()), int(index.max())
    digits = len(str(high))
    if digits not in _PACKED or (index.to_numpy(float) % 1).any():
        return ""
    if any(end // 10 ** (digits - 4) not in YEARS for end in (low, high)):
        return ""
    form, unit = _PACKED[digits]
    dates = pd.to_datetime(index.unique().astype("int64").astype(str), format=form, errors="coerce")
    return "" if dates.hasnans else unit
