"""Columns of dates, or of their parts, as times. The order is decided from the whole column."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analytics.core.calendars import DAY, WEEK
from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.reading.account import Account
from analytics.reading.cells.buffer import Alike, filled_down
from analytics.reading.cells.date_shapes import ORDERS, Layout, count_in, date_layout
from analytics.reading.cells.kinds import Kind
from analytics.reading.layout.table import Column
from analytics.reading.notes import quoted
from analytics.reading.times.ambiguities import (
    carry_year,
    clock_alone,
    settle_ordinals,
    settle_span_of_hours,
    settle_span_of_years,
    settle_years,
)
from analytics.reading.times.labelled import (
    in_fiscal_years,
    settle_financial_years,
    with_whole_days,
)
from analytics.reading.times.moments import (
    ABSENT,
    Moments,
    Parts,
    assemble,
    parts_from,
)
from analytics.settings.reading import ReadingOptions

_ORDER_WORDS = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
_ORDER_WORDS |= {"dm": "day first", "md": "month first"}
_ORDER_WORDS |= {order: _ORDER_WORDS[order[:3]] for order in ORDERS}


@dataclass(frozen=True, eq=False)
class Piece:
    """A column that holds a time or a part of one. A bare number in it is `part`."""

    column: Column
    part: str | None = None

    @cached_property
    def groups(self) -> list[Alike]:
        return list(self.column.whole.by_shape())

    @cached_property
    def _has_six_digits(self) -> bool:
        return any(re.match(r"9{6}(?!9)", alike.shape) for alike in self.groups)

    def layouts(self, order: str) -> list[Layout | None]:
        return [self._layout(alike.shape, order) for alike in self.groups]

    def _layout(self, shape: str, order: str) -> Layout | None:
        digits = shape.removesuffix(".9")
        if order.endswith("6") and (self.part or not self._has_six_digits):
            order = order[:3]
        if self.part == "hour" and shape.endswith("9.99"):
            shape = shape.replace(".", ":")
        if self.part and set(digits) == {"9"} and len(digits) <= 4:
            if self.part == "year":
                return {"year" if len(digits) > 2 else "yy": (0, len(digits))}
            if self.part == "hour" and len(digits) > 2:
                cut = len(digits) - 2
                return {"hour": (0, cut), "minute": (cut, len(digits))}
            return {self.part: (0, len(digits))}
        wordy = self.part == "hour" or self.column.kind == Kind.TEXT
        if self.part and wordy and (count := count_in(shape, self.part)):
            return count
        return date_layout(digits if digits == "9999" else shape, order)


@dataclass(frozen=True, eq=False)
class _Trial:
    order: str
    moments: Moments
    account: Account

    @cached_property
    def merit(self) -> tuple[int, bool, float]:
        """The order's rank: by dates read, then by being sorted, then by even spacing."""
        stamps = self.moments.stamps[self.moments.valid]
        steps = np.diff(stamps)
        ordered = min((steps > 0).sum(), (steps < 0).sum()) <= 0.02 * len(steps)
        steps = np.diff(np.unique(stamps))
        if not len(steps):
            return len(stamps), False, 0.0
        step = max(np.median(steps), 30.4 * DAY if np.median(steps) >= 28 * DAY else 0)
        return len(stamps), bool(ordered), round(min(1.0, step / steps.mean()), 1)


def read_dates(pieces: Sequence[Piece], options: ReadingOptions, account: Account) -> Moments:
    """The times that the pieces give together, in the order that makes most sense of them."""
    ways: list[tuple[str, list[list[Layout | None]]]] = []
    for order in ORDERS:
        layouts = [piece.layouts(order) for piece in pieces]
        if any(map(any, layouts)) and all(layouts != known for _, known in ways):
            ways.append((order, layouts))
    if options.date_order and len(ways) > 1:
        orders = [options.date_order, *(o for o, _ in ways if o == f"{options.date_order}6")]
        ways = [(order, [piece.layouts(order) for piece in pieces]) for order in orders]
        account.settle("date_order", _ORDER_WORDS[options.date_order])
    trials = [_attempt(pieces, order, layouts, options) for order, layouts in ways]
    if not trials:
        length = pieces[0].column.length
        return Moments(np.zeros(length, np.int64), np.zeros(length, np.int8))
    counts = [int(trial.moments.valid.sum()) for trial in trials]
    leaders = [trial for trial, count in zip(trials, counts, strict=True) if count == max(counts)]
    best = leaders[0] if len(leaders) == 1 else max(leaders, key=lambda trial: trial.merit)
    account.adopt(best.account)
    if len(trials) > 1 and max(counts):
        _announce_order(best, trials, pieces[0].column, account)
    return best.moments


