"""JSON-stat, in which many statistical offices publish a cube, as a long table."""

import math
from collections.abc import Iterator
from itertools import chain, product
from typing import Any

from analytics.reading.formats.grid import Grid
from analytics.reading.formats.rows import Row, grid_of
from analytics.reading.formats.workbook import damage_reported
from analytics.reading.limits import MAX_CELLS, MAX_ROWS, check_count

_DAMAGED = "The JSON-stat file's values do not match its dimensions. Download it again, or as CSV."

Cube = dict[str, Any]


def cubes_in(document: object) -> dict[str, Cube]:
    """The document if it is a dataset, or else the datasets of a bundle, by name."""
    parts = {"top level": document} | (document if isinstance(document, dict) else {})
    return {
        name[:180]: part
        for name, part in parts.items()
        if isinstance(part, dict) and isinstance(part.get("dimension"), dict) and "value" in part
    }


def cube_grid(cube: Cube) -> Grid:
    """Lay a cube out with a column for each dimension, the last changing fastest."""
    with damage_reported(_DAMAGED):
        ids = cube.get("id") or cube["dimension"]["id"]
        dimensions = [cube["dimension"][id] for id in ids]
        names = [own.get("label") or id for id, own in zip(ids, dimensions, strict=True)]
        labels = [_labels(own["category"]) for own in dimensions]
        return grid_of(chain([[*names, "value"]], _rows(labels, cube["value"])), first_line=0)


def _labels(category: dict[str, Any]) -> list[str]:
    labels = category.get("label") or {}
    index = category.get("index") or list(labels)
    codes = sorted(index, key=index.__getitem__) if isinstance(index, dict) else index
    return [labels.get(code, code) for code in codes]


def _rows(labels: list[list[str]], values: list[object] | dict[str, object]) -> Iterator[Row]:
    """Yield each value of a cube with its labels. A sparse cube keys its values by position."""
    count = math.prod(map(len, labels))
    check_count(count, MAX_ROWS, "rows")
    check_count(count * (len(labels) + 1), MAX_CELLS, "cells")
    if isinstance(values, dict):
        values = [values.get(str(place)) for place in range(count)]
    return ((*keys, value) for keys, value in zip(product(*labels), values, strict=True))
