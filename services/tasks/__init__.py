"""Work that is too long for a request, and so runs as a job.

To add a task, write `run(library, settings)` in a module here and list it in TASKS. It returns a
frozen dataclass, and raises InputError to refuse. Its return annotation decides how the result is
stored. A finished result is reused for equal values of `needs`.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any, get_type_hints

import orjson

from analytics.core.errors import InputError
from analytics.settings import FIELDS, Params, Settings, stages
from services.store.keys import digest
from services.version import VERSION

if TYPE_CHECKING:
    from analytics.analysis import Analysis
    from services.library import Library

UNKNOWN = "This page asks for something that the server does not know. Reload the page."


PageWork = Callable[[str, "Library", Settings], Any]
"""A function that does a task of the page's, by name. Whoever starts the workers supplies it."""


@dataclass(frozen=True)
class Task:
    """A kind of job. It sees only the settings in `needs`.

    `function` is "module:name" in this package, imported on first use. The page's tasks have none.
    A task that takes over from a slow request has no steps to count, so the page says what it is
    `doing`. Its result may be large, and is kept in the store's cache and not with the job.
    A `fleeting` task's job is dropped once its settings change, even if it was asked for.
    """

    function: str | None
    needs: Sequence[str]
    doing: str = ""
    fleeting: bool = False

    @property
    def is_urgent(self) -> bool:
        """Whether it takes over from a request, and so does not wait behind searches."""
        return bool(self.doing)

    def load(self) -> Callable[["Library", Settings], Any]:
        return resolve_name(f"{__name__}.{self.function}")

    def encode(self, result: object) -> Any:
        from services.tasks.encoding import encode

        return encode(self._result_type, result)

    def decode(self, stored: Any, analysis: "Analysis | None" = None) -> Any:
        from services.tasks.encoding import decode

        return decode(self._result_type, stored, analysis)

    @cached_property
    def _result_type(self) -> Any:
        return get_type_hints(self.load())["return"] if self.function else Any

    def params(self, settings: Settings) -> Params:
        """Pick the part of the settings that decides the result."""
        given = settings.to_params()
        return {name: given[name] for name in given if name in self.needs or name == "data"}


@dataclass(frozen=True)
class Split:
    """What a task returns to become many jobs of another task, which workers then share.

    `cautions` are about them all.
    """

    task: str
    parts: Sequence[tuple[str, Settings, InputError | None]]
    cautions: Sequence[str] = ()


TASKS = {
    "advice": Task("identification:advice", stages.ADVICE),
    "reasons": Task("identification:reasons", stages.ADVICE),
    "suggest": Task("identification:suggestions", stages.SEARCH),
    "grid": Task("identification:order_grid", (*stages.SEARCH, "model")),
    "compare": Task("identification:comparison", stages.COMPARISON),
    "events": Task("forecasting:find_events", stages.FIT),
    "backtest": Task("forecasting:run_backtest", stages.BACKTEST, fleeting=True),
    "batch": Task("batch:split", (*stages.FORECAST, "by")),
    "batch-series": Task("batch:one_series", stages.FORECAST),
    "fit": Task("shared:fit", stages.FIT, "Fitting the model…"),
    "ensemble": Task("shared:ensemble", stages.ENSEMBLE, "Choosing the models…"),
}
# These are named as in "draw:forecast", and done by the `PageWork` that the workers were given.
_OF_THE_PAGE = {
    "draw": Task(None, tuple(FIELDS), "Working…"),
    "export": Task(None, tuple(FIELDS), "Preparing the file…"),
}


def task_named(name: str) -> Task:
    """Find one of TASKS, or the drawing of a panel or the making of a download."""
    if name in TASKS:
        return TASKS[name]
    family, _, subject = name.partition(":")
    if family not in _OF_THE_PAGE or not re.fullmatch("[a-z-]{1,24}", subject):
        raise InputError(UNKNOWN)
    return _OF_THE_PAGE[family]


def job_key(task: str, settings: Settings) -> str:
    """Give a key that is equal for the jobs that must give equal results."""
    return digest([VERSION, task, task_named(task).params(settings)])


def kept_result(
    library: "Library", task: str, settings: Settings, analysis: "Analysis | None" = None
) -> Any:
    """Fetch what a worker has left of a task that took over from a request, or else None."""
    stored = library.store.results.get(job_key(task, settings))
    return None if stored is None else task_named(task).decode(orjson.loads(stored), analysis)
