"""How long computations report on themselves."""

from collections.abc import Callable

Progress = Callable[[int, int], None]
"""Called often with (steps done, steps in all). It may raise, to cancel the computation."""


def unreported(done: int, total: int) -> None:
    """The progress callback of a computation that nobody is watching."""
