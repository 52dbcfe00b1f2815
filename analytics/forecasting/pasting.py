"""Cells that are typed or pasted at one date and column of the future values."""

import csv
import io
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd

from analytics.analysis import Analysis
from analytics.core.errors import InputError
from analytics.core.findings import Action, Changes
from analytics.core.formatting import counted, listed
from analytics.forecasting.future_regressors import horizon_of
from analytics.forecasting.steps import open_steps, places_of, stop_of, timelines
from analytics.forecasting.typed_numbers import InDoubt, Past, in_words
from analytics.forecasting.typed_values import Entry, Values, series_key, span_of, with_values
from analytics.reading.account import Account
from analytics.reading.cells.buffer import Cells
from analytics.reading.cells.kinds import TEMPORAL, Kind, kind_of
from analytics.reading.cells.words import TRUTHS, fold
from analytics.reading.layout.table import Column
from analytics.reading.notes import quoted
from analytics.reading.times.dates import Piece, read_dates
from analytics.settings.forecast import MAX_HORIZON

Rows = list[list[str]]


def pasted(analysis: Analysis, text: str) -> Changes:
    """The change that takes in one entry of the `pasted` setting.

    It never shortens the forecast, as values for only a few steps would by default.
    """
    entry = Entry.parse(text, analysis.settings.inputs.columns)
    try:
        changes: Changes = {"future_values": with_values(analysis, _values(analysis, entry))}
        after = analysis.changed(changes)
    except (ValueError, csv.Error) as error:
        raise InputError(
            f"What was entered for {quoted(entry.column)} at {entry.dates} is not used. {error}",
            "pasted",
            [
                *(error.actions if isinstance(error, _Mendable) else ()),
                Action("Discard it", {"-pasted": text}),
            ],
        ) from None
    with suppress(InputError):  # Other values may be unreadable, which is said elsewhere.
        if horizon_of(after) < (before := horizon_of(analysis)):
            return {**changes, "horizon": before}
    return changes


class _Mendable(InputError):
    """A refusal whose actions rewrite the cells."""

    def __init__(self, message: str, entry: Entry, ways: dict[str, Rows]) -> None:
        actions = [
            Action(label, {"-pasted": str(entry), "+pasted": str(replace(entry, text=_text(rows)))})
            for label, rows in ways.items()
        ]
        super().__init__(message, "pasted", actions)


def _values(analysis: Analysis, entry: Entry) -> dict[str, Values]:
    """Place the cells by their headings and their dates, or else from where they were entered."""
    columns = list(dict.fromkeys(analysis.settings.inputs.columns))
    if entry.column not in columns or not entry.is_for(series_key(analysis)):
        raise ValueError("It is for another series or column. Go back to that, or discard it.")
    names, free = {fold(x): x for x in columns}, columns[columns.index(entry.column) :]
    words = {*TRUTHS, *(fold(x) for levels in analysis.reading.levels.values() for x in levels)}
    rows = _rows(entry.text)
    named_down = rows[0][1:] and fold(rows[-1][0]) in names.keys() - words
    dated_across = rows[1:] and rows[0][1:] and _are_dates(rows[0][1:], words)
    one_row = len(rows) == 1 and len(columns) == 1 and not _are_dates(rows[0][:1], words)
    if named_down or dated_across or one_row:
        rows = _turned(rows)
    is_headed = rows[1:] and _is_header(rows[0], names, words, analysis.reading.levels.get(free[0]))
    head, body = (rows[0], rows[1:]) if is_headed else ([], rows)
    is_named = any(fold(cell) in names for cell in head)
    cells = _turned(body)
    spare = fold(head[0]) not in names if is_named else len(cells) > len(free)
    at = _dates(analysis, cells[0], words, spare=spare) if cells[1:] else None
    places = range(at is not None, len(cells))
    if is_named:
        targets = {
            place: names[fold(head[place])] for place in places if fold(head[place]) in names
        }
        known = {"", *map(fold, analysis.reading.survey.columns)}
        if unknown := [head[x] for x in places if x not in targets and fold(head[x]) not in known]:
            raise ValueError(
                f"Its heading {quoted(unknown[0], 30)} is none of the regressors, "
                f"{listed([*map(quoted, columns)])}. Rename that column, or leave it out."
            )
    elif len(places) > len(free):
        raise _Mendable(
            f"It has {counted(len(places), 'column')} of values, and from there on there is room "
            f"for {len(free)}: {listed([*map(quoted, free)])}. Paste it further left, copy fewer "
            "columns, or head each with its name.",
            entry,
            {"Turn its rows into columns": _turned(rows)} if len(rows) <= len(free) else {},
        )
    else:
        targets = dict(zip(places, free, strict=False))
    at = at or _steps_from(analysis, entry.dates, len(body))
    found = {}
    for place, column in targets.items():
        past = Past.of(analysis, column)
        try:
            found[column] = dict(zip(at, past.read_cells(cells[place]).tolist(), strict=True))
        except InDoubt as doubt:
            ways = {}
            for values in doubt.readings:
                cells[place] = ["" if np.isnan(x) else past.written(x) for x in values]
                ways[f"It is {in_words(values)}"] = [*filter(None, [head]), *_turned(cells)]
            raise _Mendable(str(doubt), entry, ways) from None
    return found


