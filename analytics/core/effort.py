"""How computations say what they cost, so that a caller can stop them or have them done elsewhere.

Costs are in seconds on a nominal core, from counts of operations. A meter changes no result.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

T = TypeVar("T")


class Meter:
    """Hears of the work in its thread. Any method may raise, to stop it. This one does nothing."""

    def expect(self, seconds: float) -> None:
        """About this much work is to come."""

    def spend(self, seconds: float) -> None:
        """This much more is being done."""

    def share(self, name: str, analysis: Any, compute: Callable[[], T]) -> T:
        """A stage of an analysis that is worth passing between processes."""
        return compute()


_UNMETERED = Meter()
_meter = ContextVar("meter", default=_UNMETERED)
meter = _meter.get


@contextmanager
def metered(by: Meter) -> Iterator[None]:
    """Report the work within to a meter."""
    token = _meter.set(by)
    try:
        yield
    finally:
        _meter.reset(token)
