"""A forecast, with an account of where it came from."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.findings import Finding
from analytics.core.formatting import number
from analytics.core.series import Series
from analytics.forecasting.distribution import Distribution
from analytics.forecasting.members import Member
from analytics.settings.forecast import Point

INNER_LEVEL = 80.0


@dataclass(frozen=True, eq=False)
class Forecast:
    """What follows `history`. `members` is the model given or else those averaged, the best first.

    `notes` say what was chosen and assumed.
    """

    history: Series
    distribution: Distribution
    point: Point
    level: float
    members: tuple[Member, ...]
    automatic: bool
    notes: tuple[Finding, ...]

    @property
    def line(self) -> Series:
        """The median or the mean, as `point` says, in the original units at the future times."""
        return self.history.following(self.distribution.line(self.point))

    @property
    def levels(self) -> tuple[float, ...]:
        """The coverages that a fan chart shows, narrowest first: 80% and `level`."""
        return tuple(sorted({INNER_LEVEL, 95.0 if self.level == INNER_LEVEL else self.level}))

    def interval(self, level: float | None = None) -> tuple[Floats, Floats]:
        """The lower and upper limits in the original units. An upper one may be infinite."""
        return self.distribution.interval(level or self.level)

    @property
    def title(self) -> str:
        """The model, or how many were averaged."""
        first = self.members[0].description
        if len(self.members) > 1:
            return f"Average of {len(self.members)} models, led by {first}"
        return first

    @property
    def caption(self) -> str:
        """One sentence that says what the line and the bands are."""
        if self.distribution.transform.name == "none":
            line = "the mean forecast, which without a transform is also the median"
        elif self.point == "median":
            line = "the median forecast: the outcome is as likely to fall above it as below"
        elif self.distribution.has_mean:
            line = "the mean forecast, the one to use when forecasts are added up"
        else:
            line = "an approximate mean forecast, since this transform has no exact one"
        levels = " and ".join(f"{level:g}%" for level in self.levels)
        return f"The line is {line}. The bands are {levels} intervals."

    def table(self, most: int | None = None) -> tuple[list[str], list[list[str]]]:
        """Headings and rows of text, for people."""
        line = self.line
        head = ["Time", self.point.capitalize()]
        head += [f"{side} {level:g}%" for level in self.levels for side in ("Lower", "Upper")]
        limits = (limit for level in self.levels for limit in self.interval(level))
        steps = np.column_stack([line.values, *limits])[:most]
        return head, [
            [line.label(at), *map(number, step)] for at, step in enumerate(steps.tolist())
        ]

    def record(self) -> dict[str, Any]:
        """The forecast as plain values for JSON, with None for a number that is not finite."""
        line, (lower, upper) = self.line, self.interval()
        transform = self.distribution.transform
        return {
            "model": str(self.members[0].fit.model),
            "times": line.iso_times(),
            "mean": _numbers(line.values),
            "lower": _numbers(lower),
            "upper": _numbers(upper),
            "se": _numbers(self.distribution.se),
            "point": self.point,
            "level": self.level,
            "transform": transform.name,
            "boxcox_lambda": transform.power,
            "members": [
                {"model": str(m.fit.model), "constant": m.fit.constant, "weight": m.weight}
                for m in self.members
            ],
            "notes": [note.text for note in self.notes],
        }


def _numbers(values: Floats) -> list[float | None]:
    return np.where(np.isfinite(values), values, np.array(None)).tolist()
