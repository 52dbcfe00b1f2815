"""A file that has been cut into columns and timed, from which any of its series can be taken."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from analytics.core.arrays import Floats, Integers
from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.core.series import Series
from analytics.reading.account import Account
from analytics.reading.cells.kinds import Kind
from analytics.reading.cells.words import fold, is_total, mentions_time
from analytics.reading.layout.body import NO_NUMBERS
from analytics.reading.layout.panels import Labels
from analytics.reading.layout.table import Column
from analytics.reading.layout.tabulate import table_of
from analytics.reading.limits import MAX_POINTS, check_count
from analytics.reading.notes import listed, quoted, shortened
from analytics.reading.result import Reading
from analytics.reading.text.containers import open_grid
from analytics.reading.times.columns import find_timings
from analytics.reading.times.moments import Grain
from analytics.reading.times.placing import Timed, place
from analytics.reading.times.spacing import Spacing
from analytics.reading.times.zones import on_one_clock
from analytics.reading.values import likeliest, read_values, require_numbers, value_columns
from analytics.settings.reading import ReadingOptions

_GRAINS = {Grain.YEAR: "yearly", Grain.QUARTER: "quarterly", Grain.MONTH: "monthly"}
_GRAINS |= {Grain.HALF: "half-yearly", Grain.WEEK: "weekly", Grain.DAY: "daily"}


class Source:
    """Does the work that all the series of a file share. `account` is kept up as it goes."""

    def __init__(self, content: bytes, options: ReadingOptions, account: Account) -> None:
        self.table = table = table_of(open_grid(content, options, account), options, account)
        timings = find_timings(table, options)
        self.timing = timings[0] if timings else None
        self._timing_columns = [column for timing in timings for column in timing.columns]
        self.values = value_columns(table, self._timing_columns) or value_columns(
            table, self.timing.columns if self.timing else ()
        )
        self.labels = Labels(table, likeliest(self.values) if self.values else None)
        account.learn(
            value_columns=tuple(column.name for column in self.values),
            time_columns=tuple(timing.name for timing in timings if len(timing.name) <= 500),
        )
        account.settle("time", self.timing.name if self.timing else "none")
        if self.timing:
            account.adopt(self.timing.account)
        elif options.time is None:
            self._remark_on_no_dates(account)

    def reading(
        self, options: ReadingOptions, regressors: Sequence[str], account: Account
    ) -> Reading:
        """The series that the options choose, with other columns beside it."""
        column, where = self._value_column(options, regressors, account)
        rows = self.rows(where, options, account)
        self._settle_keys(rows, column, where, options, account)
        chosen = slice(None) if len(rows) == len(self.table) else rows
        columns = [read_values(self.table, column, chosen, options, account)]
        require_numbers(columns[0], column, self.values)
        for name in regressors:
            other = self._regressor(name, column)
            columns.append(read_values(self.table, other, chosen, options, account.copy()))
        name = self._name(column, rows)
        series, spacing, others = self._placed(name, rows, columns, options, account)
        period, reason = _period(series, spacing)
        account.settle("frequency", series.frequency)
        named = dict(zip(regressors, others, strict=True))
        return Reading(series, period, reason, tuple(account.notes), named, account.survey)

    def rows(self, where: Sequence[str], options: ReadingOptions, account: Account) -> Integers:
        """The rows that meet the conditions and have a time, all of one frequency."""
        chosen = self.labels.matching(where)
        if self.timing is None:
            return np.flatnonzero(chosen & ~self._totals(account))
        grains = self.timing.moments.grains
        self._remark_on_untimed(np.flatnonzero(chosen & (grains == Grain.NONE)), account)
        counts = np.bincount(grains[chosen], minlength=len(Grain))
        present = {grain: name for grain, name in _GRAINS.items() if counts[grain]}
        if not present:
            raise InputError("None of the chosen rows has a time. Choose other rows.", "where")
        asked = [grain for grain, name in present.items() if name == options.frequency]
        grain = asked[0] if asked else max(present, key=lambda grain: (counts[grain], grain))
        if others := [name for other, name in present.items() if other != grain]:
            account.tell(
                f"The {present[grain]} rows were read, and the {' and '.join(others)} ones were "
                "skipped.",
                self.table.lines[chosen & (grains != grain) & (grains != Grain.NONE)],
                "frequency",
                [
                    Action(f"Use the {name} rows", {"frequency": name})
                    for name in present.values()
                    if name != "half-yearly"
                ],
                prominent=options.frequency is None,
            )
        return np.flatnonzero(chosen & (grains == grain))

    def keys(self, rows: Integers, value: Column) -> list[Column]:
        """The columns that tell apart the series among some rows."""
        taken = {value, *(self.timing.columns if self.timing else ())}
        candidates = [column for column in self.table.columns[:200] if column not in taken]
        if self.timing is None:
            return self.labels.blocks(rows, candidates)
        stamps = self.timing.moments.stamps[rows]
        if not candidates or (np.diff(stamps) > 0).all():
            return []
        return self.labels.keys(rows, stamps, candidates)

    def _value_column(
        self, options: ReadingOptions, regressors: Sequence[str], account: Account
    ) -> tuple[Column, Sequence[str]]:
        """Where time runs across, a row's label names a series as a column's would."""
        table, wanted = self.table, options.column
        if wanted is not None and table.unrolled and table.find(wanted) is not self.values[0]:
            for label in (column for column in table.columns[:-1] if column.kind == Kind.TEXT):
                if fold(wanted) in map(fold, label.factorized[1]):
                    account.settle("column", wanted)
                    return self.values[0], [*options.where, f"{label.name}={wanted}"]
        if wanted is not None:
            column = table.get(wanted, "column", self.values)
        elif not self.values:
            raise InputError(NO_NUMBERS)
        else:
            beside = [table.find(name) for name in regressors]
            free = [column for column in self.values if column not in beside] or self.values
            column = likeliest(free)
            if others := [other.name for other in free if other is not column]:
                account.tell(
                    f"The values come from the column {quoted(column.name)}. The file also has "
                    f"{listed(others, 3)}.",
                    setting="column",
                    actions=[Action("That is right", {"column": column.name})]
                    + [Action(f"Use {quoted(name, 24)}", {"column": name}) for name in others[:2]],
                    prominent=True,
                )
        account.settle("column", column.name)
        return column, options.where

    def _settle_keys(
        self,
        rows: Integers,
        value: Column,
        where: Sequence[str],
        options: ReadingOptions,
        account: Account,
    ) -> None:
        keys = self.keys(rows, value)
        given = [self.labels.condition(condition)[0] for condition in where]
        known = sorted({*keys, *given}, key=self.table.numbers.__getitem__)
        account.learn(keys=self.labels.survey(known))
        if keys and (options.aggregate is None or options.frequency):
            raise self.labels.which(keys, rows)

    def _regressor(self, name: str, value: Column) -> Column:
        others = [column for column in self.values if column is not value]
        column = self.table.get(name, "regressor", others)
        if column is value or column.kind not in (Kind.NUMBER, Kind.MARKED):
            what = "is the series itself" if column is value else "does not hold numbers"
            raise InputError(
                f"{quoted(name)} {what}, so it cannot be a regressor. Choose another column.",
                "regressor",
                [Action("Leave it out", {"-regressor": name})],
            )
        return column

    def _name(self, column: Column, rows: Integers) -> str:
        """An unrolled series has its row's label."""
        if self.table.unrolled:
            for label in self.table.columns[:-1]:
                texts = self.labels.present(label, rows) if label.kind == Kind.TEXT else []
                if len(texts) == 1 and texts[0]:
                    return shortened(texts[0], 200)
        return column.name

    def _placed(
        self,
        name: str,
        rows: Integers,
        columns: list[Floats],
        options: ReadingOptions,
        account: Account,
    ) -> tuple[Series, Spacing | None, list[Floats]]:
        timing, stamps = self.timing, np.arange(len(rows))
        if timing is not None:
            offsets = None if timing.moments.offsets is None else timing.moments.offsets[rows]
            stamps = timing.moments.stamps[rows]
            if timing.dated:
                stamps = on_one_clock(stamps, offsets, options.timezone, account)
        else:
            check_count(len(rows), MAX_POINTS, "values")
        if np.count_nonzero(~np.isnan(columns[0])) < 2:
            raise InputError(
                f"{quoted(name)} has only one value, and a series needs several. "
                "Choose a file, a column or rows with more.",
                "where" if options.where else "column" if len(self.values) > 1 else None,
            )
        dated = timing is not None and timing.dated
        placed = place(Timed(stamps, self.table.lines[rows], columns, dated), options, account)
        values, *others = placed.columns
        if not dated:
            return Series(name, values), None, others
        times, spacing = pd.DatetimeIndex(placed.stamps.view("M8[us]")), placed.spacing
        return Series(name, values, times, spacing.frequency, spacing.step), spacing, others

    def _totals(self, account: Account) -> np.ndarray:
        """Without dates, only its label gives a closing total away."""
        totals = np.zeros(len(self.table), bool)
        last = self.table.columns[0].cells(slice(-3, None)).texts()
        totals[-len(last) :] = [is_total(text) for text in last]
        account.skipped("totals", self.table.lines[totals])
        return totals

    def _remark_on_no_dates(self, account: Account) -> None:
        for column in self.table.columns[:20]:
            if column.kind in (Kind.TEXT, Kind.DATE) and mentions_time(column.name):
                account.tell(
                    f"Cells of {quoted(column.name)} such as {quoted(column.sample[0])} could not "
                    "be read as dates, so the rows were taken in order.",
                    setting="time",
                    actions=[Action("That is right", {"time": "none"})],
                    prominent=True,
                )
                return

    def _remark_on_untimed(self, rows: Integers, account: Account) -> None:
        if not len(rows) or self.timing is None:
            return
        written = zip(*(c.cells(rows[:200]).texts() for c in self.timing.columns), strict=True)
        texts = list(dict.fromkeys(" ".join(filter(None, cells)) for cells in written))
        account.tell(
            f"Rows whose time could not be read were skipped: {listed(texts, 3)}.",
            self.table.lines[rows],
            "time",
            prominent=any(c.isdigit() for text in texts if not is_total(text) for c in text),
        )


def _period(series: Series, spacing: Spacing | None) -> tuple[int | None, str]:
    if spacing is None:
        return None, ""
    if spacing.season is None:
        return None, f"{series.frequency.capitalize()} dates, so no season."
    period, cycle = spacing.season
    usual = {"MS": "Monthly", "ME": "Monthly", "3MS": "Quarterly", "3ME": "Quarterly"}
    usual |= {"7D": "Weekly", "D": "Daily", "B": "Trading-day", "h": "Hourly"}
    if spacing.step in usual:
        return period, f"{usual[spacing.step]} dates, so period {period}."
    return period, f"{period} steps make one {cycle}, so period {period}."
