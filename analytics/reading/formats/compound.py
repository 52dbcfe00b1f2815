"""The compound file in which old Office documents, and all with a password, keep their streams."""

import struct
from collections.abc import Sequence

import numpy as np

SIGNATURE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"

_TABLE, _END, _FREE = 0xFFFFFFFD, 0xFFFFFFFE, 0xFFFFFFFF
_LISTED = 109  # sectors of the allocation table that the header has room to name
_LARGE = 4096  # a smaller stream lies inside the root's, in sectors of 64 bytes
_ENTRY = struct.Struct("<64sHBB3I36xII4x")


class CompoundFile:
    """A compound file's streams, by their names in lower case.

    A damaged file raises whichever error comes first.
    """

    def __init__(self, content: bytes) -> None:
        self._size = size = {9: 512, 12: 4096}[content[30]]
        self._body = body = content[size:]
        count, directory, _, _, self._small_table, _, more = struct.unpack_from("<7I", content, 44)
        count = min(count, len(body) // size**2 * 4 + 5)
        sectors = _numbers(content[76:512])
        while len(sectors) < count and more < _TABLE:
            *listed, more = _numbers(body[more * size : (more + 1) * size])
            sectors += listed
        self._table = _numbers(
            b"".join(body[at * size : (at + 1) * size] for at in sectors[:count])
        )
        entries = self._large(directory)
        self._root = _ENTRY.unpack_from(entries)[-2]
        self.streams: dict[str, tuple[int, int]] = {}
        for name, _, kind, *_, start, length in _ENTRY.iter_unpack(entries[: len(entries) & ~127]):
            if kind == 2:
                text = name.decode("utf-16-le", "replace").partition("\0")[0]
                self.streams.setdefault(text.lower(), (start, length))

    def read(self, name: str) -> bytes:
        """The bytes of the stream with this name."""
        start, length = self.streams[name]
        if length >= _LARGE:
            return self._large(start)[:length]
        table = _numbers(self._large(self._small_table))
        return _chain(self._large(self._root), 64, table, start)[:length]

    def _large(self, start: int) -> bytes:
        return _chain(self._body, self._size, self._table, start)


def holding(name: str, stream: bytes) -> bytes:
    """Build a compound file of one stream: allocation table, then directory, then the stream."""
    length = -(-len(stream) // _LARGE)
    tables = length // 1023 + 1
    first = tables + 1
    table = [_TABLE] * tables + [_END, *range(first + 1, first + length), _END]
    header = SIGNATURE + struct.pack(
        "<16x5H6x9I", 62, 4, 0xFFFE, 12, 6, 1, tables, tables, 0, _LARGE, _END, 0, _END, 0
    )
    header += _packed(range(tables), _LISTED)
    directory = _entry("Root Entry", 5, 1, _END, 0) + _entry(name, 2, _FREE, first, length * _LARGE)
    parts = [header, _packed(table, tables * 1024), directory, stream]
    return b"".join(part + bytes(-len(part) % _LARGE) for part in parts)


def _chain(body: bytes, size: int, table: Sequence[int], at: int) -> bytes:
    """Join a stream's sectors, following the allocation table from sector `at`."""
    sectors: list[bytes] = []
    while at < _TABLE:
        if len(sectors) * size >= len(body) or at * size >= len(body):
            raise ValueError("A stream runs in a circle, or past the end of the file.")
        sectors.append(body[at * size : (at + 1) * size])
        at = table[at]
    return b"".join(sectors)


def _entry(name: str, kind: int, child: int, start: int, length: int) -> bytes:
    text = name.encode("utf-16-le")
    return _ENTRY.pack(text, len(text) + 2, kind, 1, _FREE, _FREE, child, start, length)


def _numbers(raw: bytes) -> list[int]:
    return np.frombuffer(raw, "<u4", len(raw) // 4).tolist()


def _packed(numbers: Sequence[int], count: int) -> bytes:
    return struct.pack(f"<{count}I", *numbers, *[_FREE] * (count - len(numbers)))
