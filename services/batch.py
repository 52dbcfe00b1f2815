"""A batch's results, and running one to its end for a caller without a page."""

import math
import secrets
import time
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import ExitStack, closing
from itertools import islice, takewhile
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from analytics.core.errors import InputError
from analytics.export.tables import as_csv
from analytics.forecasting.triage import Record
from analytics.settings import Params, Settings
from analytics.settings.forecast import ForecastOptions
from services.config import Config
from services.jobs import Job
from services.jobs.failures import error_from
from services.tasks import TASKS
from services.workspace import Workspace

_LOOK_SECONDS = 0.1
_PATIENCE_SECONDS = 120
_MARK = "\ufeff"


def run_batch(
    config: Config,
    content: bytes,
    settings: Settings,
    progress: Callable[[int, int], None] | None = None,
) -> Generator[Record, None, None]:
    """Each series' result or error, in the file's order, as soon as it is known.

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
        settings = Settings.from_params(workspace.keep(content, "batch", settings, owner, {}))
        stack.callback(workspace.store.datasets.remove, str(settings.source.data), "operator")
        job, given = workspace.jobs.start("batch", settings, owner), 0
        while job is not None:
            if job.state == "failed":
                raise error_from(job.outcome)
            if job.state == "queued" and job.age > _PATIENCE_SECONDS:
                raise InputError("No worker took the batch. Check that `lagscope worker` runs.")
            for part in takewhile(
                lambda part: not part.active, workspace.jobs.parts(job, given + 1)
            ):
                given += 1
                yield _record(part)
            if not job.active:
                return
            if progress:
                progress(job.done, job.total)
            time.sleep(_LOOK_SECONDS)
            job = workspace.jobs.watch("batch", settings, owner)
        raise InputError(
            "The batch's file was deleted from the server before its end. Run it again."
        )


def records_of(workspace: Workspace, job: Job) -> list[Record]:
    """Each series' result or error, in the file's order, from a batch that is done."""
    return [_record(part) for part in workspace.jobs.parts(job)]


def was_searched(workspace: Workspace, settings: Settings) -> bool:
    """Whether a batch that differs only in its horizon, its level or the like is done."""

    def models(params: Params) -> Params:
        return {name: params[name] for name in params if name not in ForecastOptions.model_fields}

    done = workspace.store.jobs.finished("batch", settings.source.data)
    return models(TASKS["batch"].params(settings)) in map(models, done)


def forecasts_csv(records: Sequence[Record]) -> Iterator[str]:
    """A row for each series and step, in pieces. A series with no forecast has its name alone."""
    zoned = any(record["row"].get("clock") for record in records)
    head = ["name", "time", "mean", "lower", "upper", *["timezone"] * zoned]
    # Without the byte order mark, Excel takes UTF-8 for a legacy encoding.
    yield _MARK * any(not record["name"].isascii() for record in records) + ",".join(head) + "\r\n"
    for record in records:
        name = _as_text(record["name"])
        if "error" in record:
            yield name + "," * (len(head) - 1) + "\r\n"
            continue
        steps, row = len(record["mean"]), record["row"]
        times = record["times"] or range(row["position"], row["position"] + steps)
        columns = [
            [name] * steps,
            [str(time).replace("T", " ") for time in times],
            *([math.inf if x is None else x for x in record[key]] for key in head[2:5]),
            *[[row["clock"] or ""] * steps] * zoned,
        ]
        yield from islice(as_csv(list(zip(head, map(np.array, columns), strict=True))), 1, None)


def _as_text(name: str) -> str:
    """Quoted and kept from running as a formula, as a table's heading is."""
    return next(as_csv([(name, np.empty(0))])).removeprefix(_MARK).removesuffix("\r\n")


def _record(part: Job) -> Record:
    if part.state == "done":
        return {"name": part.label, **part.outcome}
    error = str(error_from(part.outcome))
    opens = {name: value for name, value in part.params.items() if name != "data"}
    return {"name": part.label, "error": error, "row": {"opens": opens}}
