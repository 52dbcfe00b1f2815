"""A JSON document as a book, whose sheets are its tables and are named by their paths."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice

from analytics.core.errors import InputError
from analytics.reading.cells.kinds import NUMERIC, kind_of
from analytics.reading.cells.words import mentions_time
from analytics.reading.formats.grid import Grid
from analytics.reading.formats.json_document import parse_json
from analytics.reading.formats.json_stat import cube_grid, cubes_in
from analytics.reading.formats.json_tables import JsonTable, Path, are_times, find_tables, sample
from analytics.reading.formats.rows import grid_of
from analytics.reading.formats.sheets import Book
from analytics.reading.notes import quoted

_SAYS_WHY = re.compile(r"(?i)error|message|msg|reason|detail|note|information")


def open_json(values: list[object]) -> Book:
    """The tables of a document or of JSON Lines. Record n is line n, and the header is line 0."""
    document = values if values[1:] else values[0]
    if isinstance(document, dict) and len(document) == 1:  # .NET sends its JSON as one text.
        (only,) = document.values()
        if isinstance(only, str) and (inner := parse_json(only.encode(errors="replace"))):
            return open_json(inner)
    if cubes := cubes_in(document):
        return Book(list(cubes), list(cubes), lambda name: cube_grid(cubes[name]), "table")
    _refuse_sdmx(document)
    tables: dict[str, JsonTable] = {}
    for table in find_tables(document):
        if _size(table) and table.path[-1:] != ("errors",):
            name = ".".join(table.path).encode(errors="replace").decode()[-180:] or "top level"
            tables[f"{name} ({len(tables) + 1})" if name in tables else name] = table
    if not tables:
        raise _no_table(document)
    sizes = {name: _size(table) for name, table in tables.items()}
    return Book(list(tables), list(tables), lambda name: _grid(tables[name]), "table", sizes)


def _grid(table: JsonTable) -> Grid:
    columns = table.inherited | table.own
    paths = [*table.own, *(path for path in table.inherited if path not in table.own)]
    rows = zip(*(columns[path] for path in paths), strict=True)
    return grid_of(chain([_names(paths, table)], rows), first_line=0)


def _names(paths: list[Path], table: JsonTable) -> list[str]:
    """Name each column by its field, with as much of its path as tells it from the others."""
    ends = Counter(path[-n:] for path in paths for n in range(1, len(path) + 1))

    def name(path: Path) -> str:
        if path[:-1] == table.path and path in table.own:
            return "".join(path[-1:])
        unique = (path[-n:] for n in range(1, len(path)) if ends[path[-n:]] == 1)
        return ".".join(next(unique, path))

    return [name(path) or "value" for path in paths]


def _size(table: JsonTable) -> int:
    """Estimate a table's count of numbers, divided by 8 where nothing dates them."""
    numbers, dated = 0.0, False
    for path, column in islice(table.own.items(), 200):
        some = sample(column)
        found = sum(isinstance(value, bool) or kind_of(str(value)) in NUMERIC for value in some)
        numbers += found * len(column) / min(len(column), 20)
        dated = dated or mentions_time("".join(path[-1:])) or are_times(some)
    return round(numbers) if dated else -(-round(numbers) // 8)


def _refuse_sdmx(document: object) -> None:
    """Refuse SDMX, whose values are keyed by their places in lists that stand elsewhere."""
    inner = list(document.values()) if isinstance(document, dict) else []
    for part in (document, *inner):
        if isinstance(part, dict) and "dataSets" in part and {"structure", "structures"} & {*part}:
            raise InputError(
                "This is SDMX, which keeps the times apart from the values. Ask the "
                "service for the same data as CSV."
            )


def _no_table(document: object) -> InputError:
    if message := max(islice(_messages(document), 1000), key=len, default=""):
        return InputError(
            f"The JSON has no table of numbers, only the message {quoted(message, 200)}. Correct "
            "the request, and download it again."
        )
    return InputError(
        "The JSON has no table of numbers, such as a list of records with a time and a value. "
        "Check that the request returns data, or save the series as CSV."
    )


def _messages(document: object) -> Iterator[str]:
    """The texts under keys such as "error"."""
    pending = [(document, False)]
    while pending:
        node, telling = pending.pop()
        if isinstance(node, dict):
            pending += [(v, telling or bool(_SAYS_WHY.search(key))) for key, v in node.items()]
        elif isinstance(node, list):
            pending += [(item, telling) for item in node[:20]]
        elif telling and isinstance(node, str):
            yield node
