"""The queue of jobs. It lives in the database, so any process can start, run or watch one."""

import secrets
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

import orjson
from sqlalchemy import ColumnElement, Connection, Row, delete, func, insert, or_, select, update

from analytics.core.errors import InputError
from analytics.settings import Params
from services.store.clock import NOW, now
from services.store.database import Database
from services.store.schema import jobs

MAX_JOBS = 100  # Everyone's active jobs, not counting the parts of a batch.
MAX_JOBS_EACH = 4  # One owner's active jobs that go on unwatched.
MAX_ATTENDED_EACH = 24  # One owner's attended jobs: more, since a page starts them unasked.
UNWATCHED_SECONDS = 12  # An attended job is dropped after this long without a look.
KEPT_ROWS = 50_000  # Jobs and parts kept. Older results can be computed again.
KEPT_SECONDS = 7 * 24 * 3600
PAUSES = (1, 3, 9)  # The seconds before each further try of a batch or a part that was lost.
RECOVERY_SECONDS = 3  # How long workers have to report again after a fault of the database.

State = Literal["queued", "running", "split", "done", "failed", "cancelled", "lost", "incomplete"]
"""A job's state. One that is "split" has become parts, and is done when they have all ended.

A part that a fault kept from its result is "lost". Its job is then "incomplete", and is shared with
nobody. Starting it again queues only those parts.
"""

ACTIVE: tuple[State, ...] = ("queued", "running", "split")

_JOBS = select(
    jobs, (NOW - jobs.c.created).label("age"), (jobs.c.wanted_until - NOW).label("wanted_for")
)
_RETRIED = "batch"  # Its parts are too. Any other job has someone at hand to start it again.
_URGENT = -1  # A position before that of any other job or part.
_ABANDONED = delete(jobs).where(jobs.c.state.in_(ACTIVE), jobs.c.wanted_until < NOW)


@dataclass(frozen=True)
class Job:
    """A job as it stood when it was read.

    The `outcome` is the encoded result when done, and the encoded error when failed or lost. Until
    then it counts any tries that were lost. A split job's is its cautions.
    `created` is by the database's clock, so do not compare it with this process's: `age` is the
    seconds from then until the job was read. An attended job is `wanted_for` so many seconds more.
    """

    id: str
    task: str
    params: Params
    label: str | None
    state: State
    done: int
    total: int
    created: float
    age: float
    outcome: Any
    wanted_for: float | None = None

    @property
    def active(self) -> bool:
        return self.state in ACTIVE


