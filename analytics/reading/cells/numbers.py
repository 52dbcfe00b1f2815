"""A column of cells as numbers, with the decimal mark decided from the whole column."""

from collections import Counter
from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from analytics.core.arrays import Floats
from analytics.reading.cells.buffer import Alike, Cells
from analytics.reading.cells.number_shapes import NumberShape, is_missing, is_nil, number_shape
from analytics.settings.reading import Decimal

_MULTIPLIERS = {"k": 3, "m": 6, "mn": 6, "mio": 6, "b": 9, "bn": 9, "mrd": 9, "t": 12}
_DASHES = ("-", "–", "—", "−")


class Form(IntEnum):
    """How a cell was written."""

    UNREADABLE = 0
    MISSING = 1
    PLAIN = 2
    SYMBOL = 3
    MARKED = 4
    MULTIPLIED = 5
    BELOW = 6
    ABOVE = 7
    AMBIGUOUS = 8
    OTHER_DECIMAL = 9
    NIL = 10  # a dash beside a currency sign
    DASH = 11  # a dash alone


@dataclass(frozen=True, eq=False)
class Numbers:
    """A column's parsed values (a censored cell has its limit), and the `Form` of each cell.

    `decimal` is the mark used, and `proven` says whether any cell shows it beyond doubt.
    """

    values: Floats
    forms: NDArray[np.int8]
    decimal: Decimal
    proven: bool


def decimal_votes(cells: Cells) -> Counter[Decimal]:
    """How many cells can be read with only the one decimal mark, or only the other."""
    return _votes([(alike, number_shape(alike.shape)) for alike in cells.by_shape()])


def parse_numbers(cells: Cells, usual: Decimal = "point", *, insist: bool = False) -> Numbers:
    """Read cells with the `usual` decimal mark, unless they show another and we do not insist."""
    values, forms = np.full(len(cells), np.nan), np.zeros(len(cells), np.int8)
    groups = []
    for alike in cells.by_shape():
        if shape := number_shape(alike.shape):
            groups.append((alike, shape))
        elif is_nil(alike.shape):
            values[alike.rows], forms[alike.rows] = 0, Form.NIL
        elif alike.shape in _DASHES:
            forms[alike.rows] = Form.DASH
        elif is_missing(alike.shape):
            forms[alike.rows] = Form.MISSING
    votes = _votes(list(groups))
    decimal = usual if insist or not votes else votes.most_common(1)[0][0]
    marks = {shape.mark.lower().rstrip(".") for _, shape in groups} - {""}
    multiplied = _are_multipliers(marks, {shape.mark for _, shape in groups})
    for alike, shape in groups:
        if insist and decimal not in shape.decimals:
            continue
        power = _MULTIPLIERS.get(shape.mark.lower().rstrip("."), 0) if multiplied else 0
        decimals = shape.decimals.get(decimal, max(shape.decimals.values()))
        values[alike.rows] = _magnitudes(alike, shape, power - decimals) * (-1) ** shape.negative
        forms[alike.rows] = _form(shape, decimal, power)
    overflowed = np.abs(values) > 1e150
    values[overflowed], forms[overflowed] = np.nan, Form.UNREADABLE
    return Numbers(values, forms, decimal, bool(votes))


def _votes(groups: list[tuple[Alike, NumberShape | None]]) -> Counter[Decimal]:
    votes: Counter[Decimal] = Counter()
    for alike, shape in groups:
        if shape is None:
            continue
        if len(shape.decimals) == 1:
            votes[next(iter(shape.decimals))] += len(alike.rows)
        elif shape.ambiguous:  # no count of thousands starts with 0, or has an exponent
            sure = (alike.digits[:, 0] == ord("0")) | bool(shape.exponent_sign)
            votes["point" if shape.decimals["point"] else "comma"] += int(sure.sum())
    return +votes


def _are_multipliers(marks: set[str], as_written: set[str]) -> bool:
    """Whether a column's suffixes multiply, as K and M do. Alone, m or b is a unit or a flag."""
    sure = len(marks) > 1 or marks & {"k", "mn", "mio", "bn", "mrd"} or "M" in as_written
    return marks <= _MULTIPLIERS.keys() and bool(sure)


def _magnitudes(alike: Alike, shape: NumberShape, power: int) -> Floats:
    """The digits times ten to a power, correctly rounded."""
    if shape.digits <= 15 and not shape.exponent_sign and abs(power) <= 22:
        whole: Floats = alike.integer(0, shape.digits).astype(np.float64)
        return whole * 10.0**power if power >= 0 else whole / 10.0**-power
    powers = np.full(len(alike.rows), power)
    if shape.exponent_sign:
        last = min(alike.digits.shape[1], shape.digits + 3)
        powers += shape.exponent_sign * alike.integer(shape.digits, last)
    text = np.empty((len(powers), shape.digits + 6), np.uint8)
    text[:, :-6] = alike.digits[:, : shape.digits]
    text[:, -6] = ord("e")
    text[:, -5] = np.where(powers < 0, ord("-"), ord("+"))
    text[:, -4:] = np.abs(powers)[:, None] // [1000, 100, 10, 1] % 10 + ord("0")
    with np.errstate(over="ignore", under="ignore"):
        return text.view(f"S{text.shape[1]}").ravel().astype(np.float64)


def _form(shape: NumberShape, decimal: Decimal, power: int) -> Form:
    if shape.censor:
        return Form.BELOW if shape.censor == "<" else Form.ABOVE
    if decimal not in shape.decimals:
        return Form.OTHER_DECIMAL
    if shape.mark:
        return Form.MULTIPLIED if power else Form.MARKED
    if shape.ambiguous:
        return Form.AMBIGUOUS
    return Form.SYMBOL if shape.symbols else Form.PLAIN
