"""Start a job, here or on a worker. It runs in a process of its own, while this one keeps its heartbeat going."""

import contextlib
import math
import os
import signal
import subprocess
import sys
import tempfile
import threading
import time

from server.collections.publishing import discard_draft
from server.jobs import broker, presence, uploads
from server.jobs.records import (
    BEHIND_A_BUILD,
    BEHIND_AN_ERRAND,
    HEARTBEAT_SECONDS,
    NO_WORKER,
    OUT_OF_MEMORY,
    QUEUED,
    Job,
    get,
    report,
    report_if_waiting,
)
from server.jobs.turns import turn
from server.settings import IMPORT_ROOT, REDIS_URL, setting

_CRASHED = "It was stopped before it had finished. Please try again."
_KILLED = -9  # by SIGKILL, which is what the system sends when memory runs out
_LOW_PRIORITY = getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0)  # for Windows; elsewhere the job lowers its own


def start(job_id: str) -> None:
    """Have a submitted job done in the background: by a worker if there is a Redis, and otherwise on this machine."""
    if not setting(REDIS_URL):
        _start_here(job_id)
        return
    try:
        report_if_waiting(job_id, QUEUED if presence.has_worker() else NO_WORKER)
        broker.enqueue(job_id)
    except broker.Unreachable as problem:
        report(job_id, status="failed", message=str(problem))
        _attempt(job_id)  # which only clears up


def start_anywhere(job_id: str) -> None:
    """Start a job in the background, on this machine if no worker is running."""
    with contextlib.suppress(broker.Unreachable):
        if setting(REDIS_URL) and presence.has_worker():
            return start(job_id)
    return _start_here(job_id)


def _start_here(job_id: str) -> None:
    threading.Thread(target=_run_here, args=(job_id,), daemon=True).start()


def run(job_id: str) -> Job:
    """Do a submitted job and return how it ended. If it must wait here, any worker that has room may take it."""
    if not _attempt(job_id) and setting(REDIS_URL):
        with contextlib.suppress(broker.Unreachable):
            broker.enqueue(job_id)
    _run_here(job_id)
    return wait(job_id)


def wait(job_id: str, seconds: float = math.inf) -> Job:
    """Return a job once it has ended, or as it stands after `seconds`."""
    deadline = time.monotonic() + seconds
    while (job := get(job_id)).status == "working" and time.monotonic() < deadline:
        time.sleep(HEARTBEAT_SECONDS)
    return job


def run_or_pass_on(job_id: str) -> None:
    """Do a job from the queue. One that must wait goes back there, so it holds no process and finds an idle worker."""
    if not _attempt(job_id):
        broker.enqueue(job_id, delay=2 * HEARTBEAT_SECONDS)


def _run_here(job_id: str) -> None:
    while not _attempt(job_id):
        time.sleep(HEARTBEAT_SECONDS)


def _attempt(job_id: str) -> bool:
    """Do the job if it is its turn. Return False if it is still waiting."""
    if (job := get(job_id)).is_waiting:
        with turn(job) as is_its_turn:
            if not is_its_turn:
                report_if_waiting(job_id, BEHIND_AN_ERRAND if job.is_errand else BEHIND_A_BUILD)
                return False
            if report_if_waiting(job_id, "Getting ready"):
                _supervise(job)
    if get(job_id).status != "working" and job.order.get("read", {}).get("mask"):
        uploads.discard(job.order["upload"])  # however it ended, the unmasked files do not stay
    return True


def _supervise(job: Job) -> None:
    """Watch the job's process, so that even a killed build gets an answer."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch, _start_process(job.id, scratch) as process:
        try:
            while process.poll() is None and report(job.id):
                time.sleep(HEARTBEAT_SECONDS)
        finally:
            process.kill()
    if process.returncode == -signal.SIGINT:
        report(job.id, status="cancelled")
    report(job.id, status="failed", message=OUT_OF_MEMORY if process.returncode == _KILLED else _CRASHED)
    if not job.is_errand:
        discard_draft(job.name)


def _start_process(job_id: str, scratch: str) -> subprocess.Popen[bytes]:
    """Start it with this same Textonic. `-P` keeps folders in the working directory from shadowing our modules.

    Its temporary files hold documents, so they go in `scratch`, which is removed even if the process is killed.
    """
    path = os.pathsep.join(filter(None, [str(IMPORT_ROOT), os.environ.get("PYTHONPATH")]))
    command = [sys.executable, "-P", "-m", f"{__package__}.process", job_id]
    environment = os.environ | {"PYTHONPATH": path, "TMPDIR": scratch}
    return subprocess.Popen(command, env=environment, stdin=subprocess.DEVNULL, creationflags=_LOW_PRIORITY)
