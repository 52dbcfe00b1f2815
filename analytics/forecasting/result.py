"""A forecast, with an account of where it came from."""

import math
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.blocks import Block, Findings, Sentence, Surface, Table, finite, recorded
from analytics.core.days import days_covered, days_in_a_step, days_of
from analytics.core.findings import Changes, Finding
from analytics.core.formatting import MISSING, counted, number
from analytics.core.series import Series
from analytics.forecasting.accuracy import Accuracy, mase_scale, score
from analytics.forecasting.assumptions import Assumptions
from analytics.forecasting.distribution import Distribution
from analytics.forecasting.members import Member
from analytics.forecasting.timeline import Change, Timeline, change_columns, change_record
from analytics.forecasting.totals import (
    Total,
    by_the_calendar,
    groupings,
    over_the_horizon,
    totals_table,
)
from analytics.regressors.set_aside import SetAside
from analytics.settings import Settings, as_options
from analytics.settings.forecast import ForecastOptions, Point, TotalBy

INNER_LEVEL = 80.0  # The fan chart's inner band, in percent, as is customary beside 95.


@dataclass(frozen=True, eq=False)
class Forecast:
    """The forecast of what follows `history`, laid out for every surface.

    `members` is the model given or else those averaged, the best first.
    `ahead` has the future times, with any values that the range held out. `chosen` has the
    settings that an automatic forecast chose beside its models, which `set_aside` a part of the
    history. `notes` say what was chosen and assumed, and `choices` are those on the models.
    `assumed` has the regressors' values ahead. Those that are `held` stay at their last value for
    some of the steps.
    """

    history: Series
    ahead: Series
    distribution: Distribution
    options: ForecastOptions
    members: tuple[Member, ...]
    automatic: bool
    chosen: Changes
    set_aside: SetAside
    notes: tuple[Finding, ...]
    assumed: Assumptions
    held: tuple[str, ...] = ()
    choices: tuple[Finding, ...] = ()
    week_ends: bool | None = None

    @property
    def point(self) -> Point:
        return self.options.point

    @property
    def level(self) -> float:
        return self.options.level

    @property
    def floor(self) -> float | None:
        return self.distribution.floor if math.isfinite(self.distribution.floor) else None

    @property
    def ceiling(self) -> float | None:
        return self.distribution.ceiling if math.isfinite(self.distribution.ceiling) else None

    @property
    def se_units(self) -> str:
        """The scale of the standard errors: "original", or the transform's name."""
        name = self.distribution.transform.name
        return "original" if name == "none" else name

    @property
    def line(self) -> Series:
        """The median or the mean, as `point` says, in the original units at the future times."""
        return self.ahead.with_values(self.distribution.line(self.point))

    @property
    def levels(self) -> tuple[float, ...]:
        """The coverages that a fan chart shows, narrowest first: 80% and `level`."""
        return tuple(sorted({INNER_LEVEL, 95.0 if self.level == INNER_LEVEL else self.level}))

    def interval(self, level: float | None = None) -> tuple[Floats, Floats]:
        """The lower and upper limits in the original units. An upper one may be infinite."""
        return self.distribution.interval(level or self.level)

    def bands(self, level: float | None = None) -> tuple[Floats, Floats, Floats]:
        """The line and its limits for a table of numbers, with NaN for what does not exist."""
        return existing(self.line.values, *self.interval(level))

    @cached_property
    def timeline(self) -> Timeline:
        return Timeline(self.history, self.ahead, self.distribution, self.level)

    @cached_property
    def changes(self) -> list[Change | None]:
        """Each step's change on a year before."""
        return self.timeline.changes_by_step(self.point)

    @cached_property
    def total(self) -> Total:
        return over_the_horizon(self.timeline)

    @property
    def has_weeks(self) -> bool:
        """Whether a step is several days, and so may fall in two months."""
        return days_in_a_step(self.history) > 1

    def totals_by(self, by: TotalBy | None, *, by_days: bool = True) -> list[Total]:
        """Total by the calendar, if the steps are finer than that. Weeks are shared out by days."""
        if by is None or by not in groupings(self.history):
            return []
        starts, ends, by_days = self.options.year_starts, self.week_ends, by_days and self.has_weeks
        return list(by_the_calendar(self.timeline, by, starts, by_days=by_days, week_ends=ends))

    @cached_property
    def totals(self) -> list[Total]:
        """The totals that people see: as asked, or else of complete years; and the horizon's."""
        by = self.options.total_by
        return [*(one for one in self.totals_by(by or "year") if by or one.complete), self.total]

    @property
    def accuracy(self) -> Accuracy | None:
        """The accuracy against the values that the range held out, if there are any."""
        if not self.ahead.observed:
            return None
        scale = mase_scale(self.history.values, self.members[0].prepared.period)
        rows = (values[None] for values in (self.ahead.values, self.line.values, *self.interval()))
        actual, line, lower, upper = rows
        return score(actual, line, lower, upper, np.array([scale])).accuracy()

    @property
    def verdict(self) -> str | None:
        """How the forecast fared against the held-out values."""
        if not (accuracy := self.accuracy):
            return None
        count = self.ahead.observed
        percent = f" ({accuracy.mape:.1%})" if np.isfinite(accuracy.mape) else ""
        return (
            f"The range holds out {counted(count, 'later value')}. The forecast is off by "
            f"{number(accuracy.mae)}{percent} on average, and its {self.level:g}% interval holds "
            f"{round(accuracy.coverage * count):,} of them."
        )

    @property
    def own_notes(self) -> list[Finding]:
        """The notes, without the cautions on a named model's fit, which its checks give."""
        return [note for note in self.notes if self.automatic or note not in self.choices]

    @property
    def method(self) -> list[Finding]:
        """The notes that only tell how the models were chosen, and call for no action."""
        return [note for note in self.choices if note.tone == "info" and not note.action]

    def alone(self, member: Member) -> Changes:
        """The settings under which one of the members stands alone."""
        return {**self.chosen, **member.changes}

    @property
    def title(self) -> str:
        """The model's name, or how many models were averaged."""
        first = self.members[0].description
        if len(self.members) > 1:
            return f"Average of {len(self.members)} models, among them {first}"
        return first

    @property
    def caption(self) -> str:
        """One sentence that says what the line and the bands are."""
        if not self.distribution.se.any():
            return "The line is the forecast."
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
        """Lay out the first `most` steps, by default all, as headings and rows of text."""
        line = self.line
        head = [f"Time ({line.clock})" if line.clock else "Time", self.point.capitalize()]
        head += [f"{side} {level:g}%" for level in self.levels for side in ("Lower", "Upper")]
        limits = (limit for level in self.levels for limit in self.interval(level))
        columns = [line.values, *limits]
        if self.ahead.observed:
            head += ["Actual", "Error"]
            columns += [self.ahead.values, self.ahead.values - line.values]
        steps = np.column_stack(columns)[:most]
        rows = [[line.label(at), *map(number, step)] for at, step in enumerate(steps.tolist())]
        if any(self.changes):
            head.append("On a year before")
            rows = [[*row, str(x or MISSING)] for row, x in zip(rows, self.changes, strict=False)]
        return head, rows

    def blocks(self, surface: Surface) -> Iterator[Block]:
        """Yield every section of the forecast. The page and the report place them one by one."""
        yield Sentence(f"{self.title}, for {self.members[0].prepared.name}")
        for section in (self.by_step, self.in_total, self.assumed.blocks, self.account):
            yield from section(surface)

    def by_step(self, surface: Surface, most: int | None = None) -> Iterator[Block]:
        """The table of the first steps, by default all. JSON has an array for each column."""
        if surface != "json":
            yield Table.of_text("Forecasts", *self.table(most), tall=True, stacks=False)

    def in_total(self, surface: Surface) -> Iterator[Block]:
        """The table of totals."""
        yield from totals_table(self.totals, self.timeline)
        if self.totals[1:] and self.has_weeks:
            days = days_in_a_step(self.history)
            step = "week" if days == 7 else f"step of {days} days"
            dated = days_covered(self.ahead, self.week_ends)[0][0] == days_of(self.ahead)[0]
            yield Sentence(
                f"A {step} that falls in two spans is shared between them by its days. Its date is "
                f"taken as its {'first' if dated else 'last'} day.",
                quiet=True,
            )

    def account(self, surface: Surface) -> Iterator[Block]:
        """Yield how the forecast fared, and what it chose and assumed."""
        if surface == "page":  # It has how the forecast fared under the chart.
            yield Findings(self.own_notes)
        elif surface == "report":  # It has that too, and how the models were chosen, elsewhere.
            yield Findings([x for x in self.own_notes if x not in self.method])
        else:
            yield from [Sentence(self.verdict)] if self.verdict else []
            yield Findings(self.notes)

    def record(self) -> dict[str, Any]:
        """The forecast as plain values for JSON, with None for a number that is not finite."""
        line, (lower, upper) = self.line, self.interval()
        transform = self.distribution.transform
        by = self.options.total_by
        held_out = None
        if accuracy := self.accuracy:
            held_out = {"actual": _numbers(self.ahead.values), **finite(asdict(accuracy))}
        return {
            "model": str(self.members[0].fit.model),
            "times": line.iso_times(),
            "timezone": line.timezone,
            "mean": _numbers(line.values),
            "lower": _numbers(lower),
            "upper": _numbers(upper),
            "se": _numbers(self.distribution.se),
            "se_units": self.se_units,
            "point": self.point,
            "level": self.level,
            "transform": transform.name,
            "boxcox_lambda": transform.power,
            "members": [
                {"model": str(m.fit.model), "constant": m.fit.constant, "weight": m.weight}
                for m in self.members
            ],
            "interval": "estimated" if self.distribution.df < math.inf else "plain",
            "floor": self.floor,
            "ceiling": self.ceiling,
            "events": [str(event) for event in self.set_aside.events(self.history)],
            "options": as_options(Settings.from_params(self.chosen), self.chosen),
            **{
                name: {key: _numbers(values) for key, values in columns.items()}
                for name, columns in change_columns(self.changes).items()
            },
            "total": self.total.with_observed.record(),
            **{f"total_{key}": one for key, one in change_record(self.total.change).items()},
            "totals": [one.record() for one in self.totals_by(by, by_days=False)],
            "totals_by_days": [one.record() for one in self.totals[:-1] if by and self.has_weeks],
            **self.assumed.record(),
            "held_out": held_out,
            "notes": [note.text for note in self.notes],
            **recorded(self.blocks("json")),
        }


def existing(line: Floats, lower: Floats, upper: Floats) -> tuple[Floats, Floats, Floats]:
    """Blank what is infinite, but for the open top of an interval whose forecast exists."""
    line, lower = (np.where(np.isfinite(values), values, np.nan) for values in (line, lower))
    return line, lower, np.where(np.isinf(upper) & np.isnan(line), np.nan, upper)


def _numbers(values: Floats) -> list[float | None]:
    return np.where(np.isfinite(values), values, np.array(None)).tolist()
