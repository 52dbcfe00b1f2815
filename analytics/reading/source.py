"""A file that has been cut into columns and timed, from which any of its series can be taken."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from analytics.core.arrays import Floats, Integers
from analytics.core.calendars import Cycle
from analytics.core.errors import InputError
from analytics.core.findings import Action, confirming
from analytics.core.origin import origin
from analytics.core.series import Series
from analytics.reading.account import Account
from analytics.reading.categories import (
    codes_of,
    holds_labels,
    is_category,
    is_flag,
    leave_out,
    read_levels,
)
from analytics.reading.cells.kinds import FIGURES, Kind
from analytics.reading.cells.words import fold, mentions_time
from analytics.reading.checks import check_series, check_times
from analytics.reading.formats.containers import open_grid
from analytics.reading.layout.body import no_numbers
from analytics.reading.layout.panels import Labels, numbers_a_panel
from analytics.reading.layout.table import Column
from analytics.reading.layout.tabulate import table_of
from analytics.reading.limits import MAX_POINTS, check_count
from analytics.reading.notes import listed, quoted, shortened
from analytics.reading.result import Reading
from analytics.reading.selection import Selection
from analytics.reading.times.columns import Timings
from analytics.reading.times.placing import place
from analytics.reading.times.rows import Timed
from analytics.reading.times.timing import Timing
from analytics.reading.times.zones import on_one_clock
from analytics.reading.values import (
    likeliest,
    numbers_the_rows,
    read_values,
    require_numbers,
    value_columns,
)
from analytics.settings.reading import ReadingOptions

# The most columns of numbers that may be set aside as a panel's keys. Few panels have more.
_MOST_NUMBERED_KEYS = 4
NAMED_COLUMNS = 3
"""The other columns of numbers that a reading's caution names."""


