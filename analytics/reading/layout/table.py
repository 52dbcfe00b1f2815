"""Named columns of cells, with one observation in each row."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analytics.core.arrays import Integers
from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.reading.cells.buffer import Cells, Rows, spread
from analytics.reading.cells.kinds import EMPTY, Kind, kind_of, prevailing
from analytics.reading.cells.words import are_truths, fold, mentions_time
from analytics.reading.notes import listed, quoted

# The cells sampled to decide a column's kind: enough for a clear majority, and quick to classify.
_SAMPLE = 120
# The rows from which that sample is drawn, so that a sparse column still yields filled cells.
_SEARCHED = 20_000


@dataclass(frozen=True, eq=False)
class Column:
    """A table's column. `cells` gives those at some rows; `aliases` are from other header rows."""

    name: str
    length: int
    cells: Callable[[Rows], Cells]
    aliases: tuple[str, ...] = ()
    named: bool = True

    @property
    def whole(self) -> Cells:
        return self.cells(slice(None))

    @cached_property
    def sample(self) -> list[str]:
        """Filled cells from all over the column, in order."""
        cells = self.cells(spread(self.length, _SEARCHED))
        cells = cells[cells.stops > cells.starts]
        for size in (_SAMPLE, 20 * _SAMPLE):
            texts = cells[spread(len(cells), size)].texts()
            filled = [text for text in texts if kind_of(text) not in EMPTY]
            if len(filled) >= 10 or len(cells) <= size:
                break
        return filled[: 2 * _SAMPLE]

    @cached_property
    def kind(self) -> Kind:
        if are_truths(self.sample):
            return Kind.TRUTH
        return prevailing(map(kind_of, self.sample))

    @cached_property
    def is_banded(self) -> bool:
        """Whether it has a few short labels, such as 18-24 or 2x, that only look like dates."""
        labels = set(self.sample)
        if self.kind != Kind.DATE or mentions_time(self.name) or len(labels) > len(self.sample) / 2:
            return False
        if any(len(text) > 5 or re.search(r"[^\W\d]{2}|\d{4}", text) for text in labels):
            return False
        # Months share their years, and no two bands share an end.
        ends = [re.findall(r"\d+", text) or [text] for text in labels]
        return len(labels) == len({end[0] for end in ends}) == len({end[-1] for end in ends})

    @cached_property
    def factorized(self) -> tuple[Integers, list[str]]:
        return self.whole.factorized()


@dataclass(frozen=True, eq=False)
class Table:
    """Columns of equal length, with each row's line in the file.

    An `unrolled` table had time across its columns, and names those of numbers that it `left_out`.
    `heading` gives the text that stands alone above a line, if any does.
    """

    columns: Sequence[Column]
    lines: Integers
    heading: Callable[[int], str]
    unrolled: bool = False
    left_out: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.lines)

    def find(self, wanted: str) -> Column | None:
        """The column with this name, however it is cased, or with this number from 1."""
        loose = fold(wanted)
        tests: list[Callable[[Column], bool]] = [
            lambda column: column.name == wanted,
            lambda column: fold(column.name) == loose,
            lambda column: str(self.numbers[column]) == loose,
            lambda column: loose in map(fold, column.aliases),
        ]
        return next((column for test in tests for column in self.columns if test(column)), None)

    def get(self, wanted: str, setting: str, offered: Sequence[Column]) -> Column:
        """Find a column as `find` does, or raise an InputError that lists those `offered`."""
        if column := self.find(wanted):
            return column
        names = [column.name for column in offered or self.columns]
        raise InputError(
            f"There is no column {quoted(wanted)}. Choose from {listed(names)}.",
            setting,
            [Action("Choose for me", {setting: None})],
        )

    @cached_property
    def numbers(self) -> dict[Column, int]:
        return {column: number for number, column in enumerate(self.columns, 1)}


def counts_rows(values: np.ndarray) -> bool:
    """Whether numbers go up or down by one, as row numbers do."""
    steps = np.diff(values)
    return len(steps) >= 2 and bool(max(np.mean(steps == 1), np.mean(steps == -1)) >= 0.9)


def distinct_names(names: Sequence[str]) -> list[str]:
    """Make names distinct, not empty, and short enough for a link."""
    taken: dict[str, None] = {}
    for number, name in enumerate(names, 1):
        name = " ".join("".join(c if c.isprintable() else " " for c in name[:300]).split())
        name = name or f"Column {number}"
        while name in taken:
            name = f"{name} ({number})"
        taken[name] = None
    return list(taken)