class JobQueue:
    """The table of jobs, as a queue.

    Every change of state is conditional on the state before, so a late report changes nothing.
    """

    def __init__(self, database: Database) -> None:
        self._database = database

    def find(self, key: str, owner: str) -> Job | None:
        """Find anyone's finished job with this key, or else this owner's latest."""
        query = (
            _JOBS.where(jobs.c.key == key, or_(jobs.c.state == "done", jobs.c.owner == owner))
            .order_by((jobs.c.state == "done").desc(), jobs.c.created.desc())
            .limit(1)
        )
        with self._database.reading() as connection:
            row = connection.execute(query).first()
        return None if row is None else _job(row)

    def finished(self, task: str, data: str | None) -> list[Params]:
        """The settings with which anyone has run a task on this data to its end."""
        done = (jobs.c.task == task) & (jobs.c.data == data) & (jobs.c.state == "done")
        with self._database.reading() as connection:
            return list(connection.scalars(select(jobs.c.params).where(done)))

    def parts(self, id: str, start: int = 0) -> list[Job]:
        """A split job's parts, in order, from a position on."""
        query = _JOBS.where(jobs.c.parent == id, jobs.c.position >= start)
        with self._database.reading() as connection:
            return [_job(row) for row in connection.execute(query.order_by(jobs.c.position))]

    def add(
        self,
        key: str,
        owner: str,
        task: str,
        params: Params,
        attended: bool = False,
        urgent: bool = False,
    ) -> None:
        """Queue a job, unless this owner has it under way already.

        One that is `attended` is dropped once nobody has watched it for a while. One that is
        `urgent` stands before the others.
        """
        with self._database.writing(alone=True) as connection:
            _forget_old(connection)
            active = connection.execute(
                select(jobs.c.key, jobs.c.owner, jobs.c.wanted_until).where(
                    jobs.c.state.in_(ACTIVE), jobs.c.parent.is_(None)
                )
            ).all()
            own = [row for row in active if row.owner == owner]
            if key not in (row.key for row in own):
                alike = sum((row.wanted_until is not None) == attended for row in own)
                _refuse_past_limits(alike, len(active), attended)
                if _resume(connection, key, owner):
                    return
                row = _new(task, params, created := now(connection)) | {"key": key, "owner": owner}
                until = created + UNWATCHED_SECONDS if attended else None
                row |= {"wanted_until": until, "position": _URGENT if urgent else 0}
                connection.execute(insert(jobs), row)

    def attend(self, job: Job) -> None:
        """Note that someone watches a job. Most looks need write nothing."""
        if job.wanted_for is not None and job.wanted_for < 0.8 * UNWATCHED_SECONDS:
            renewal = update(jobs).values(wanted_until=NOW + UNWATCHED_SECONDS)
            with self._database.writing() as connection:
                connection.execute(renewal.where(jobs.c.id == job.id))

    def has_waiting(self, urgent_only: bool = False) -> bool:
        """Whether any job waits for a worker."""
        with self._database.reading() as connection:
            query = select(jobs.c.id).where(_waiting(urgent_only)).limit(1)
            return connection.scalar(query) is not None

    def has_queued(self) -> bool:
        """Whether any job waits for a worker, or will once its pause is over."""
        with self._database.reading() as connection:
            query = select(jobs.c.id).where(jobs.c.state == "queued").limit(1)
            return connection.scalar(query) is not None

    def is_running(self, id: str) -> bool:
        """Whether a job is still wanted of its worker."""
        with self._database.reading() as connection:
            return connection.scalar(select(jobs.c.state).where(jobs.c.id == id)) == "running"

    def claim(self, urgent_only: bool = False) -> Job | None:
        """Take the next job.

        Urgent jobs and early parts go first, and among equals those of whoever has fewest running.
        So neither a long batch nor a heap of slow fits holds up anybody else.
        """
        others = jobs.alias()
        running = select(func.count()).where(
            others.c.owner == jobs.c.owner, others.c.state == "running"
        )
        query = (
            _JOBS.where(_waiting(urgent_only))
            .order_by(jobs.c.position, running.scalar_subquery(), jobs.c.created)
            .limit(1)
            .with_for_update(skip_locked=True)
        )
        with self._database.writing() as connection:
            connection.execute(_ABANDONED.where(jobs.c.state == "queued"))
            if (row := connection.execute(query).first()) is None:
                return None
            started = {"state": "running", "heartbeat": NOW}
            connection.execute(update(jobs).where(jobs.c.id == row.id).values(started))
        return _job(row)

    def beat(self, id: str, done: int, total: int) -> bool:
        """Record that a job is alive and how far it has got. False means it is no longer wanted."""
        with self._database.writing() as connection:
            connection.execute(_ABANDONED.where(jobs.c.id == id))
            return _change_running(connection, id, done=done, total=total, heartbeat=NOW)

    def end(self, id: str, state: Literal["done", "failed"], outcome: Any) -> None:
        """Record a running job's result or error."""
        with self._database.writing() as connection:
            _change_running(connection, id, state=state, outcome=as_json(outcome).decode())

    def lose(self, id: str, error: Any, *, retry: bool = True) -> None:
        """Record that a running job was stopped by something other than its data and settings."""
        with self._database.writing() as connection:
            _lose(connection, jobs.c.id == id, error, retry)

    def split(
        self,
        job: Job,
        task: str,
        parts: Sequence[tuple[str, Params, Any]],
        cautions: Sequence[str] = (),
    ) -> None:
        """Replace a running job by parts: each a label, its settings, and its error or None."""
        rows = [
            _new(task, params, job.created)
            | {"parent": job.id, "position": position}
            | {"label": label.replace("\0", "")}
            | ({} if error is None else {"state": "failed", "outcome": as_json(error).decode()})
            for position, (label, params, error) in enumerate(parts, start=1)
        ]
        counts = {"done": 0, "total": len(rows), "outcome": as_json(cautions).decode()}
        with self._database.writing() as connection:
            if _change_running(connection, job.id, state="split", **counts) and rows:
                connection.execute(insert(jobs), rows)

    def cancel(self, key: str, owner: str) -> None:
        """Stop this owner's job, and its parts."""
        with self._database.writing(alone=True) as connection:
            family = _with_parts(connection, (jobs.c.key == key) & (jobs.c.owner == owner))
            connection.execute(
                update(jobs).where(family, jobs.c.state.in_(ACTIVE)).values(state="cancelled")
            )

    def forget(self, key: str, owner: str) -> None:
        """Remove this owner's job and its parts, unless it is done. Its worker then stops."""
        own = (jobs.c.key == key) & (jobs.c.owner == owner) & (jobs.c.state != "done")
        with self._database.writing(alone=True) as connection:
            connection.execute(delete(jobs).where(_with_parts(connection, own)))

    def supersede(self, key: str, owner: str, task: str, data: str | None) -> None:
        """Make way for a job, by removing this owner's others of its task on the same data.

        If the owner has no room left, those on other data go too.
        """
        asked = (jobs.c.owner == owner) & (jobs.c.key != key) & jobs.c.state.in_(ACTIVE)
        asked &= jobs.c.parent.is_(None) & jobs.c.wanted_until.is_(None)
        with self._database.writing(alone=True) as connection:
            connection.execute(delete(jobs).where(asked, jobs.c.task == task, jobs.c.data == data))
            if connection.execute(select(func.count()).where(asked)).scalar_one() >= MAX_JOBS_EACH:
                connection.execute(delete(jobs).where(asked, jobs.c.task == task))

    def settle(self, silent_seconds: float, error: Any) -> None:
        """Lose the jobs whose workers have fallen silent, and count the split jobs' parts."""
        silent = (jobs.c.state == "running") & (jobs.c.heartbeat < NOW - silent_seconds)
        with self._database.reading() as connection:
            any_silent = connection.scalar(select(jobs.c.id).where(silent).limit(1))
            split = connection.execute(select(jobs).where(jobs.c.state == "split")).all()
            moved = [row for row in split if _progress(connection, row) != ("split", row.done)]
        if any_silent and not self._database.failed_within(RECOVERY_SECONDS):
            with self._database.writing() as connection:
                _lose(connection, silent, error, retry=True)
        for row in moved:
            with self._database.writing() as connection:
                # Counted again under a lock, since lost parts may have been queued meanwhile.
                own = (jobs.c.id == row.id) & (jobs.c.state == "split")
                connection.execute(select(jobs.c.id).where(own).with_for_update())
                state, done = _progress(connection, row)
                connection.execute(update(jobs).where(own).values(state=state, done=done))


