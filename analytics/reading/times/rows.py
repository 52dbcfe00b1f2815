"""Rows of numbers with their times."""

from dataclasses import dataclass

import numpy as np

from analytics.core.arrays import Booleans, Floats, Integers


@dataclass(frozen=True, eq=False)
class Timed:
    """Rows with their times and lines. The first of `columns` is the series.

    The `instants` put the rows in order. They are the `stamps`, unless those keep a local clock,
    which repeats an hour in autumn.
    """

    stamps: Integers
    instants: Integers
    lines: Integers
    columns: list[Floats]
    dated: bool = True

    def __getitem__(self, rows: np.ndarray | slice) -> "Timed":
        columns = [column[rows] for column in self.columns]
        return Timed(self.stamps[rows], self.instants[rows], self.lines[rows], columns, self.dated)

    @property
    def observed(self) -> Booleans:
        """Which rows have a value of the series."""
        return ~np.isnan(self.columns[0])

    def label(self, stamp: int) -> str:
        if not self.dated:
            return str(stamp)
        return str(np.datetime_as_string(np.datetime64(int(stamp), "us"), unit="auto"))
