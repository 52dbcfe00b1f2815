"""The axis that correlograms share: every lag, or windows with breaks between them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any, Self

import numpy as np

from analytics.core.arrays import Floats, Integers
from analytics.correlation.correlograms import Correlograms
from analytics.correlation.windows import FIRST_LAGS, window_centres
from components.figures.base import PURPLE, RULE, axis

Shape = dict[str, Any]

# The most labelled ticks, so that their numbers do not collide.
_MOST_TICKS = 13
# A season with more multiples than this is not ruled, since the lines would hide the bars.
_MOST_RULES = 60
_SEASON_LINES = ({"color": RULE, "width": 1, "dash": "dash"}, {"color": PURPLE, "width": 1.2})


@dataclass(frozen=True)
class LagAxis:
    """A lag axis: the ascending `lags` that are drawn, out of `total`, with their seasons ruled.

    Windows go on a category axis, so that hovering, clicking and the table give true lags. Shapes
    are placed on such an axis by position, and the lag after each window stands empty as a break.
    """

    lags: Sequence[int]
    total: int
    periods: Sequence[int] = ()

    @classmethod
    def whole(cls, lags: int, period: int | None = None) -> Self:
        return cls(range(1, lags + 1), lags, [period] if period else [])

    @classmethod
    def of(cls, sample: Correlograms, also: Iterable[int] = ()) -> Self:
        """The axis for the lags that the sample shows, and any others that must `also` be seen."""
        lags = {*sample.shown, *(lag for lag in also if lag <= sample.lags)}
        return cls(sorted(lags), sample.lags, sample.periods)

    @property
    def windowed(self) -> bool:
        return len(self.lags) < self.total

    @cached_property
    def breaks(self) -> list[int]:
        return [lag + 1 for lag, following in pairwise(self.lags) if following > lag + 1]

    @cached_property
    def slots(self) -> Integers:
        """Every place on the axis, with one past each end."""
        return np.array(sorted([0, *self.lags, *self.breaks, self.lags[-1] + 1]))

    def position(self, lag: int) -> int:
        """The x at which a shape finds this lag or, if it is left out, the break in its place."""
        return int(np.searchsorted(self.slots, lag, "right")) - 1

    def within(self, values: Floats) -> Integers:
        """The drawn lags for which there is a value, given values that start at lag 1."""
        return np.array([lag for lag in self.lags if lag <= len(values)], int)

    def line(self, values: Floats) -> dict[str, Any]:
        """The x and y of a line through values from lag 1, which stops at each break."""
        lags, breaks = self.slots[1:-1].tolist(), set(self.breaks)
        x = [None if lag in breaks else lag for lag in lags if lag <= len(values)]
        return {"x": x, "y": [lag and round(float(values[lag - 1]), 5) for lag in x]}

    def layout(self, title: str = "Lag", **options: Any) -> dict[str, Any]:
        """The x axis of a figure."""
        scale = self._categories() if self.windowed else self._ticks()
        return axis(
            f"{title} (windows on {self.total:,} lags)" if self.windowed else title,
            range=[0.3, len(self.slots) - 1.3],
            showgrid=False,
            unifiedhovertitle={"text": f"{title} %{{x}}"},
            **scale,
            **options,
        )

    def rules(self) -> list[Shape]:
        """A rule at each seasonal lag, in its season's style."""
        shapes = []
        for index, (period, style) in enumerate(zip(self.periods, _SEASON_LINES, strict=False)):
            longer = self.periods[index + 1 :]
            ruled = [
                self.position(lag)
                for lag in self.lags
                if lag % period == 0 and all(lag % other for other in longer)
            ]
            if 1 <= len(ruled) <= _MOST_RULES:
                shapes.append(_path("".join(f"M{x},0L{x},1" for x in ruled), style))
        return shapes

    def tears(self) -> list[Shape]:
        """The zigzag marks at the breaks between windows."""
        return [_break_mark(self.position(lag)) for lag in self.breaks]

    def _categories(self) -> dict[str, Any]:
        centres = window_centres(self.total, self.periods)
        ticks = [1, *(lag for lag in centres if lag in self.lags)]
        if min(centres) > 2 * FIRST_LAGS:
            ticks.insert(1, FIRST_LAGS // 2)
        return {
            "type": "category",
            "categoryorder": "array",
            "categoryarray": self.slots.tolist(),
            "tickvals": ticks[:: -(-len(ticks) // _MOST_TICKS)],
        }

    def _ticks(self) -> dict[str, Any]:
        """Ticks that land on the seasonal lags."""
        lags = self.total
        if period := max((period for period in self.periods if period <= lags), default=None):
            divisors = [step for step in range(1, period + 1) if period % step == 0]
            step = next((step for step in divisors if lags / step <= _MOST_TICKS), None)
            return {"tick0": 0, "dtick": step or period * -(-lags // (period * _MOST_TICKS))}
        return {"tick0": 0, "dtick": 1} if lags <= _MOST_TICKS else {}


def _path(path: str, line: dict[str, Any]) -> Shape:
    return {"type": "path", "path": path, "yref": "paper", "layer": "below", "line": line}


def _break_mark(x: int) -> Shape:
    """The mark for one break in the axis: two zigzags, as on a torn strip of paper."""
    heights = np.linspace(0, 1, 41).round(3)
    strokes = (
        "M" + "L".join(f"{x + side + 0.12 * (-1) ** at:.2f},{y}" for at, y in enumerate(heights))
        for side in (-0.18, 0.18)
    )
    return _path("".join(strokes), {"color": RULE, "width": 0.7})
