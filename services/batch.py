"""A batch's results, and running one to its end for a caller without a page."""

import logging
import math
import secrets
import sys
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import ExitStack, closing
from dataclasses import replace
from functools import partial
from itertools import islice, takewhile
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TypeGuard

import numpy as np

from analytics.core.errors import InputError
from analytics.export.tables import as_csv
from analytics.forecasting.batch_row import AnyRow, BatchRow, FailedRow
from analytics.forecasting.result import existing
from analytics.settings import Params, Settings
from analytics.settings.forecast import ForecastOptions
from services.config import Config
from services.jobs import Job
from services.jobs.failures import error_from
from services.store.faults import PATIENCE_SECONDS, StoreError, Unreachable, patiently
from services.tasks import TASKS
from services.tasks.encoding import decode
from services.workspace import Workspace

_BRIEF_SECONDS = 10  # The wait for a database that has not answered yet, or that may be given up.
_LEFT = "The batch's upload may be left in the database: `lagscope uploads` lists and deletes it."
_MARK = "\ufeff"

log = logging.getLogger("lagscope.jobs")


def run_batch(
    config: Config,
    content: bytes,
    settings: Settings,
    progress: Callable[[int, int], None] | None = None,
) -> Generator[AnyRow, None, None]:
    """Yield each series' result or error, in the file's order, as soon as it is known.

    With Celery the file passes through the team's database, and is deleted afterwards.
    Otherwise it stays in a temporary store. Closing the generator ends the batch and cleans up.
    """
    owner = secrets.token_hex(16)
    with ExitStack() as stack:
        if config.broker_url is None:
            folder = TemporaryDirectory(prefix="lagscope-batch-", ignore_cleanup_errors=True)
            home = Path(stack.enter_context(folder))
            config = config.model_copy(update={"home": home, "database_url": None})
        workspace = stack.enter_context(closing(Workspace(config)))
        patiently(workspace.store.database.check, _BRIEF_SECONDS)
        try:
            yield from _rows(workspace, content, settings, owner, progress)
        except Unreachable:
            raise InputError(
                f"The batch was given up, as Lagscope could not reach its database for "
                f"{PATIENCE_SECONDS} seconds. Once that is back, run the batch again."
            ) from None
        finally:
            _clean_up(workspace, owner)


def _rows(
    workspace: Workspace,
    content: bytes,
    settings: Settings,
    owner: str,
    progress: Callable[[int, int], None] | None,
) -> Iterator[AnyRow]:
    """Follow a batch to its end, waiting out any passing fault of the store."""
    jobs, given = workspace.jobs, 0
    params = patiently(lambda: workspace.keep(content, "batch", settings, owner, {}))
    for job in jobs.follow("batch", Settings.from_params(params), owner, patient=True):
        if job.state == "queued" and job.outcome is None and job.age > PATIENCE_SECONDS:
            raise InputError("No worker took the batch. Check that `lagscope worker` runs.")
        parts = patiently(partial(jobs.parts, job, given + 1))
        # A look that began before the file was cut into series has none of its cautions yet.
        for part in takewhile(lambda part: not part.active, parts if _is_split(job) else ()):
            given += 1
            yield _row(part, job)
        if not job.active:
            return
        if progress:
            progress(job.done, job.total)
    raise InputError("The batch's file was deleted from the server before its end. Run it again.")


def _is_split(job: Job) -> bool:
    return job.state not in ("queued", "running")


def _clean_up(workspace: Workspace, owner: str) -> None:
    """Delete the batch's upload, with its jobs. One whose answer was lost was stored twice."""

    def remove() -> None:
        for upload in workspace.store.datasets.owned_by(owner, limit=100):
            workspace.store.datasets.remove(upload.id, "operator")

    # Whoever has stopped the batch, or has waited for the database already, waits less.
    finished = sys.exception() is None
    try:
        patiently(remove, PATIENCE_SECONDS if finished else _BRIEF_SECONDS)
    except StoreError:
        log.warning(_LEFT)


def has_rows(job: Job | None) -> TypeGuard[Job]:
    """Whether a batch has ended with a row for each series, though some may have been lost."""
    return job is not None and job.state in ("done", "incomplete")


def rows_of(workspace: Workspace, job: Job) -> list[AnyRow]:
    """List each series' result or error, in the file's order, from a batch that has ended."""
    return [_row(part, job) for part in workspace.jobs.parts(job)]


def was_searched(workspace: Workspace, settings: Settings) -> bool:
    """Whether a batch that differs only in its horizon, its level or the like is done."""

    def models(params: Params) -> Params:
        return {name: params[name] for name in params if name not in ForecastOptions.model_fields}

    done = workspace.store.jobs.finished("batch", settings.source.data)
    return models(TASKS["batch"].params(settings)) in map(models, done)


def forecasts_csv(rows: Sequence[AnyRow]) -> Iterator[str]:
    """Write a line for each series and step. A series with no forecast has its name alone."""
    zoned = any(isinstance(row, BatchRow) and row.dates.clock for row in rows)
    medians = any(isinstance(row, BatchRow) and _mean_is(row) == "median" for row in rows)
    head = ["name", "time", "mean", "lower", "upper"] + ["timezone"] * zoned + ["mean_is"] * medians
    # Without the byte order mark, Excel takes UTF-8 for a legacy encoding.
    mark = "" if all(row.name.isascii() for row in rows) else _MARK
    yield mark + ",".join(head) + "\r\n"
    for row in rows:
        name = _as_text(row.name)
        if isinstance(row, FailedRow):
            yield name + "," * (len(head) - 1) + "\r\n"
            continue
        steps, first = len(row.bands[0]), row.dates.position
        columns = [
            [name] * steps,
            [str(time).replace("T", " ") for time in row.times or range(first, first + steps)],
            *existing(*(np.array([math.inf if x is None else x for x in b]) for b in row.bands)),
            *([[row.dates.clock or ""] * steps] if zoned else []),
            *([[_mean_is(row)] * steps] if medians else []),
        ]
        yield from islice(as_csv(list(zip(head, map(np.array, columns), strict=True))), 1, None)


def _mean_is(row: BatchRow) -> str:
    """What the forecast's line is. Without a transform, its median is its mean."""
    return "mean" if row.forecast["transform"] == "none" else str(row.forecast["point"])


def _as_text(name: str) -> str:
    """Quote a name and keep it from running as a formula, as a table's heading is."""
    return next(as_csv([(name, np.empty(0))])).removeprefix(_MARK).removesuffix("\r\n")


def _row(part: Job, batch: Job) -> AnyRow:
    name = part.label or ""
    if part.state == "done":
        return replace(decode(BatchRow, part.outcome), name=name).cautioned(batch.outcome or ())
    opens = {setting: value for setting, value in part.params.items() if setting != "data"}
    return FailedRow(name, str(error_from(part.outcome)), opens, lost=part.state == "lost")
