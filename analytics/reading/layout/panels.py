"""Files that hold many series in their rows, told apart by key columns."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
import pandas as pd

from analytics.core.arrays import Booleans, Integers
from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.core.origin import origin
from analytics.reading.cells.buffer import filled_down
from analytics.reading.cells.kinds import NUMERIC, Kind
from analytics.reading.cells.numbers import parse_numbers
from analytics.reading.cells.words import fold
from analytics.reading.layout.table import Column, Table
from analytics.reading.notes import listed, quoted, shortened
from analytics.reading.result import Key

# The most values of a key that the survey lists.
MOST_LISTED = 500
# The most columns tried as keys, since each round of the search tries them all.
_MOST_CANDIDATES = 30
# The rows that a key's typical value must have. A judgement: fewer make no series.
_FEWEST_ROWS_EACH = 3


class Labels:
    """The text of each row in any column, as a code, worked out when first needed.

    The only dates that can be keys are the `attributes` of the series, and those as a last resort.
    """

    def __init__(
        self, table: Table, value: Column | None, attributes: Sequence[Column] = ()
    ) -> None:
        self._table, self.attributes = table, attributes
        self._last_key = table.numbers[value] if value else len(table.columns)
        self.of = lru_cache(maxsize=None)(self._codes)

    def _codes(self, column: Column) -> tuple[Integers, list[str]]:
        """Factorise a column. Left of the values, a label given only on a change is filled down."""
        codes, texts = column.factorized
        if "" in texts and texts[0] and self._table.numbers[column] < self._last_key:
            written = codes != texts.index("")
            if written.mean() < 0.5:
                codes = codes[filled_down(written)]
        return codes, texts

    def present(self, column: Column, rows: Integers | Booleans) -> list[str]:
        """The distinct texts at some rows, in the file's order."""
        codes, texts = self.of(column)
        return [texts[code] for code in pd.unique(codes[rows])]

    def matching(self, conditions: Sequence[str]) -> Booleans:
        """The rows that meet every KEY=VALUE."""
        rows = np.ones(len(self._table), bool)
        for condition in conditions:
            column, wanted = self.condition(condition)
            codes, texts = self.of(column)
            exact = [at for at, text in enumerate(texts) if text == wanted]
            loose = exact or [at for at, text in enumerate(texts) if fold(text) == fold(wanted)]
            if not (found := rows & np.isin(codes, loose)).any():
                raise InputError(
                    f"No row {'' if rows.all() else 'of those chosen '}has {quoted(wanted)} in "
                    f"{quoted(column.name)}. Choose from {listed(self.present(column, rows))}.",
                    "where",
                    [Action("Choose again", {"-where": condition})],
                )
            rows = found
        return rows

    def condition(self, text: str) -> tuple[Column, str]:
        """The column and the value in KEY=VALUE. Either may hold an equals sign of its own."""
        cuts = [at for at, character in enumerate(text) if character == "="]
        for at in cuts:
            if column := self._table.find(text[:at].strip()):
                return column, text[at + 1 :].strip()
        if not cuts:
            raise InputError(
                f"{quoted(text)} does not choose rows. Write it as KEY=VALUE.",
                "where",
                [Action("Leave it out", {"-where": text})],
            )
        labels = [column for column in self._table.columns if column.kind == Kind.TEXT]
        return self._table.get(text[: cuts[0]].strip(), "where", labels), ""

    def keys(self, rows: Integers, stamps: Integers, candidates: Sequence[Column]) -> list[Column]:
        """Find the fewest columns that, with the time, tell rows apart, if times repeat."""
        groups = pd.factorize(stamps)[0]
        times = best = int(groups.max()) + 1
        candidates = [*filter(_could_label, candidates), *self.attributes][:_MOST_CANDIDATES]
        keys: list[Column] = []
        series = np.zeros(len(rows), np.int64)
        while best < len(rows) and candidates:
            trials = []
            for column in candidates:
                codes = self.of(column)[0][rows]
                split = _crossed(series, codes)
                # Measurements with many zeros have few distinct values too, but most come once.
                usual = np.median if column.kind in NUMERIC else np.mean
                if usual(np.bincount(split)) >= _FEWEST_ROWS_EACH:
                    trials.append((_crossed(groups, codes), split, column))
            if not trials:
                break
            finer, split, column = max(trials, key=lambda trial: trial[0].max())
            if finer.max() + 1 - best <= 0.01 * (len(rows) - times):
                break
            groups, series, best = finer, split, int(finer.max()) + 1
            keys.append(column)
            candidates = [other for other in candidates if other is not column]
        # Keys must resolve 90% of the repeated times, since a flag on a corrected value or the shop
        # of a sale resolves only some. 10% will do if each series repeats its times evenly, as in
        # blocks.
        told, counts = best - times, np.bincount(groups)[groups]
        most = pd.Series(counts).groupby(series).transform("max")
        share = 0.1 if np.mean(counts == most) >= 0.9 else 0.9
        settled = told >= max(share * (len(rows) - times), _FEWEST_ROWS_EACH)
        return sorted(keys, key=self._table.numbers.__getitem__) if settled else []

    def stretches(self, rows: Integers, candidates: Sequence[Column]) -> list[Column]:
        """Find the key of an undated table: a first column with one long run for each label."""
        for column in candidates[:1]:
            if column.kind == Kind.TEXT and self._table.numbers[column] < self._last_key:
                codes = self.of(column)[0][rows]
                stretches = np.count_nonzero(np.diff(codes)) + 1
                if 1 < stretches == len(np.unique(codes)) <= len(rows) / 10:
                    return [column]
        return []

    def survey(self, keys: Sequence[Column]) -> tuple[Key, ...]:
        return tuple(
            Key(key.name, tuple(text[:200] for text in self.of(key)[1][:MOST_LISTED] if text))
            for key in keys
        )

    def which(self, keys: Sequence[Column], rows: Integers) -> InputError:
        """The error that asks which series of a panel to read."""
        choices = {key.name: self.present(key, rows) for key in keys}
        told = "; ".join(f"{quoted(name)} ({listed(texts, 4)})" for name, texts in choices.items())
        name, texts = next(iter(choices.items()))
        return InputError(
            f"The {origin()} holds several series, told apart by {told}. "
            f"Choose one, as in {quoted(f'{name}={texts[0]}', 120)}.",
            "where",
            [Action(shortened(text, 30), {"+where": f"{name}={text}"[:500]}) for text in texts[:4]],
        )


def numbers_a_panel(column: Column, rows: Booleans, stamps: Integers) -> bool:
    """Whether a numeric column is a panel's key: each value recurs at most times, or in one run."""
    if column.kind == Kind.MARKED or not _could_label(column):
        return False
    codes, times = (
        pd.factorize(parse_numbers(column.cells(rows)).values)[0] + 1,
        pd.factorize(stamps)[0],
    )
    count, pairs = int(codes.max()), int(_crossed(times, codes).max()) + 1
    if count < 2 or pairs < max(_FEWEST_ROWS_EACH * count, 1.5 * (times.max() + 1)):
        return False
    return (
        pairs >= 0.8 * count * int(times.max() + 1) or int(np.count_nonzero(np.diff(codes))) < count
    )


def _could_label(column: Column) -> bool:
    if column.kind == Kind.NUMBER:
        return all(text.isdecimal() for text in column.sample)
    return column.kind != Kind.DATE or column.is_banded


def _crossed(first: Integers, second: Integers) -> Integers:
    return pd.factorize(first * (int(second.max()) + 1) + second)[0]
