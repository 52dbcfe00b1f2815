"""Which rows of a table make one series: those of one frequency, one key and one block."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.core.arrays import Booleans, Floats, Integers
from analytics.core.errors import InputError
from analytics.core.findings import Action, confirming
from analytics.core.origin import origin
from analytics.reading.account import Account
from analytics.reading.cells.kinds import NUMERIC
from analytics.reading.cells.numbers import parse_numbers
from analytics.reading.cells.words import fold, is_total, part_named
from analytics.reading.layout.blocks import Blocks, find_blocks, headed_blocks
from analytics.reading.layout.panels import MOST_LISTED, Labels
from analytics.reading.layout.table import Column, Table
from analytics.reading.notes import listed, quoted, shortened
from analytics.reading.result import Key
from analytics.reading.times.combining import COMBINED
from analytics.reading.times.moments import GRAIN_NAMES, Grain
from analytics.reading.times.timing import Timing
from analytics.settings.reading import ReadingOptions


@dataclass(frozen=True, eq=False)
class Selection:
    """The rows from which one column's series can be taken, with that column's times."""

    table: Table
    labels: Labels
    value: Column
    timing: Timing | None

    @property
    def block_key(self) -> str:
        """The name by which a KEY=VALUE condition chooses a block, as if it were a column."""
        return "Block of rows" if self.table.find("Block") else "Block"

    def one_series(
        self, where: Sequence[str], options: ReadingOptions, account: Account
    ) -> Integers:
        """The rows that meet the conditions. Raises InputError to ask which of several series."""
        rows = self.rows(where, options, account)
        keys = self.keys(rows)
        on_columns, wanted = self._split(where)
        given = [self.labels.condition(text)[0] for text in on_columns]
        known = sorted({*keys, *given}, key=self.table.numbers.__getitem__)
        account.learn(keys=self.labels.survey(known))
        if keys and options.aggregate is None:
            raise self.labels.which(keys, rows)
        blocks = self.blocks(rows) if wanted or not keys else None
        if blocks:
            names = tuple(blocks.names[:MOST_LISTED])
            account.learn(keys=(*account.survey.keys, Key(self.block_key, names)))
        if wanted is not None:
            return rows[self._block_asked_for(blocks, wanted)]
        if blocks and options.aggregate is None and (blocks.stacked or not options.frequency):
            return self._first_block(rows, blocks, account)
        if options.aggregate and options.frequency and (keys or (blocks and blocks.stacked)):
            told = listed([key.name for key in keys] or [self.block_key])
            account.tell(
                f"The {origin()} holds several series, told apart by {told}, and they were all "
                f"{COMBINED[options.aggregate]}.",
                setting="where",
                prominent=True,
            )
        return rows

    def rows(self, where: Sequence[str], options: ReadingOptions, account: Account) -> Integers:
        """The rows that meet the conditions on columns and have a time, all of one frequency."""
        chosen = self.labels.matching(self._split(where)[0])
        if self.timing is None:
            return np.flatnonzero(chosen & ~self._totals(account))
        grains = self.timing.moments.grains
        self._remark_on_untimed(
            self.timing, np.flatnonzero(chosen & (grains == Grain.NONE)), account
        )
        counts = np.bincount(grains[chosen], minlength=len(Grain))
        present = {grain: name for grain, name in GRAIN_NAMES.items() if counts[grain]}
        if not present:
            raise InputError("None of the chosen rows has a time. Choose other rows.", "where")
        if len(present) > 1:  # Only the rows with a value in this column count.
            filled = chosen & ~np.isnan(self._numbers(slice(None)))
            counts = np.bincount(grains[filled], minlength=len(Grain))
        asked = [grain for grain, name in present.items() if name == options.frequency]
        grain = asked[0] if asked else max(present, key=lambda grain: (counts[grain], grain))
        if others := [name for other, name in present.items() if other != grain and counts[other]]:
            account.tell(
                f"The {present[grain]} rows were read, and the {' and '.join(others)} ones were "
                "skipped.",
                self.table.lines[chosen & (grains != grain) & (grains != Grain.NONE)],
                "frequency",
                [
                    Action(f"Use the {name} rows", {"frequency": name})
                    for name in (*others, present[grain])
                    if name != "half-yearly"
                ],
                prominent=options.frequency is None,
            )
        return np.flatnonzero(chosen & (grains == grain))

    def keys(self, rows: Integers) -> list[Column]:
        """The columns that tell apart the series among some rows."""
        taken = {self.value, *(self.timing.columns if self.timing else ())}
        candidates = [column for column in self.table.columns[:200] if column not in taken]
        if self.timing is None:
            return self.labels.stretches(rows, candidates)
        if not candidates or not self.timing.repeats(rows):
            return []
        stamps = self.timing.moments.stamps[rows]
        pairs = pd.DataFrame({"time": stamps, "value": self._numbers(rows)}).drop_duplicates()
        if pairs["time"].is_unique:  # One value, repeated for each label.
            return []
        keys = self.labels.keys(rows, stamps, candidates)
        numbers = [key for key in keys if key.kind in NUMERIC]
        if numbers and (blocks := self.blocks(rows)) and blocks.stacked:
            # Small counts may tell the blocks apart by chance. A true key is constant within a
            # block.
            codes = (self.labels.of(key)[0][rows] for key in numbers)
            if max(np.count_nonzero(np.diff(own)) for own in codes) > 2 * len(blocks.names):
                texts = [column for column in candidates if column.kind not in NUMERIC]
                return self.labels.keys(rows, stamps, texts)
        return keys

    def blocks(self, rows: Integers) -> Blocks | None:
        """Find blocks among some rows: several series that no column tells apart."""
        if self.timing is None:
            return headed_blocks(self.table, rows)
        if not self.timing.repeats(rows):
            return None
        stamps = self.timing.moments.stamps[rows]
        return find_blocks(self.table, rows, stamps, self._numbers(rows), self.timing.dated)

    def goes_round(self) -> bool:
        """Whether the times only count within a season, as hours from 1 to 24 do."""
        timing = self.timing
        if timing is None or timing.dated or part_named(timing.name) in (None, "time"):
            return False
        rows = np.flatnonzero(timing.moments.valid)
        blocks = self.blocks(rows)
        return blocks is not None and blocks.stacked and not self.keys(rows)

    def _numbers(self, rows: Integers | slice) -> Floats:
        return parse_numbers(self.value.cells(rows)).values

    def _split(self, where: Sequence[str]) -> tuple[list[str], str | None]:
        """Split the conditions into those on columns and the one on the block."""
        key = fold(self.block_key)
        on_block = [text for text in where if "=" in text and fold(text.partition("=")[0]) == key]
        return [text for text in where if text not in on_block], next(iter(on_block), None)

    def _block_asked_for(self, blocks: Blocks | None, condition: str) -> Booleans | slice:
        wanted, names = condition.partition("=")[2], blocks.names if blocks else ["1"]
        codes = {str(at + 1): at for at in range(len(names))}
        codes |= {fold(name): at for at, name in enumerate(names)}
        if fold(wanted) not in codes:
            raise InputError(
                f"These rows have no block {quoted(wanted)}. Choose from {listed(names)}.",
                "where",
                [Action("Choose again", {"-where": condition})],
            )
        return blocks.codes == codes[fold(wanted)] if blocks else slice(None)

    def _first_block(self, rows: Integers, blocks: Blocks, account: Account) -> Integers:
        """The rows of the first stacked block. Raises InputError for interleaved blocks."""
        conditions = [f"{self.block_key}={name}" for name in blocks.names[:3]]
        if not blocks.stacked:
            raise InputError(
                f"Each time has {len(blocks.names):,} rows, and no column tells them apart. They "
                f"may be several series, or finer steps. Choose one row of each, as in "
                f"{quoted(conditions[0])}, combine them, or number the rows.",
                "where",
                [
                    Action("Take the first of each", {"+where": conditions[0]}),
                    Action("Take their sum", {"aggregate": "sum"}),
                    Action("Take their mean", {"aggregate": "mean"}),
                    Action("Number the rows", {"time": "none"}),
                ],
            )
        others = [
            Action(f"Use block {shortened(name, 30)}", {"+where": text})
            for name, text in zip(blocks.names[1:3], conditions[1:], strict=True)
        ]
        account.tell(
            f"The file has {len(blocks.names):,} blocks of rows: "
            f"{listed(blocks.names, 3)}. The first was read, as with "
            f"{quoted(conditions[0], 120)}, and the rest were skipped.",
            self.table.lines[rows[blocks.codes != 0]],
            "where",
            [confirming({"+where": conditions[0]}), *others],
            prominent=True,
        )
        return rows[blocks.codes == 0]

    def _totals(self, account: Account) -> Booleans:
        """Mark the closing rows that are labelled as totals, in a table without dates."""
        totals = np.zeros(len(self.table), bool)
        last = self.table.columns[0].cells(slice(-3, None)).texts()
        totals[-len(last) :] = [is_total(text) for text in last]
        account.skipped("totals", self.table.lines[totals])
        return totals

    def _remark_on_untimed(self, timing: Timing, rows: Integers, account: Account) -> None:
        """Note the rows skipped for want of a time: a caution for values, but not totals."""
        if not len(rows):
            return
        valued = rows[~np.isnan(self._numbers(rows))]
        leading = self.table.columns[0].cells(valued[:2000]).texts()
        totals = [
            any(map(is_total, pair))
            for pair in zip(timing.written(valued[:2000]), leading, strict=True)
        ]
        lost = np.setdiff1d(valued, valued[:2000][np.array(totals, bool)])
        if len(lost):
            texts = [text for text in dict.fromkeys(timing.written(lost[:200])) if text]
            account.tell(
                f"Rows with a value were skipped, as their time could not be read: "
                f"{listed(texts, 3)}."
                if texts
                else "Rows with a value were skipped, as they have no time.",
                self.table.lines[lost],
                "time",
                prominent=True,
            )
        rest = np.setdiff1d(rows, lost)
        if texts := [text for text in dict.fromkeys(timing.written(rest[:200])) if text]:
            text = f"Rows whose time could not be read were skipped: {listed(texts, 3)}."
            account.tell(text, self.table.lines[rest], "time")
        elif len(rest):
            account.skipped("rows without a time", self.table.lines[rest])
