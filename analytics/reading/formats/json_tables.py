"""The tables in parsed JSON, by two rules.

1. The items of a list are rows, and so are those of an object whose keys are data, such as dates.
   Their fields are columns, however deep. A list inside them is a table of its own, to which the
   fields that tell its parents apart are added.
2. Lists of plain values that have the same length, or objects of them with keys of the same kind,
   are the columns of one table.

The work is done a column at a time: one value for each row, or None.
"""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice, repeat
from typing import Any

from analytics.core.errors import InputError
from analytics.reading.cells.buffer import spread
from analytics.reading.cells.kinds import Kind, is_year, kind_of
from analytics.reading.formats.json_document import TOO_DEEP
from analytics.reading.limits import MAX_CELLS, MAX_COLUMNS, MAX_JSON_DEPTH, check_count

Path = tuple[str, ...]
Column = list[Any]
Columns = dict[Path, Column]

_NAMES_COLUMNS = re.compile(r"(?i)col|field|head|name|label|variable")
# The records with the same fields that show an object's keys to be ids. A judgement: a few alike
# may be named parts.
_MANY_ALIKE = 8


@dataclass(frozen=True)
class JsonTable:
    """A table in a JSON document: its rows' own columns, and those from their parents."""

    path: Path
    own: Columns
    inherited: Columns


def find_tables(document: object) -> list[JsonTable]:
    """Every table of two rows or more, parents first."""
    return list(_Search().tables((), {(): [document]}, {}, 0))


def sample(column: Sequence[Any]) -> list[Any]:
    """Some of a column's values, from all over it."""
    return [column[at] for at in spread(len(column), 20).tolist() if column[at] is not None]


def are_times(values: Sequence[Any]) -> bool:
    """Whether values are dates, years, or whole numbers of six digits or more, in order."""
    texts = [str(value) for value in values if not isinstance(value, list | dict)]
    if not texts or len(texts) < len(values):
        return False
    if all(is_year(text) or kind_of(text) == Kind.DATE for text in texts):
        return True
    numbers = [float(text) for text in texts if re.fullmatch(r"-?\d{1,19}(\.0)?", text)]
    ordered = len(numbers) == len(texts) and sorted(numbers) in (numbers, numbers[::-1])
    return ordered and max(map(abs, numbers)) > 1e5


class _Search:
    """A search for tables. It counts its cells, since sparse records can make a vast table."""

    def __init__(self) -> None:
        self._cells = self._columns = 0

    def tables(
        self, path: Path, fields: Columns, inherited: Columns, depth: int
    ) -> Iterator[JsonTable]:
        """The table of some rows, and then the tables inside them."""
        plain: Columns = {}
        nested: Columns = {}
        for name, column in fields.items():
            self._sort(name, column, plain, nested, depth)
        if any(len(column) - column.count(None) > 1 for column in plain.values()):
            yield JsonTable(path, plain, inherited)
        if not nested:
            return
        keys = {name: column for name, column in (plain | inherited).items() if _varies(column)}
        headers = {name: _header(name, nested) for name in nested}
        for group in _groups(nested, headers):
            inner = _shared_start(list(group))
            counts, children = self._children(inner, group, headers)
            self._count_cells(len(keys), sum(counts))
            passed = {name: _joined(map(repeat, keys[name], counts)) for name in keys}
            yield from self.tables(inner, children, passed, depth + 1)

    def _sort(
        self, name: Path, column: Column, plain: Columns, nested: Columns, depth: int
    ) -> None:
        """Part a column into columns of plain values, and columns of lists or keyed objects."""
        if depth > MAX_JSON_DEPTH:
            raise InputError(TOO_DEEP)
        kinds = set(map(type, column)) - {type(None)}
        if not kinds or kinds - {list, dict}:
            plain[name] = _only(column, kinds - {list, dict}, kinds)
        if list in kinds:
            lists = _only(column, {list}, kinds)
            if max(map(len, filter(None, lists)), default=0) > 1 or name == ("columns",):
                nested[name] = lists
            else:
                self._sort(
                    name, [item[0] if item else None for item in lists], plain, nested, depth + 1
                )
        if dict in kinds:
            objects = _only(column, {dict}, kinds)
            if name not in nested and _is_keyed(max(filter(None, objects), key=len, default={})):
                nested[name] = objects
                return
            keys = dict.fromkeys(chain.from_iterable(filter(None, objects)))
            self._count_cells(len(keys), len(column))
            for key in keys:
                values = [item.get(key) if item else None for item in objects]
                self._sort((*name, key), values, plain, nested, depth + 1)

    def _children(
        self, path: Path, group: Columns, headers: dict[Path, tuple[Path, list[str]] | None]
    ) -> tuple[list[int], Columns]:
        """How many rows each parent has, and the columns of all those rows."""
        first = next(iter(group.values()))
        if isinstance(_example(first), dict):
            return self._keyed_children(path, group)
        children: Columns = {}
        counts = [len(items or ()) for items in first]
        for name, lists in group.items():
            items = _joined(filter(None, lists))
            if not _are_rows(items):
                dates = name[-1:] == ("index",) and are_times(sample(items))
                children[(*name[:-1], "time") if dates else name] = items
                continue
            header = headers[name]
            names = header[1] if header else []
            if not names and len(lists) == 1:
                names, items = _own_header(items)
                counts = [len(items)]
            children |= self._by_position(name, items, names)
        return counts, children

    def _keyed_children(self, path: Path, group: Columns) -> tuple[list[int], Columns]:
        parents = zip(*group.values(), strict=True)
        keys = [list(dict.fromkeys(_joined(filter(None, objects)))) for objects in parents]
        labels = _joined(keys)
        numbered = _key_kind(labels) == "number"
        if numbered:
            keys = [sorted(own, key=lambda key: (len(key), key)) for own in keys]
        self._count_cells(len(group), len(labels))
        children = {
            name: _joined(
                map((item or {}).get, own) for item, own in zip(objects, keys, strict=True)
            )
            for name, objects in group.items()
        }
        if not numbered:
            children = {(*path, "time" if _key_kind(labels) else "key"): labels} | children
        return list(map(len, keys)), children

    def _by_position(self, path: Path, rows: Column, names: list[str]) -> Columns:
        """The columns of rows that are lists."""
        width = max(len(row or ()) for row in rows)
        self._count_cells(width, len(rows))
        columns = [
            [row[at] if row and at < len(row) else None for row in rows] for at in range(width)
        ]
        if not names and are_times(sample(columns[0])):
            names = ["time", *(path[-1:] or ["value"])] if width == 2 else ["time"]
        named: Columns = {}
        for at, column in enumerate(columns):
            name = (*path, names[at] if at < len(names) else "")
            named[name if name[-1] and name not in named else (*path, f"Column {at + 1}")] = column
        return named

    def _count_cells(self, columns: int, rows: int) -> None:
        self._cells += columns * rows
        self._columns += columns
        check_count(self._cells, MAX_CELLS, "cells")
        check_count(self._columns, 5 * MAX_COLUMNS, "differently named fields")


