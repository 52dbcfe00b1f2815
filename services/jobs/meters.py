"""What stops slow work in a request, and what follows it in a worker."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from analytics.core.effort import Meter
from analytics.settings import Settings
from services.library import Library
from services.tasks import kept_result

T = TypeVar("T")
Report = Callable[[int, int], None]
"""A callback for the steps done and their total or, with a total of 0, a percentage."""

QUICK_SECONDS = 0.5
"""The most that a request takes on in one piece, in nominal seconds."""
REQUEST_SECONDS = 4.0
"""The most work that a request does in all, in nominal seconds."""


class Slow(BaseException):
    """The signal that a job must do this work. It unwinds a request past `except Exception`."""

    def __init__(self, task: str, settings: Settings) -> None:
        super().__init__(task)
        self.task, self.settings = task, settings


class _Sharing(Meter):
    """A meter that takes a stage from the store, if a worker has left it there."""

    def __init__(self, library: Library, settings: Settings) -> None:
        self._library, self._settings = library, settings

    def share(self, name: str, analysis: Any, compute: Callable[[], T]) -> T:
        if not self._is_of_the_stored_data(analysis):
            return compute()
        kept = kept_result(self._library, name, analysis.settings, analysis)
        return self._afresh(name, analysis.settings, compute) if kept is None else kept

    def _afresh(self, name: str, settings: Settings, compute: Callable[[], T]) -> T:
        return compute()

    def _is_of_the_stored_data(self, analysis: Any) -> bool:
        """Whether the settings describe the analysis's reading. A backtest, for one, has others."""
        own, columns = self._settings, analysis.settings.inputs.columns
        if own.source.data is None or own.inputs.columns != columns:
            return False
        same = (own.source, own.reading) == (analysis.settings.source, analysis.settings.reading)
        return same and analysis.reading is self._library.reading(own, columns)


class Allowance(_Sharing):
    """A request's meter, which raises Slow when the work would take too long.

    The Slow is for the outermost shared stage under way, or else for the request's own task.
    """

    def __init__(
        self, library: Library, task: str | None, settings: Settings, most: float | None = None
    ) -> None:
        super().__init__(library, settings)
        self._whole = None if task is None else Slow(task, settings)
        self._stage: Slow | None = None
        self._spent, self._most = 0.0, most or REQUEST_SECONDS

    def expect(self, seconds: float) -> None:
        if seconds > QUICK_SECONDS:
            self._hand_over()

    def spend(self, seconds: float) -> None:
        self._spent += seconds
        if self._spent > self._most:
            self._hand_over()

    def _hand_over(self) -> None:
        if slow := self._stage or self._whole:
            raise slow

    def _afresh(self, name: str, settings: Settings, compute: Callable[[], T]) -> T:
        outer = self._stage
        self._stage = outer or Slow(name, settings)
        try:
            return compute()
        finally:
            self._stage = outer


class Tracker(_Sharing):
    """A job's meter, which reports its outermost loop's steps, or else hundredths of its cost.

    Each report may stop the job, so a cancelled fit ends within one step of its optimiser.
    """

    def __init__(
        self, library: Library, settings: Settings, report: Report, *, by_steps: bool
    ) -> None:
        super().__init__(library, settings)
        self._report, self._by_steps = report, by_steps
        self._expected, self._spent = QUICK_SECONDS, 0.0
        self._done, self._total, self._counting = 0, 0, False

    def expect(self, seconds: float) -> None:
        self._expected = max(self._expected, seconds)

    def spend(self, seconds: float) -> None:
        self._spent += seconds
        if self._by_steps:
            self._report(self._done, self._total)
        else:
            share = -math.expm1(-1.5 * self._spent / self._expected)  # The estimate may be low.
            self._report(int(99 * share), 0)

    @contextmanager
    def counting(self, total: int) -> Iterator[Callable[[], None]]:
        if self._counting or not self._by_steps:
            yield lambda: None
            return
        self._done, self._total, self._counting = 0, total, True
        try:
            yield self._step
        finally:
            self._counting = False

    def _step(self) -> None:
        self._done = min(self._done + 1, self._total)
        self._report(self._done, self._total)
