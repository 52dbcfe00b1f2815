"""What the reader skipped, changed or guessed."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analytics.core.arrays import Integers
from analytics.core.findings import Action, Confirmation, confirming

# The runs of lines that a note lists, to stay readable. It counts the rest.
MAX_RUNS = 12


@dataclass(frozen=True)
class Note:
    """One sentence about the reading.

    `lines` holds the first runs of the file's lines that it concerns, as (first, last), and
    `more_lines` counts the rest. A `prominent` note states a guess that the file cannot settle:
    `setting` overrides it, and `actions` are the alternatives.
    """

    text: str
    lines: tuple[tuple[int, int], ...] = ()
    more_lines: int = 0
    prominent: bool = False
    setting: str | None = None
    actions: tuple[Action, ...] = ()

    @property
    def is_a_doubt(self) -> bool:
        """Whether it warrants a caution on the page, which shows the choice of column anyway."""
        return self.prominent and self.setting != "column"

    @property
    def place(self) -> str:
        """The lines in words, such as "lines 1-4, 9"."""
        if not self.lines:
            return ""
        runs = ", ".join(str(a) if a == b else f"{a}-{b}" for a, b in self.lines)
        more = f" and {self.more_lines:,} more" if self.more_lines else ""
        return f"line {runs}" if runs.isdigit() else f"lines {runs}{more}"

    def __str__(self) -> str:
        return f"{self.text.removesuffix('.')} ({self.place})." if self.lines else self.text


def note(
    text: str,
    lines: Integers | Sequence[int] = (),
    *,
    setting: str | None = None,
    actions: Sequence[Action] = (),
    prominent: bool = False,
) -> Note:
    """A note about any number of lines, in any order."""
    numbers = np.unique(np.asarray(lines, dtype=np.int64))
    breaks = np.flatnonzero(np.diff(numbers) > 1)[:MAX_RUNS] + 1
    runs = [run for run in np.split(numbers, breaks)[:MAX_RUNS] if len(run)]
    return Note(
        text,
        tuple((int(run[0]), int(run[-1])) for run in runs),
        len(numbers) - sum(map(len, runs)),
        prominent,
        setting,
        tuple(actions),
    )


def alternatives(actions: Sequence[Action]) -> list[Action]:
    """A note's actions without the one that confirms it, which once stored is a plain Action."""
    others = (one for one in actions if not isinstance(one, Confirmation))
    return [one for one in others if one.label != confirming(one.changes).label]


def quoted(text: str, width: int = 60) -> str:
    """A user's text, shortened and quoted for a message."""
    return f"'{shortened(text, width)}'"


def shortened(text: str, width: int) -> str:
    """A user's text on one line of at most this width."""
    text = " ".join("".join(c if c.isprintable() else " " for c in text[: 4 * width]).split())
    return text if len(text) <= width else text[: width - 1] + "…"


def listed(texts: Sequence[str], most: int = 6) -> str:
    """The first few of some texts, quoted."""
    more = f" and {len(texts) - most:,} more" if len(texts) > most else ""
    return ", ".join(quoted(text, 40) for text in texts[:most]) + more
