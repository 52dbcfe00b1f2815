"""Work that is too long for a request, and so runs as a job.

To add a task, write `run(library, settings, progress)` in a module here and list it in TASKS.
It returns JSON (NumPy arrays and numbers are allowed, and NaN becomes null), calls `progress`
often, and raises InputError to refuse. A finished result is reused for equal values of `needs`.
A task that takes over from a slow request returns bytes instead, which are kept as a result.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pkgutil import resolve_name
from typing import Any

from analytics.core.errors import InputError
from analytics.settings import FIELDS, Params, Settings, stages
from services.store.keys import digest
from services.version import VERSION

UNKNOWN = "This page asks for something that the server does not know. Reload the page."


@dataclass(frozen=True)
class Task:
    """`function` is "module:name", imported by the worker. It sees only the settings in `needs`.

    A task that takes over from a request has no steps to count, so the page says what it is
    `doing`. A `subject` is the function's first argument.
    """

    function: str
    needs: Sequence[str]
    doing: str = ""
    subject: str = ""

    @property
    def is_urgent(self) -> bool:
        """What takes over from a request does not wait behind searches."""
        return bool(self.doing)

    def load(self) -> Callable[..., Any]:
        function = resolve_name(self.function)
        return partial(function, self.subject) if self.subject else function

    def params(self, settings: Settings) -> Params:
        """The part of the settings that decides the result."""
        given = settings.to_params()
        return {name: given[name] for name in given if name in self.needs or name == "data"}


@dataclass(frozen=True)
class Split:
    """What a task returns to become many jobs of another task, which workers then share."""

    task: str
    parts: Sequence[tuple[str, Settings, InputError | None]]


TASKS = {
    "advice": Task(f"{__name__}.identification:advice", stages.ADVICE),
    "suggest": Task(f"{__name__}.identification:suggestions", stages.SEARCH),
    "grid": Task(f"{__name__}.identification:order_grid", (*stages.SEARCH, "model")),
    "compare": Task(f"{__name__}.identification:comparison", stages.COMPARISON),
    "events": Task(f"{__name__}.forecasting:find_events", stages.FIT),
    "backtest": Task(f"{__name__}.forecasting:run_backtest", stages.BACKTEST),
    "batch": Task(f"{__name__}.batch:split", (*stages.FORECAST, "by")),
    "batch-series": Task(f"{__name__}.batch:one_series", stages.FORECAST),
    "fit": Task(f"{__name__}.stages:fit", stages.FIT, "Fitting the model…"),
    "ensemble": Task(f"{__name__}.stages:ensemble", stages.ADVICE, "Choosing the models…"),
}
# Named as in "draw:forecast". A worker imports the page only when it is first given one of these.
_OF_THE_PAGE = {
    "draw": Task("components.drawing:draw", tuple(FIELDS), "Working…"),
    "export": Task("components.exports:export", tuple(FIELDS), "Preparing the file…"),
}


def task_named(name: str) -> Task:
    """One of TASKS, or the drawing of a panel or the making of a download."""
    if name in TASKS:
        return TASKS[name]
    family, _, subject = name.partition(":")
    if family not in _OF_THE_PAGE or not re.fullmatch("[a-z-]{1,24}", subject):
        raise InputError(UNKNOWN)
    return replace(_OF_THE_PAGE[family], subject=subject)


def job_key(task: str, settings: Settings) -> str:
    """Equal for the jobs that must give equal results."""
    return digest([VERSION, task, task_named(task).params(settings)])
