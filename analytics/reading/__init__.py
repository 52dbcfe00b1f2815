"""From a file's bytes to a series, with notes on everything skipped, changed or guessed."""

from analytics.reading.notes import Note
from analytics.reading.reader import read, read_each, survey
from analytics.reading.result import Reading, Survey

__all__ = ["Note", "Reading", "Survey", "read", "read_each", "survey"]
