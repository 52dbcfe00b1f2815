"""Work that is too long for a request, and so runs as a job.

To add a task, write `run(library, settings, progress)` in a module here and list it in TASKS.
It returns JSON (NumPy arrays and numbers are allowed, and NaN becomes null), calls `progress`
often, and raises InputError to refuse. A finished result is reused for equal values of `needs`.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pkgutil import resolve_name
from typing import Any

from analytics.core.errors import InputError
from analytics.settings import Params, Settings, stages


@dataclass(frozen=True)
class Task:
    """`function` is "module:name", imported by the worker. It sees only the settings in `needs`."""

    function: str
    needs: Sequence[str]

    def load(self) -> Callable[..., Any]:
        return resolve_name(self.function)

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
}
