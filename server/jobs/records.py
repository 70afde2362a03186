"""Keep each job's state in the catalog."""

import secrets
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, Literal, TypeAlias, TypeVar

from sqlalchemy.exc import OperationalError

from server.catalog import transaction
from server.catalog.tables import jobs

Status: TypeAlias = Literal["working", "done", "failed", "cancelled", "dismissed"]
Answer = TypeVar("Answer")

HEARTBEAT_SECONDS = 0.5
SILENCE_SECONDS = 20  # a job that has not been heard of for this long died with its server
QUEUED_SECONDS = 900  # how long a job waits for a worker, which may only be restarting
SERVER_STOPPED = "The server stopped before it had finished: it was restarted, or ran out of memory. Please try again."
OUT_OF_MEMORY = "The system stopped it, most likely because it ran out of memory. It needs a larger server."

# Until a process claims a job, its message is one of these.
SUBMITTED = "Starting"
QUEUED = "Waiting for a worker"
NO_WORKER = "No worker is running. Start one with “textonic worker”, or unset REDIS_URL to do without."
BEHIND_A_BUILD = "Waiting for another build"
BEHIND_AN_ERRAND = "Waiting for its turn"
_UNCLAIMED = (SUBMITTED, QUEUED, NO_WORKER, BEHIND_A_BUILD, BEHIND_AN_ERRAND)

_IS_ERRAND = jobs.c.name.contains(" ")


@dataclass(frozen=True)
class Job:
    id: str
    name: str
    """A build has its collection's name. An errand has its task and a key, with a space, which no collection has."""
    title: str
    order: dict[str, Any]
    """The task and its arguments, which `server.jobs.process` reads."""
    status: Status
    message: str
    """The stage it has reached, or why it failed."""
    done: float
    created: float
    heartbeat: float
    outcome: dict[str, Any] = field(default_factory=dict)
    """What a finished addition changed."""

    @property
    def is_errand(self) -> bool:
        return " " in self.name

    @property
    def is_waiting(self) -> bool:
        return self.status == "working" and self.message in _UNCLAIMED


def submit(name: str, title: str, order: dict[str, Any]) -> str:
    """Record a new job for the collection `name`, and return its id. `start` or `run` does the work."""
    job_id, now = secrets.token_hex(8), time.time()
    job = Job(job_id, name, title, order, "working", SUBMITTED, 0, now, now)
    with transaction() as catalog:
        catalog.execute(jobs.insert().values(vars(job)))
    return job_id


def get(job_id: str) -> Job:
    return _with_retries(lambda: _select(jobs.c.id == job_id))[0]


def find(job_id: str) -> Job | None:
    """Return the job with an id that a visitor gave, if there is one."""
    return next(iter(_select(jobs.c.id == job_id)), None) if job_id.isalnum() else None


def history(name: str) -> list[Job]:
    """Return all of a collection's jobs, oldest first."""
    return _select(jobs.c.name == name)


def follows_another(job: Job) -> bool:
    """Tell whether an earlier job of the same collection has yet to end."""
    earlier = (jobs.c.name == job.name) & (jobs.c.status == "working") & (jobs.c.created < job.created)
    return any(other.status == "working" for other in _with_retries(lambda: _select(earlier)))


def active_or_failed() -> list[Job]:
    """Return the running builds, and the failed ones that nobody has dismissed."""
    return _select(jobs.c.status.in_(["working", "failed"]) & ~_IS_ERRAND)


def count_working(task: str) -> int:
    """Return how many errands of this task are waiting or at work."""
    found = _select(jobs.c.name.startswith(f"{task} ") & (jobs.c.status == "working"))
    return sum(job.status == "working" for job in found)


def forget_errands(before: float) -> None:
    """Delete the errands that were last heard of before that time. Their orders may hold a search."""
    with transaction() as catalog:
        catalog.execute(jobs.delete().where(_IS_ERRAND, jobs.c.heartbeat < before))


def report(job_id: str, **values: object) -> bool:
    """Update a running job. Return False if it has ended or was cancelled."""
    return _update(jobs.c.id == job_id, values)


def report_if_waiting(job_id: str, message: str) -> bool:
    """Give an unclaimed job a new message. The first to give it one that is not about waiting has claimed it."""
    return _update((jobs.c.id == job_id) & jobs.c.message.in_(_UNCLAIMED), {"message": message})


def _update(condition: Any, values: dict[str, object]) -> bool:
    def update() -> bool:
        working = jobs.update().where(condition, jobs.c.status == "working").values(heartbeat=time.time(), **values)
        with transaction() as catalog:
            return bool(catalog.execute(working).rowcount)

    return _with_retries(update)


def _with_retries(ask: Callable[[], Answer]) -> Answer:
    """Ask the catalog, waiting out a restart of the database."""
    deadline = time.monotonic() + SILENCE_SECONDS
    while True:
        try:
            return ask()
        except OperationalError:
            if time.monotonic() > deadline:
                raise
            time.sleep(HEARTBEAT_SECONDS)


def stop(job_id: str) -> None:
    """Cancel a job that is at work, or dismiss one that failed."""
    if not report(job_id, status="cancelled"):
        with transaction() as catalog:
            catalog.execute(
                jobs.update().where(jobs.c.id == job_id, jobs.c.status == "failed").values(status="dismissed")
            )


def is_alive(job: Job) -> bool:
    """Wait briefly to see whether the job's heartbeat advances. Just after a restart, its status cannot tell."""
    if job.status != "working":
        return False
    if job.message in (QUEUED, NO_WORKER):  # the queue outlasts a restart
        return True
    time.sleep(4 * HEARTBEAT_SECONDS)
    return get(job.id).heartbeat > job.heartbeat


def _select(condition: Any) -> list[Job]:
    with transaction() as catalog:
        found = [
            Job(**row) for row in catalog.execute(jobs.select().where(condition).order_by(jobs.c.created)).mappings()
        ]
    return list(map(_failed_if_silent, found))


def _failed_if_silent(job: Job) -> Job:
    is_queued = job.message in (QUEUED, NO_WORKER)
    if job.status != "working" or time.time() - job.heartbeat < (QUEUED_SECONDS if is_queued else SILENCE_SECONDS):
        return job
    return replace(job, status="failed", message=NO_WORKER if is_queued else SERVER_STOPPED)
