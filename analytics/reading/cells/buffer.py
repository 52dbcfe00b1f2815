"""Cells held as positions in one buffer, so that a million of them cost no Python objects.

A cell's *shape* is its text with every digit turned to 9. A column has few shapes however long
it is, so each shape is interpreted once and the digits of its cells are read as arrays.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from analytics.core.arrays import Booleans, Integers

Rows = Integers | Booleans | slice
Bytes = NDArray[np.uint8]

WIDEST = 72
"""The widest cell, in bytes, that can be a number or a date. Buffers end in as much padding."""
PADDING = bytes(WIDEST)

# The cells handled at a time. Their codes must fit the 16 bits that `_equal_rows` sorts.
_CHUNK = 1 << 16
_NINES = str.maketrans("012345678", "9" * 9)
_NINE_BYTES = bytes.maketrans(b"012345678", b"9" * 9)
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f"))
_FIRST_BYTES = np.tri(WIDEST + 1, WIDEST, -1, dtype=np.uint8) * np.uint8(255)


def shape_of(text: str) -> str:
    """A cell's shape: its text with every digit turned to 9."""
    return text.translate(_NINES) if len(text) <= WIDEST else "@" * 9


def raw_shape(raw: bytes) -> bytes:
    """The shape of undecoded bytes: the same with every digit turned to 9."""
    return raw.translate(_NINE_BYTES)


def unquoted(raw: bytes) -> str:
    """A cell's text, without its quotes or a spreadsheet's ="..." and ' guards."""
    text = raw.decode(errors="replace")
    text = (text if text.isascii() else text.translate(_INVISIBLE)).strip()
    if len(text) > 1 and text[0] == text[-1] == '"':
        text = text[1:-1].replace('""', '"').strip()
    if text.startswith('="') and text.endswith('"'):
        return text[2:-1].strip()
    return text[1:].removesuffix("'") if text.startswith("'") else text


@dataclass(frozen=True, eq=False)
class Alike:
    """Cells of one shape: their indices, and their bytes with one cell in each row."""

    shape: str
    rows: Integers
    raw: Bytes

    @cached_property
    def digits(self) -> Bytes:
        """The digits alone, as ASCII."""
        return self.raw[:, (self.raw[0] >= ord("0")) & (self.raw[0] <= ord("9"))]

    def integer(self, start: int, stop: int) -> Integers:
        """The number that some of the digits spell."""
        powers = 10 ** np.arange(stop - start, dtype=np.int64)[::-1]
        return np.einsum("ij,j->i", self.digits[:, start:stop] & 15, powers)


@dataclass(frozen=True, eq=False)
class Cells:
    """A sequence of a file's cells, held as their start and stop positions in `data`."""

    data: bytes
    starts: Integers
    stops: Integers

    @classmethod
    def of(cls, texts: Sequence[str]) -> Self:
        """Cells that hold the given texts."""
        encoded = [text.encode() for text in texts]
        lengths = np.array([len(text) for text in encoded], dtype=np.int64)
        stops = np.cumsum(lengths)
        return cls(b"".join(encoded) + PADDING, stops - lengths, stops)

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, rows: Rows) -> Self:
        return type(self)(self.data, self.starts[rows], self.stops[rows])

    def text(self, index: int) -> str:
        """One cell's text."""
        return unquoted(self.data[self.starts[index] : self.stops[index]])

    def texts(self) -> list[str]:
        """Every cell's text."""
        return [unquoted(raw) for raw in self._raw()]

    def factorized(self) -> tuple[Integers, list[str]]:
        """The distinct texts in order of appearance, and each cell's index among them."""
        raws: dict[bytes, int] = {}
        codes = np.fromiter((raws.setdefault(raw, len(raws)) for raw in self._raw()), np.int64)
        texts: dict[str, int] = {}
        merged = [texts.setdefault(unquoted(raw), len(texts)) for raw in raws]
        return np.array(merged, dtype=np.int64)[codes], list(texts)

    def by_shape(self) -> Iterator[Alike]:
        """The cells in groups of one shape. A shape may come more than once."""
        buffer = np.frombuffer(self.data, np.uint8)
        for first in range(0, len(self), _CHUNK):
            part = self[first : first + _CHUNK]
            lengths = part.stops - part.starts
            width = min(WIDEST, max(8, -(-int(lengths.max()) // 8) * 8))
            raw = sliding_window_view(buffer, width)[part.starts]
            raw &= _FIRST_BYTES[:, :width].take(np.minimum(lengths, width), axis=0)
            raw[lengths > width] = ord("@")
            shapes = np.frombuffer(raw_shape(raw.tobytes()), np.uint8)
            shapes = shapes.reshape(raw.shape)
            for rows in _equal_rows(shapes.view(np.uint64)):
                shape = unquoted(shapes[rows[0]].tobytes().rstrip(b"\0"))
                yield Alike(shape, rows + first, raw.take(rows, axis=0))

    def _raw(self) -> Iterator[bytes]:
        for first in range(0, len(self), _CHUNK):
            part = self[first : first + _CHUNK]
            for start, stop in zip(part.starts.tolist(), part.stops.tolist(), strict=True):
                yield self.data[start:stop]


def _equal_rows(words: NDArray[np.uint64]) -> list[Integers]:
    codes = np.zeros(len(words), np.int64)
    for word in words.T:
        if (word != word[0]).any():
            codes = pd.factorize(codes * len(words) + pd.factorize(word)[0])[0]
    order = np.argsort(codes.astype(np.uint16), kind="stable")
    return np.split(order, np.cumsum(np.bincount(codes))[:-1])


def filled_down(present: Booleans) -> Integers:
    """For each row, the nearest row at or above it where something is present, or else row 0."""
    return np.maximum.accumulate(np.where(present, np.arange(len(present)), 0))


def spread(count: int, most: int) -> Integers:
    """Up to `most` indices from all over a range, in order, at steps that follow no cycle."""
    if count <= most:
        return np.arange(count)
    golden = (np.arange(most) * 0.6180339887498949) % 1
    return np.unique((golden * count).astype(np.int64))
