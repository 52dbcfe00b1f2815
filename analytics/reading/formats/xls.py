"""An xls workbook. The parser loads every sheet at once, so it gets a copy without huge ones."""

import struct
from collections.abc import Iterator
from dataclasses import dataclass, field

from analytics.core.errors import InputError
from analytics.reading.formats.compound import CompoundFile, holding
from analytics.reading.formats.extent import Extent
from analytics.reading.formats.sheets import Book
from analytics.reading.formats.workbook import DAMAGED, LOCKED, damage_reported, open_workbook
from analytics.reading.limits import MAX_SHEET_CELLS, MAX_UNPACKED_BYTES, check_count, check_size

_END, _PASSWORD, _CONTINUE, _SHEET, _STRINGS, _DIMENSIONS = 0x0A, 0x2F, 0x3C, 0x85, 0xFC, 0x200
_NUMBERS, _SHARED_STRING, _UNKNOWN = 0xBD, 0xFD, 0x7FFF
_FILLED = {0x04, 0x06, 0xD6, 0x203, 0x204, 0x205, 0x206, 0x27E, 0x406, _NUMBERS, _SHARED_STRING}
_PAIR, _WORD = struct.Struct("<HH"), struct.Struct("<I")


@dataclass
class _Sheet:
    pointer: int  # where the workbook says at which byte the sheet starts
    extent: Extent = field(default_factory=Extent)
    text_size: int = 0


def open_xls(content: bytes) -> Book:
    """The sheets of a compound file, if it is a workbook."""
    with damage_reported():
        stream = bytearray(_workbook_stream(CompoundFile(content)))
        sheets = _measured(stream)
    refusals = _refusals(sheets)
    for place in refusals:
        _WORD.pack_into(stream, sheets[place].pointer, len(stream))
    stream += _PAIR.pack(_END, 0)

    def check(place: int, _: str) -> None:
        if place in refusals:
            raise refusals[place]

    return open_workbook(holding("Workbook", bytes(stream)), check)


def _workbook_stream(file: CompoundFile) -> bytes:
    if "encryptedpackage" in file.streams:
        raise InputError(LOCKED)
    for name in ("workbook", "book"):
        if name in file.streams:
            return file.read(name)
    raise InputError(
        "This is an old Office file that is not a workbook, such as a Word document. Copy its "
        "table and paste it, or save the series as CSV."
    )


def _records(stream: bytearray, at: int) -> Iterator[tuple[int, int, int]]:
    """The kind, start and end of each record, up to the one that ends the part."""
    while at + 4 <= len(stream):
        kind, size = _PAIR.unpack_from(stream, at)
        yield kind, at + 4, at + 4 + size
        if kind == _END:
            return
        at += 4 + size


def _measured(stream: bytearray) -> list[_Sheet]:
    """Measure each sheet, and overwrite the declared sizes, which the parser would trust."""
    sheets, strings, previous = [], [], 0
    for kind, start, stop in _records(stream, 0):
        previous = previous if kind == _CONTINUE else kind
        if kind == _PASSWORD:
            raise InputError(LOCKED)
        if kind == _SHEET:
            sheets.append(_Sheet(start))
        elif previous == _STRINGS:
            strings.append(bytes(stream[start:stop]))
        if kind == _STRINGS:
            (count,) = _WORD.unpack_from(stream, start + 4)
            _WORD.pack_into(stream, start + 4, min(count, len(stream) // 3))
    lengths, walked = _string_lengths(strings), 0
    for sheet in sheets:
        walked += _measure(sheet, stream, lengths)
        if walked > 2 * len(stream):  # sheets that share their records would multiply them
            raise InputError(DAMAGED)
    return sheets


def _measure(sheet: _Sheet, stream: bytearray, lengths: list[int]) -> int:
    """Fill in a sheet's sizes, and return the number of its bytes."""
    first = stop = _WORD.unpack_from(stream, sheet.pointer)[0]
    for kind, start, stop in _records(stream, first):
        if kind == _DIMENSIONS:
            _PAIR.pack_into(stream, start - 4, _UNKNOWN, stop - start)
        elif kind in _FILLED:
            row, column = _PAIR.unpack_from(stream, start)
            sheet.extent.include(row + 1, column + 1)
            if kind == _NUMBERS:
                sheet.extent.include(row + 1, column + (stop - start - 6) // 6)
            elif kind == _SHARED_STRING:
                (index,) = _WORD.unpack_from(stream, start + 6)
                sheet.text_size += lengths[index] if index < len(lengths) else 0
    return stop - first


def _string_lengths(records: list[bytes]) -> list[int]:
    """The length of each text that cells share, since the parser copies it into them all."""
    data, lengths, at = b"".join(records), [], 8
    ends, end = iter(records), 0
    while at + 3 <= len(data):
        left, flags = struct.unpack_from("<HB", data, at)
        lengths.append(left)
        runs = 2 if flags & 8 else 0
        phonetic = 4 if flags & 4 else 0
        at += 3 + runs + phonetic
        extra = 4 * int.from_bytes(data[at - phonetic - runs : at - phonetic], "little")
        extra += int.from_bytes(data[at - phonetic : at], "little")
        while end < min(at, len(data)):
            end += len(next(ends))
        # A text that goes on in the next record says there again how wide its characters are.
        while left << (flags & 1) > end - at and end < len(data):
            left -= (end - at) >> (flags & 1)
            flags, at, end = data[end], end + 1, end + len(next(ends))
        at += (max(left, 0) << (flags & 1)) + extra
    return lengths


def _refusals(sheets: list[_Sheet]) -> dict[int, InputError]:
    """An error for each sheet that passes the limits, when the smallest are counted first."""
    refusals, cells, text_size = {}, 0, 0
    for place, sheet in sorted(enumerate(sheets), key=lambda pair: pair[1].extent.cells):
        try:
            sheet.extent.check()
            check_count(cells + sheet.extent.cells, MAX_SHEET_CELLS, "cells in its sheets' ranges")
            check_size(text_size + sheet.text_size, MAX_UNPACKED_BYTES, "The sheet's texts come to")
        except InputError as error:
            refusals[place] = error
        else:
            cells, text_size = cells + sheet.extent.cells, text_size + sheet.text_size
    return refusals