class Source:
    """A file's table and times, worked out once for all its series, with notes in `account`."""

    def __init__(self, content: bytes, options: ReadingOptions, account: Account) -> None:
        self.table = table = table_of(open_grid(content, options, account), options, account)
        self._timings = timings = Timings(table, options)
        main = timings.main
        self.values = value_columns(table, timings.columns) or value_columns(
            table, main.columns if main else ()
        )
        account.learn(value_columns=tuple(column.name for column in self.values))
        times = [column for timing in timings.found for column in timing.columns]
        labelled = (column for column in table.columns[:200] if column not in times)
        account.learn(category_columns=tuple(c.name for c in labelled if is_category(c)))
        self.values = _without_keys(self.values, main)
        fixed = [timing.columns[0] for timing in timings.attributes]
        self.labels = Labels(table, likeliest(self.values) if self.values else None, fixed)
        account.learn(time_columns=tuple(t.name for t in timings.found if len(t.name) <= 500))
        account.settle("time", main.name if main else "none")
        for name in (timing.name for timing in timings.attributes):
            account.tell(
                f"{quoted(name)} is the same throughout each series, so it is not the time.",
                setting="time",
                actions=[Action("Use it as the time", {"time": name[:500]})],
            )

    def reading(
        self, options: ReadingOptions, regressors: Sequence[str], account: Account
    ) -> Reading:
        """The series that the options choose, with other columns beside it."""
        selection, where = self.select(options, regressors, account)
        column, timing = selection.value, selection.timing
        rows = selection.one_series(where, options, account)
        chosen = slice(None) if len(rows) == len(self.table) else rows
        columns = [read_values(self.table, column, chosen, options, account)]
        require_numbers(columns[0], column, self.values)
        beside = {
            name: self._regressor(name, selection, chosen, options, account) for name in regressors
        }
        columns += [part for parts, _ in beside.values() for part in parts]
        name = self._name(column, rows)
        series, season, others = self._placed(name, timing, rows, columns, options, account)
        check_times(selection, rows, self._timings.rivals(column), options, account)
        check_series(series, options, account)
        account.settle("frequency", series.frequency)
        named, placed = {}, iter(others)
        for name, (parts, labels) in beside.items():
            own = [next(placed) for _ in parts]
            named[name] = codes_of(name, own) if labels else own[0]
        levels = {name: labels for name, (_, labels) in beside.items() if labels}
        notes = tuple(account.notes)
        return Reading(series, *_period(series, season), notes, named, account.survey, levels)

    def select(
        self, options: ReadingOptions, regressors: Sequence[str], account: Account
    ) -> tuple[Selection, Sequence[str]]:
        """The column of values with its times, and the conditions on its rows."""
        column, where = self._value_column(options, regressors, account)
        selection = Selection(self.table, self.labels, column, self._timings.beside(column))
        if timing := selection.timing:
            if options.time is None and selection.goes_round():
                text = f"{quoted(timing.name)} counts round and round, so the rows stay in order."
                account.tell(text, setting="time")
                account.settle("time", "none")
                return replace(selection, timing=None), where
            account.settle("time", timing.name)
            account.adopt(timing.account)
        return selection, where

    def series_columns(self, regressors: Sequence[str]) -> list[Column]:
        """The columns that could be the series. Those of yes and no count only if alone."""
        beside = [self.table.find(name) for name in regressors]
        free = [column for column in self.values if column not in beside]
        return [column for column in free if column.kind != Kind.TRUTH] or free

    def left_out(self, used: Collection[Column | None]) -> list[str]:
        """Name the columns of numbers that are not among these, and do not time or count rows."""
        timings, taken = self._timings, set(filter(None, used))
        for timing in filter(None, {timings.main, *map(timings.beside, taken)}):
            taken.update(timing.columns)
        taken.update(column for column in timings.columns if mentions_time(column.name))
        unused = [c for c in self.table.columns if c.kind in FIGURES and c not in taken]
        return [*(c.name for c in unused if not numbers_the_rows(c)), *self.table.left_out]

    def _value_column(
        self, options: ReadingOptions, regressors: Sequence[str], account: Account
    ) -> tuple[Column, Sequence[str]]:
        """Choose the column of values, and the conditions on its rows.

        Where time runs across, a row's label names a series as a column's would.
        """
        table, wanted = self.table, options.column
        if wanted is not None and table.unrolled and table.find(wanted) is not self.values[0]:
            for label in self._row_labels():
                if fold(wanted) in map(fold, label.factorized[1]):
                    account.settle("column", wanted)
                    return self.values[0], [*options.where, f"{label.name}={wanted}"]
        if wanted is not None:
            column = table.get(wanted, "column", self.values)
        elif not self.values:
            raise no_numbers()
        else:
            free = self.series_columns(regressors) or self.values
            column = likeliest(free)
            if others := [other.name for other in free if other is not column]:
                account.tell(
                    f"The values come from the column {quoted(column.name)}. The {origin()} also "
                    f"has {listed(others, NAMED_COLUMNS)}.",
                    setting="column",
                    actions=[confirming({"column": column.name})]
                    + [Action(f"Use {quoted(name, 24)}", {"column": name}) for name in others[:2]],
                    prominent=True,
                )
        account.settle("column", column.name)
        return column, options.where

    def _row_labels(self) -> list[Column]:
        """The columns that name an unrolled table's rows."""
        times = self._timings.main.columns if self._timings.main else ()
        others = (column for column in self.table.columns[:-1] if column not in times)
        return [
            column for column in others if column.kind in (Kind.TEXT, Kind.DATE_PART, Kind.DATE)
        ]

    def _regressor(
        self,
        name: str,
        selection: Selection,
        rows: Integers | slice,
        options: ReadingOptions,
        account: Account,
    ) -> tuple[list[Floats], tuple[str, ...]]:
        """Read a regressor's numbers or, for a category, what `read_levels` gives."""
        value = selection.value
        column = self.table.get(name, "regressor", [c for c in self.values if c is not value])
        fault = None
        if column is value:
            fault = "is the series itself"
        elif not column.sample or (column.kind == Kind.DATE and not is_category(column)):
            fault = "does not hold numbers or labels"
        elif not self._timings.agree(column, value, rows):
            fault = "is in another table, with other times on its rows"
        if fault:
            raise InputError(
                f"{quoted(name)} {fault}, so it cannot be a regressor. Choose another column.",
                "regressor",
                [leave_out(name)],
            )
        if holds_labels(column):
            return read_levels(column, rows, name)
        own = Account(survey=account.survey)
        values = read_values(self.table, column, rows, options, own)
        for note in (note for note in own.notes if note.prominent):
            account.notes.append(replace(note, text=f"In {quoted(name)}: {note.text}"))
        if is_flag(values):
            account.tell(f"{quoted(name)} is either 1 or empty, so its empty cells were read as 0.")
            values = np.nan_to_num(values)
        return [values], ()

    def _name(self, column: Column, rows: Integers) -> str:
        """The series' name: its column's or, in an unrolled table, its row's label."""
        for label in self._row_labels() if self.table.unrolled else ():
            texts = self.labels.present(label, rows)
            if len(texts) == 1 and texts[0]:
                return shortened(texts[0], 200)
        return column.name

    def _placed(
        self,
        name: str,
        timing: Timing | None,
        rows: Integers,
        columns: list[Floats],
        options: ReadingOptions,
        account: Account,
    ) -> tuple[Series, Cycle | None, list[Floats]]:
        stamps, zone, dated = np.arange(len(rows)), None, timing is not None and timing.dated
        instants = stamps
        if timing is not None:
            offsets = None if timing.moments.offsets is None else timing.moments.offsets[rows]
            stamps = instants = timing.moments.stamps[rows]
            if dated:
                stamps, instants, zone = on_one_clock(stamps, offsets, options, account)
        else:
            check_count(len(rows), MAX_POINTS, "values")
        if np.count_nonzero(~np.isnan(columns[0])) < 2:
            raise InputError(
                f"{quoted(name)} has only one value, and a series needs several. "
                "Choose a file, a column or rows with more.",
                "where" if options.where else "column" if len(self.values) > 1 else None,
            )
        timed = Timed(stamps, instants, self.table.lines[rows], columns, dated)
        placed = place(timed, options, account)
        values, *others = placed.columns
        if not dated and options.first_date is None:
            return Series(name, values), None, others
        times, spacing = pd.DatetimeIndex(placed.stamps.view("M8[us]")), placed.spacing
        series = Series(name, values, times, spacing.frequency, spacing.step, timezone=zone)
        return replace(series, year_end=options.fiscal_year_end or 12), placed.season, others


def _without_keys(values: list[Column], timing: Timing | None) -> list[Column]:
    """Drop the columns of numbers that are a panel's keys, such as shop numbers."""
    for _ in range(_MOST_NUMBERED_KEYS):
        if len(values) < 2 or timing is None or not timing.repeats(timing.moments.valid):
            break
        first, valid = likeliest(values), timing.moments.valid
        if not numbers_a_panel(first, valid, timing.moments.stamps[valid]):
            break
        values = [column for column in values if column is not first]
    return values


def _period(series: Series, season: Cycle | None) -> tuple[int | None, str]:
    if series.times is None:
        return None, ""
    if season is None:
        if series.frequency == "business-daily" or series.step == "D":
            return None, "The gaps were closed up, so the weekdays are out of step: no season."
        return None, f"{series.frequency.capitalize()} dates, so no season."
    period, cycle = season
    usual = {"MS": "Monthly", "ME": "Monthly", "3MS": "Quarterly", "3ME": "Quarterly"}
    usual |= {"7D": "Weekly", "D": "Daily", "B": "Trading-day", "h": "Hourly"}
    if series.step in usual:
        return period, f"{usual[series.step]} dates, so period {period}."
    return period, f"{period} steps make one {cycle}, so period {period}."
