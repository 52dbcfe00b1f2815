"""Rows of typed values, such as a workbook's, as the same grid that text gives."""

import datetime
import io
import re
from collections.abc import Iterable

import numpy as np

from analytics.reading.formats.grid import Grid, split
from analytics.reading.limits import check_size

# The characters of a cell's text that are kept: more than a name, label or date needs.
LONGEST_TEXT = 500

Row = Iterable[object]

_SPECIAL = re.compile(r'["\t\r\n]')


def grid_of(rows: Iterable[Row], first_line: int = 1) -> Grid:
    """The grid of some rows, which are taken one by one so that too many are refused early."""
    text = io.BytesIO()
    for row in rows:
        text.write("\t".join(map(_text, row)).encode(errors="replace") + b"\n")
        check_size(text.tell(), subject="As text, the table is")
    return split(text.getvalue(), b"\t", first_line)


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return _number_text(cell)
    if isinstance(cell, str):
        text = cell[:LONGEST_TEXT]
        if not _SPECIAL.search(text):
            return text
        return '"' + text.replace("\n", " ").replace("\r", "").replace('"', '""') + '"'
    if isinstance(cell, datetime.datetime):  # a serial date is only good to the millisecond
        moment = np.datetime64(cell, "us") + np.timedelta64(5, "ms")
        return str(moment.astype("M8[ms]"))[:-1].replace("T", " ").removesuffix(".00")
    if isinstance(cell, datetime.timedelta):
        minutes, seconds = divmod(round(cell.total_seconds(), 3), 60)
        clock = f"{minutes // 60:02.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
        return clock.removesuffix(".000").removesuffix(":00")
    return '""' if cell is None else str(cell)  # in a lone column, a gap and not an empty line


def _number_text(number: float) -> str:
    """Write a float so that its point cannot be taken for a thousands mark."""
    text = repr(number).removesuffix(".0")
    return text + "0" if text[-4:-3] == "." and "e" not in text else text