def _progress(connection: Connection, job: Row) -> tuple[State, int]:
    """A split job's state by that of its parts, and how many of those have ended."""
    query = select(jobs.c.state, func.count()).where(jobs.c.parent == job.id).group_by(jobs.c.state)
    counts = {row.state: row[1] for row in connection.execute(query)}
    left = sum(counts.get(state, 0) for state in ACTIVE)
    return "split" if left else "incomplete" if "lost" in counts else "done", job.total - left


def _waiting(urgent_only: bool) -> ColumnElement[bool]:
    # A queued job's heartbeat is the end of its pause. A clock that is set back makes it no longer.
    paused = (jobs.c.heartbeat > NOW) & (jobs.c.heartbeat <= NOW + max(PAUSES))
    queued = (jobs.c.state == "queued") & ~paused
    return queued & (jobs.c.position == _URGENT) if urgent_only else queued


def _lose(connection: Connection, which: ColumnElement[bool], error: Any, retry: bool) -> None:
    """Queue some running jobs again if they have tries left, and otherwise end them."""
    running = select(jobs).where(which, jobs.c.state == "running").with_for_update()
    for row in connection.execute(running).all():
        tries = int(row.outcome or 0)
        if retry and (row.parent or row.task == _RETRIED) and tries < len(PAUSES):
            again = {"heartbeat": NOW + PAUSES[tries], "outcome": str(tries + 1)}
            _change_running(connection, row.id, state="queued", **again)
        else:
            state = "lost" if row.parent else "failed"
            _change_running(connection, row.id, state=state, outcome=as_json(error).decode())