def _announce_order(best: _Trial, trials: list[_Trial], column: Column, account: Account) -> None:
    account.settle("date_order", _ORDER_WORDS[best.order])
    family = ORDERS[-3:] if best.order.endswith("6") else ORDERS[:3]
    others = [t for t in trials if t is not best and t.order in family]
    swapped = [t for t in others if {t.order, best.order} == {"dmy", "mdy"}]
    for other in swapped:
        only_there = other.moments.valid & ~best.moments.valid
        if only_there.sum() > 0.02 * best.moments.valid.sum():
            ours, theirs = (best.moments.valid & ~other.moments.valid), only_there
            examples = (quoted(column.cells(rows).text(0)) for rows in (ours, theirs))
            raise InputError(
                f"The dates mix day first and month first: {' but '.join(examples)}. "
                "Write them all one way, or choose an order, and only the dates in that order will "
                "be read.",
                "date_order",
                [_order_action(trial.order) for trial in (best, other)],
            )
    rivals = [t for t in others if t.moments.valid.sum() == best.moments.valid.sum()]
    rivals = [t for t in rivals if t.merit == best.merit]
    if rivals := [t for t in rivals if (t.moments.stamps != best.moments.stamps).any()]:
        example = column.cells(best.moments.valid).text(-1)
        account.tell(
            f"Dates such as {quoted(example)} were read {_ORDER_WORDS[best.order]}, "
            f"but could be {_ORDER_WORDS[rivals[0].order]}.",
            setting="date_order",
            actions=[_order_action(trial.order) for trial in rivals],
            prominent=True,
        )


def _order_action(order: str) -> Action:
    return Action(f"Read them {_ORDER_WORDS[order]}", {"date_order": order[:3]})


def _attempt(
    pieces: Sequence[Piece], order: str, layouts: list[list[Layout | None]], options: ReadingOptions
) -> _Trial:
    account, length = Account(), pieces[0].column.length
    parts: Parts = {}
    unread = np.zeros(length, bool)
    for piece, own in zip(pieces, layouts, strict=True):
        found = parts_from(piece.groups, own, length)
        settle_span_of_years(found, any("/" in alike.shape for alike in piece.groups))
        settle_span_of_hours(found)
        if piece.part == "hour":  # A spreadsheet writes 24:00 as its own first day, 1900-01-01.
            found = clock_alone(found, length)
        if len(pieces) > 1:
            found = _carried_down(piece, found) if piece is not pieces[-1] else found
            unread |= ~_has_any(found, length) & _must_be_given(piece, found)
        parts = found | parts
    settle_ordinals(parts)
    if {"month", "quarter"} & parts.keys() and "year" in parts and len(pieces) == 1:
        carry_year(parts)
    settle_years(parts, options.century, length, account)
    parts["year"][unread] = ABSENT
    # A label in a column of its own need go round only once. A whole date names its own year.
    fewest = 1 if len(pieces) > 1 else 2
    if not any("day" in layout for layout in layouts[0] if layout):
        settle_financial_years(parts, pieces[0].column.name, fewest, options, account)
    moments = in_fiscal_years(assemble(parts), "last_year" in parts, options)
    if "week" in parts and "weekday" not in parts:
        moments = _in_likelier_weeks(parts, moments, account)
    if "hour" in parts:
        moments = with_whole_days(moments, fewest, options, account)
    return _Trial(order, moments, account)


def _in_likelier_weeks(parts: Parts, iso: Moments, account: Account) -> Moments:
    """Choose between ISO and epidemiological weeks, which have their 53rd in different years."""

    def faults(moments: Moments) -> int:
        weekly = moments.valid & (parts["week"] != ABSENT)
        numbers = (parts["year"] * 100 + parts["week"])[weekly]
        firsts = np.unique(numbers, return_index=True)[1]
        return int(np.count_nonzero(np.diff(moments.stamps[weekly][firsts]) != WEEK))

    other = assemble({**parts, "from_sunday": np.ones_like(parts["week"])})
    if faults(other) >= faults(iso):
        return iso
    account.tell("The weeks were read as epidemiological (MMWR) weeks, which start on Sunday.")
    return other


def _has_any(parts: Parts, length: int) -> np.ndarray:
    present = np.zeros(length, bool)
    for values in parts.values():
        present |= values != ABSENT
    return present


def _must_be_given(piece: Piece, found: Parts) -> np.ndarray | bool:
    """Mark the rows that have no time unless this piece can be read.

    A row whose month or quarter is empty stands for the whole year.
    """
    cells = piece.column.whole
    return (cells.stops - cells.starts > 2) if "month" in found or "quarter" in found else True


def _carried_down(piece: Piece, parts: Parts) -> Parts:
    """Fill a year or date that is given only when it changes into the empty cells below it."""
    written = np.ones(piece.column.length, bool)
    for alike in piece.groups:
        written[alike.rows] = bool(alike.shape)
    source = filled_down(written)
    return {name: values[source] for name, values in parts.items()}
