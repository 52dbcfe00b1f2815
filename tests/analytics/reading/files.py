"""Small files written for the reader's tests."""

import io

import numpy as np
import openpyxl

from analytics.reading import read
from analytics.settings.reading import ReadingOptions


def read_text(text, regressors=(), **options):
    content = text if isinstance(text, bytes) else text.encode()
    return read(content, ReadingOptions(**options), regressors)


def lines(*rows):
    return "\n".join(rows) + "\n"


def dated(times, head="when,y", cell=","):
    """The values 1.5, 2.5, ... at the given times."""
    return lines(head, *(f"{time}{cell}{at + 1.5}" for at, time in enumerate(times)))


def values(reading):
    return [None if np.isnan(value) else value for value in reading.series.values.tolist()]


def told(reading, prominent=False):
    return " ".join(str(note) for note in reading.notes if note.prominent or not prominent)


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()
