"""What a forecast assumes: each regressor's value at each step, and where that comes from."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from analytics.analysis import Analysis
from analytics.core.blocks import Block, Field, Surface, Table
from analytics.core.formatting import exact
from analytics.forecasting.future_regressors import FutureRegressors, first_uses
from analytics.forecasting.steps import stop_of
from analytics.forecasting.typed_values import typed_values
from analytics.regressors.columns import lagged

Source = Literal["file", "typed", "held", "forecast", "unused"]
"""A value is `unused` if its column acts so late that the forecast ends first."""


@dataclass(frozen=True)
class Assumed:
    """A column's `values`, or its labels, at the forecast's dates. It acts `delay` steps later."""

    name: str
    values: tuple[float | str | None, ...]
    sources: tuple[Source, ...]
    delay: int = 0

    def field(self, step: int) -> Field:
        value, source = self.values[step], self.sources[step]
        shown = value if isinstance(value, str) or value is None else exact(value)
        return Field(
            self.name, value, text="not needed" if shown is None else f"{shown} ({source})"
        )


@dataclass(frozen=True)
class Assumptions:
    """The regressors' `columns` over a forecast's `dates`. Both are empty if it has none."""

    dates: tuple[str, ...] = ()
    columns: tuple[Assumed, ...] = ()

    def blocks(self, surface: Surface) -> Iterator[Block]:
        """One table, in which steps that follow one another and assume the same share a row."""
        rows = [[column.field(at) for column in self.columns] for at in range(len(self.dates))]
        starts = [at for at, row in enumerate(rows) if not at or row != rows[at - 1]]
        lines = [
            [Field("Time", " to ".join(dict.fromkeys((self.dates[at], self.dates[stop - 1]))))]
            + rows[at]
            for at, stop in zip(starts, [*starts[1:], len(rows)], strict=False)
        ]
        if lines:
            yield Table("Assumptions", lines, tall=True, stacks=False)

    def record(self) -> dict[str, Any]:
        """For each column, its values and their sources at the forecast's times."""
        return {
            "assumptions": [
                {"column": x.name, "delay": x.delay}
                | {"values": list(x.values), "sources": list(x.sources)}
                for x in self.columns
            ]
        }


def assumptions_of(analysis: Analysis, regressors: FutureRegressors) -> Assumptions:
    """Say what each column is taken to be at each step of the forecast."""
    stop, steps, kept = stop_of(analysis.prepared), len(regressors.ahead), regressors.kept
    typed, columns = typed_values(analysis).values, []
    for name, first in first_uses(analysis).items():
        used = regressors.reading.regressors[name]
        sources = np.full(steps, "held", object)
        if own := regressors.forecasts.get(name):
            sources[-len(own.values) :] = "forecast"
        if analysis.settings.forecast.future != "last":
            in_file = analysis.reading.regressors[name][stop:][:steps]
            sources[np.flatnonzero(~np.isnan(in_file))] = "file"
        sources[max(steps - first.lag, 0) :] = "unused"
        sources[[at - stop for at in typed.get(name, ()) if stop <= at < stop + steps]] = "typed"
        levels = analysis.reading.levels.get(name)
        values = [
            None if source == "unused" or np.isnan(x) else levels[int(x)] if levels else float(x)
            for x, source in zip(
                lagged(used, 0, stop, stop, steps)[kept], sources[kept], strict=True
            )
        ]
        columns.append(Assumed(name, tuple(values), tuple(sources[kept]), first.lag))
    dates = tuple(map(regressors.ahead.label, kept.tolist())) if columns else ()
    return Assumptions(dates, tuple(columns))