def _resume(connection: Connection, key: str, owner: str) -> bool:
    """Queue the lost parts of this owner's incomplete job, if there is one."""
    own = (jobs.c.key == key) & (jobs.c.owner == owner) & (jobs.c.state == "incomplete")
    if (id := connection.scalar(select(jobs.c.id).where(own))) is None:
        return False
    lost = update(jobs).where(jobs.c.parent == id, jobs.c.state == "lost")
    connection.execute(lost.values(state="queued", outcome=None))
    connection.execute(update(jobs).where(jobs.c.id == id).values(state="split"))
    return True


def _with_parts(connection: Connection, which: ColumnElement[bool]) -> ColumnElement[bool]:
    ids = connection.scalars(select(jobs.c.id).where(which)).all()
    return or_(jobs.c.id.in_(ids), jobs.c.parent.in_(ids))


def _forget_old(connection: Connection) -> None:
    """Delete old, surplus and abandoned jobs. Parts are as old as their job, so they go with it."""
    newest_first = select(jobs.c.created).order_by(jobs.c.created.desc())
    surplus = connection.scalar(newest_first.offset(KEPT_ROWS).limit(1)) or 0
    needed = connection.scalar(select(func.min(jobs.c.created)).where(jobs.c.state.in_(ACTIVE)))
    before = max(now(connection) - KEPT_SECONDS, min(surplus, needed or surplus))
    connection.execute(delete(jobs).where(jobs.c.created < before))
    connection.execute(_ABANDONED)


def _refuse_past_limits(own: int, everyones: int, attended: bool) -> None:
    if own >= (most := MAX_ATTENDED_EACH if attended else MAX_JOBS_EACH):
        raise InputError(
            f"You have {most} computations under way, which is the most at once. "
            "Wait for one to finish, or cancel one."
        )
    if everyones >= MAX_JOBS:
        raise InputError(f"This server has {MAX_JOBS} computations waiting. Try again in a minute.")


def _new(task: str, params: Params, created: float) -> dict[str, Any]:
    return {
        "id": secrets.token_hex(16),
        "position": 0,
        "data": _datasets_in(params),
        "task": task,
        "params": params,
        "state": "queued",
        "done": 0,
        "total": 0,
        "created": created,
        "heartbeat": 0,
        "outcome": None,
    }


def _datasets_in(params: Params) -> str | None:
    """The id of a job's dataset, followed by that of any earlier one that its result may quote."""
    quoted = [entry[5:] for entry in params.get("earlier", ()) if entry.startswith("data=")]
    return " ".join([str(params["data"]), *quoted]) if "data" in params else None


def _change_running(connection: Connection, id: str, **values: Any) -> bool:
    change = update(jobs).where(jobs.c.id == id, jobs.c.state == "running").values(values)
    return connection.execute(change).rowcount == 1


def as_json(value: Any) -> bytes:
    """Write an encoded result, or an error, for the store."""
    return orjson.dumps(value, default=lambda array: array.tolist())


def _job(row: Row) -> Job:
    outcome = None if row.outcome is None else orjson.loads(row.outcome)
    return Job(
        row.id,
        row.task,
        row.params,
        row.label,
        row.state,
        row.done,
        row.total,
        row.created,
        row.age,
        outcome,
        row.wanted_for,
    )
