"""What messages call the place that the data came from."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_noun = ContextVar("origin", default="file")
origin = _noun.get
"""Gives "file" or, for a caller whose data is in memory, "data". Use it as in f"The {origin()}"."""


@contextmanager
def origin_called(noun: str) -> Iterator[None]:
    """Have the messages that are written within use this noun."""
    token = _noun.set(noun)
    try:
        yield
    finally:
        _noun.reset(token)
