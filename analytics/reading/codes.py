"""Numbers that stand for a missing value, such as -99.99 or -200."""

import re

import numpy as np

from analytics.core.arrays import Floats, Integers
from analytics.core.findings import Action, confirming
from analytics.core.formatting import counted
from analytics.reading.account import Account

_NINES = re.compile(r"-9+(\.9+)?|9{3,}(\.9+)?|99\.9+")
# A few digits and then zeros, one digit again and again, or the end of a 16-bit range.
_ROUND = re.compile(r"-?(\d|[1-9]5?0+|(\d)\2+(\.\2+)?|3276[78]|65535|1e\+\d+)")
# The distinct other values needed before a repeated extreme is suspect. A judgement: on a short
# scale, extremes repeat anyway.
_FEWEST_OTHERS = 10


def drop_codes(values: Floats, lines: Integers, account: Account) -> None:
    """Turn missing-value codes into NaN, in place.

    A code lies far outside the other values, and is all nines or a repeated round number of -100 or
    less. Negative nines are also a code where no other value is negative.
    """
    for extreme in (np.fmin, np.fmin, np.fmax, np.fmax):
        code = float(extreme.reduce(values))
        nines = abs(code) >= 9.9 and _NINES.fullmatch(f"{code:.10g}")
        if not nines and not (code <= -100 and _ROUND.fullmatch(f"{code:.10g}")):
            continue
        marked = values == code
        others = values[~marked & ~np.isnan(values)]
        if len(others) < 3 or not (nines or (marked.sum() > 1 and _varied(others))):
            continue
        if _distance(code, others) <= 1 and not (nines and code < 0 <= others.min()):
            continue
        values[marked] = np.nan
        account.tell(
            f"{code:.10g} was taken to mean a missing value in "
            f"{counted(int(marked.sum()), 'cell')}.",
            lines[marked],
            "keep_sentinels",
            [
                confirming({"+missing": f"{code:.10g}"}),
                Action("Keep it as a value", {"keep_sentinels": True}),
            ],
            prominent=True,
        )


def question_codes(values: Floats, lines: Integers, account: Account) -> None:
    """Warn of a repeated extreme that may be a missing-value code, but keep it as a value."""
    for extreme, side in ((np.fmin, "below"), (np.fmax, "above")):
        code = float(extreme.reduce(values))
        if code % 1 and not _ROUND.fullmatch(f"{code:.10g}"):
            continue
        marked = values == code
        if np.count_nonzero(marked) < 2:
            continue
        if not _varied(others := values[~marked & ~np.isnan(values)]):
            continue
        if code < 0 <= others.min() and marked.sum() > 2:
            oddity = "is the only negative value"
        elif _ROUND.fullmatch(f"{code:.10g}") and _distance(code, others) > (0.5 if code else 1):
            oddity = f"comes {marked.sum():,} times, far {side} all other values"
        else:
            continue
        account.tell(
            f"{code:.10g} {oddity}, and may stand for a missing one.",
            lines[marked],
            "missing",
            [
                Action("Read it as missing", {"+missing": f"{code:.10g}"}),
                Action("It is a value", {"keep_sentinels": True}),
            ],
            prominent=True,
        )


def _distance(code: float, others: Floats) -> float:
    """How far a number lies outside the others, in widths of their range."""
    low, high = float(others.min()), float(others.max())
    return max(low - code, code - high) / (high - low) if high > low else np.inf


def _varied(values: Floats) -> bool:
    return len(np.unique(values[:: len(values) // 5000 + 1])) >= _FEWEST_OTHERS