def _groups(nested: Columns, headers: dict[Path, tuple[Path, list[str]] | None]) -> list[Columns]:
    """The lists and keyed objects that make one table each."""
    naming = {header[0] for header in headers.values() if header}
    alike: dict[Hashable, Columns] = defaultdict(dict)
    for name, column in nested.items():
        if name in naming:
            continue
        example = _example(column)
        items = list(example.values()) if isinstance(example, dict) else example
        if not headers[name] and any(isinstance(item, list | dict) for item in sample(items)):
            alike["alone", name][name] = column
        elif isinstance(example, dict):
            alike["keyed", name[:-1], _key_kind(list(example))][name] = column
        else:
            alike[tuple(len(items or ()) for items in column)][name] = column
    groups: list[Columns] = []
    for group in alike.values():
        # Two lists of one name, such as "time", belong to two tables that are equally long.
        repeated = len({name[-1:] for name in group}) < len(group)
        parts: dict[Path, Columns] = defaultdict(dict)
        for name, column in group.items():
            parts[name[:-1] if repeated else ()][name] = column
        groups += parts.values()
    return groups


def _header(name: Path, nested: Columns) -> tuple[Path, list[str]] | None:
    """The list that names the columns of some rows, and those names."""
    rows = _example(nested[name])
    if not isinstance(rows, list) or not _are_rows(rows):
        return None
    for other, column in islice(nested.items(), 200):
        items = _example(column)
        if other and _NAMES_COLUMNS.search(other[-1]) and isinstance(items, list):
            names = [_label(item) for item in items[:MAX_COLUMNS]]
            if len(names) == len(_example(rows)) and all(names):
                return other, names
    return None


def _label(item: Any) -> str:
    if isinstance(item, dict):
        item = item.get("name") or item.get("label") or item.get("id")
    return str(item) if isinstance(item, str | int) else ""


def _own_header(rows: Column) -> tuple[list[str], Column]:
    """Split off a first row of names, or transpose lists that are columns led by the times."""
    first = rows[0] or []
    if len(first) > max(len(rows), 4) and are_times(sample(first)):
        if all(len(row or ()) == len(first) for row in rows):
            return [], list(map(list, zip(*rows, strict=True)))
    elif first and all(map(_could_name, first)) and not are_times(first[:1]):
        return first, rows[1:]
    return [], rows


def _could_name(cell: Any) -> bool:
    return isinstance(cell, str) and (kind_of(cell) != Kind.NUMBER or is_year(cell))


def _are_rows(items: Column) -> bool:
    """Whether the items are lists that start with a plain value."""
    if set(map(type, items)) - {type(None)} != {list}:
        return False
    rows = list(filter(None, sample(items)))
    return bool(rows) and not any(isinstance(row[0], list | dict) for row in rows)


def _is_keyed(item: dict[str, Any]) -> bool:
    """Whether an object's keys are times, row numbers, or the ids of many flat records."""
    if len(item) < 2:
        return False
    if _key_kind(list(item)):
        return True
    first, *others = islice(item.values(), 50)
    if len(item) < _MANY_ALIKE or not isinstance(first, dict) or _is_keyed(first):
        return False
    flat = not any(isinstance(value, list | dict) for value in first.values())
    return flat and all(
        isinstance(other, dict) and other.keys() == first.keys() for other in others
    )


def _key_kind(keys: list[str]) -> str | None:
    some = sample(keys)
    if are_times(some) or are_times(sorted(some)):
        return "time"
    return "number" if all(key.isdigit() for key in some) else None


def _example(column: Column) -> Any:
    """The longest of some lists or objects."""
    return max(filter(None, column), key=len)


def _only(column: Column, wanted: set[type], present: set[type]) -> Column:
    return column if wanted == present else [v if type(v) in wanted else None for v in column]


def _varies(column: Column) -> bool:
    first = next((value for value in column if value is not None), None)
    return any(value != first and value is not None for value in column)


def _joined(parts: Any) -> Column:
    return list(chain.from_iterable(parts))


def _shared_start(paths: list[Path]) -> Path:
    first, last = min(paths), max(paths)
    differing = (at for at, pair in enumerate(zip(first, last, strict=False)) if len({*pair}) > 1)
    return first[: next(differing, len(first))]
