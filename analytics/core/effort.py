"""The one channel by which computations say what they cost and how far they have come.

A caller that listens can show their progress, stop them, or have them done elsewhere.
Costs are in seconds on a nominal core, from counts of operations. A meter changes no result.
"""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NoReturn, TypeVar

T = TypeVar("T")


class Meter:
    """Hears of the work in its thread. Any method may raise, to stop it. This one does nothing."""

    def expect(self, seconds: float) -> None:
        """About this much work is to come."""

    def spend(self, seconds: float) -> None:
        """This much more is being done."""

    @contextmanager
    def counting(self, total: int) -> Iterator[Callable[[], None]]:
        """The work within has about `total` steps. Call what this yields after each."""
        yield lambda: None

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
    except _Abandoned as signal:
        raise signal.args[0] from None
    finally:
        _meter.reset(token)


class _Abandoned(BaseException):
    """Carries an error past every `except Exception`."""


def abandon(error: Exception) -> NoReturn:
    """Raise an error where the metered work began, so that no fallback within takes it in."""
    raise error if meter() is _UNMETERED else _Abandoned(error)


def in_steps(items: Collection[T]) -> Iterator[T]:
    """Yield the items, each counted as a step of the work."""
    with meter().counting(len(items)) as step:
        for item in items:
            yield item
            step()