def _rows(text: str) -> Rows:
    """Cut text into rows of equal length, as a spreadsheet copies them."""
    delimiter = ";" if ";" in text and "\t" not in text else "\t"
    lines = csv.reader(io.StringIO(text.rstrip("\r\n"), newline=None), delimiter=delimiter)
    rows = [[cell.strip() for cell in line] or [""] for line in lines] or [[""]]
    width = max(map(len, rows))
    if max(width, len(rows)) > MAX_HORIZON + 1:
        raise ValueError(f"A forecast has up to {MAX_HORIZON:,} steps. Copy no more than those.")
    return [row + [""] * (width - len(row)) for row in rows]


def _text(rows: Rows) -> str:
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(rows)
    return text.getvalue()


def _turned(rows: Rows) -> Rows:
    return [list(cells) for cells in zip(*rows, strict=True)]


def _is_header(
    row: Sequence[str], names: dict[str, str], words: set[str], levels: Sequence[str] | None
) -> bool:
    """Whether a first row is of headings. Over labels alone, a strange word may be a slip."""
    cells = [fold(cell) for cell in row if cell]
    if any(cell in names and cell not in words for cell in cells):
        return True
    strange = [x for x in cells if x[:1].isalpha() and x not in words and kind_of(x) == Kind.TEXT]
    return strange == cells and len(cells) > bool(levels)


def _are_dates(cells: Sequence[str], words: set[str]) -> bool:
    return all(kind_of(cell) in TEMPORAL and fold(cell) not in words for cell in cells)


def _dates(
    analysis: Analysis, cells: Sequence[str], words: set[str], *, spare: bool
) -> list[int] | None:
    """The steps that a first column dates, if it does. Bare numbers do only if it is `spare`."""
    is_dated, options = _are_dates(cells, words), analysis.settings.reading
    if not is_dated and not (spare and all(map(str.isdecimal, cells))):
        return None
    column = Column("", len(cells), Cells.of(cells).__getitem__)
    month_first = analysis.reading.survey.guesses.get("date_order") == "month first"
    orders = (options.date_order, "mdy" if month_first else "dmy", "ymd", "dmy", "mdy")
    for steps in timelines(analysis):
        if steps.times is None:
            at = [int(cell) - steps.first_position for cell in cells if cell.isdecimal()]
            ahead = range(stop_of(analysis.prepared), len(steps))
            if len(set(at).intersection(ahead)) == len(cells):
                return at
            continue
        for order in filter(None, orders):
            own = options.model_copy(update={"date_order": order, "century": None})
            moments = read_dates([Piece(column)], own, Account())
            times = pd.DatetimeIndex(moments.stamps.view("M8[us]")).where(moments.valid)
            at = places_of(times, steps.times, steps).tolist()
            if len(set(at) - {-1}) == len(cells) and max(at) >= stop_of(analysis.prepared):
                return at
    if not is_dated:
        return None
    raise ValueError(
        f"Its dates, from {quoted(cells[0], 30)}, are not each a step of the forecast, which "
        f"starts at {steps.label(stop_of(analysis.prepared))}. Correct them, or copy the values "
        "alone."
    )


def _steps_from(analysis: Analysis, date: str, count: int) -> list[int]:
    """So many steps from a date on, without those that the forecast skips."""
    first, stop = span_of(analysis, date).start, stop_of(analysis.prepared)
    if first < stop:
        raise ValueError("That step is no longer ahead. Enter it again, or discard it.")
    steps = stop + open_steps(analysis, first - stop + count)
    return [int(step) for step in steps[steps >= first][:count]]
