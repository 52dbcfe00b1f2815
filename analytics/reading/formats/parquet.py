"""A Parquet file, with the index that pandas keeps beside the columns."""

import base64
import io
import json
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any

import pandas as pd
from arro3.core import Array, DataType, Field, RecordBatchReader
from arro3.io import read_parquet

from analytics.reading.account import Account
from analytics.reading.formats.grid import Grid
from analytics.reading.formats.named_zone import named_zone
from analytics.reading.formats.rows import Row, grid_of
from analytics.reading.formats.thrift import read_struct
from analytics.reading.formats.workbook import damage_reported
from analytics.reading.limits import (
    MAX_CELLS,
    MAX_COLUMNS,
    MAX_ROWS,
    MAX_UNPACKED_BYTES,
    check_count,
    check_size,
)
from analytics.reading.notes import listed

_DAMAGED = "The Parquet file is damaged, cut short or encrypted. Download or save it again."
_ARROW_SCHEMA = b"ARROW:schema"
_UNNAMED = "__index_level_"
_AS_THEY_ARE = (DataType.is_float64, DataType.is_integer, DataType.is_boolean, DataType.is_duration)
# The rows decoded at a time, so that a table too large in memory is refused early.
_BATCH = 1024
# The footer is parsed in Python before any other size is known, so its own size is bounded.
_LARGEST_FOOTER = 10 * 2**20


def parquet_grid(content: bytes, account: Account) -> Grid:
    """The table, with its rows numbered from 1 under a header on line 0."""
    with damage_reported(_DAMAGED):
        footer = _checked_footer(content)
        metadata = {pair[1]: pair.get(2, b"") for pair in footer.get(5, ())}
        arrow = base64.b64decode(metadata.get(_ARROW_SCHEMA, b""))
        account.zone = named_zone(metadata.get(b"pandas", b"") + b" " + arrow)
        if arrow and any(map(_is_raw, footer[2])):
            # The library cannot read an Arrow schema with 128-bit integers, so that is hidden.
            content = _ARROW_SCHEMA.lower().join(content.rsplit(_ARROW_SCHEMA, 1))
        reader = read_parquet(content, batch_size=_BATCH)
        fields = [reader.schema.field(at) for at in range(len(reader.schema))]
        if nested := [field.name for field in fields if DataType.is_nested(field.type)]:
            account.tell(f"Columns of lists or records were skipped: {listed(nested)}.")
        index = json.loads(reader.schema.metadata.get(b"pandas", "{}")).get("index_columns", [])
        places = [at for at, field in enumerate(fields) if _is_wanted(field)]
        places.sort(key=lambda at: fields[at].name not in index)
        names = [_name(fields[at]) for at in places]
        unread: dict[str, None] = {}
        rows = _rows(reader, fields, places, unread)
        if counter := _named_range(index):
            names.insert(0, str(counter["name"]))
            start, step = counter["start"], counter["step"]
            rows = ((start + at * step, *row) for at, row in enumerate(rows))
        grid = grid_of(chain([names], rows), first_line=0)
    if unread:
        account.tell(
            f"Cells that are no numbers, times or text were left empty: {listed([*unread])}."
        )
    return grid


def _checked_footer(content: bytes) -> dict[int, Any]:
    """Read the footer, and refuse a file that is too large by sizes that the library does not show.

    The numbers are those of the fields in the format's FileMetaData and ColumnMetaData.
    """
    size = int.from_bytes(content[-8:-4], "little")
    if not content.endswith(b"PAR1") or size > len(content):
        raise ValueError("There is no footer.")
    check_size(size, _LARGEST_FOOTER, "The file's list of its columns is")
    footer = read_struct(io.BytesIO(content[-8 - size : -8]))
    chunks = [column[3] for group in footer[4] for column in group[1]]
    check_count(footer[3], MAX_ROWS, "rows")
    check_count(len(footer[2]) - 1, MAX_COLUMNS, "columns")
    check_count(sum(chunk[5] for chunk in chunks), MAX_CELLS, "cells")
    unpacked = sum(max(chunk[6], chunk.get(16, {}).get(1, 0)) for chunk in chunks)
    check_size(unpacked, MAX_UNPACKED_BYTES, "The file unpacks to")
    return footer


def _is_raw(element: dict[int, Any]) -> bool:
    """Whether a SchemaElement is of 16 bytes, with no type that says what they stand for."""
    return element.get(2) == 16 and not {6, 10} & element.keys()


def _is_period(field: Field) -> bool:
    return field.metadata.get(b"ARROW:extension:name") == b"pandas.period"


def _is_wanted(field: Field) -> bool:
    """Whether to keep a column: not if nested, or an unnamed index of leftover row numbers."""
    counts_rows = field.name.startswith(_UNNAMED) and DataType.is_integer(field.type)
    return _is_period(field) or not (counts_rows or DataType.is_nested(field.type))


def _name(field: Field) -> str:
    if not field.name.startswith(_UNNAMED):
        return field.name
    return "time" if DataType.is_temporal(field.type) or _is_period(field) else "index"


def _named_range(index: list[Any]) -> dict[str, Any] | None:
    """Find a named index of even steps, such as years, which pandas stores as its ends alone."""
    return next((level for level in index if isinstance(level, dict) and level["name"]), None)


def _rows(
    reader: RecordBatchReader, fields: list[Field], places: list[int], unread: dict[str, None]
) -> Iterator[Row]:
    """The rows of some columns. One that cannot be written as text is empty, and joins `unread`."""
    unpacked = 0
    for batch in reader:
        unpacked += batch.nbytes
        check_size(unpacked, 4 * MAX_UNPACKED_BYTES, "In memory, the table is")
        columns = []
        for at in places:
            try:
                columns.append(_values(batch.column(at), fields[at]))
            except Exception:  # The library has no error of its own.
                columns.append([None] * batch.num_rows)
                unread[fields[at].name] = None
        yield from zip(*columns, strict=True)


def _values(column: Array, field: Field) -> Sequence[object]:
    kind = column.type
    if _is_period(field):
        frequency = json.loads(field.metadata[b"ARROW:extension:metadata"])["freq"]
        ordinals = [pd.NaT.value if n is None else n for n in column.to_pylist()]
        starts = pd.PeriodIndex.from_ordinals(ordinals, freq=frequency).to_timestamp()
        return list(starts.astype(str).fillna(""))
    if any(holds(kind) for holds in _AS_THEY_ARE):
        return list(column.to_pylist())
    if DataType.is_fixed_size_binary(kind):  # UUIDs may be a panel's keys.
        return [raw and f"0x{raw.hex()}" for raw in column.to_pylist()]
    texts = column.cast(DataType.string()).to_pylist()
    if DataType.is_floating(kind) or DataType.is_decimal(kind):
        # Widening a short float would turn 97.4 into 97.4000015.
        return [text and float(text) for text in texts]
    return texts
