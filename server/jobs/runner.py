"""Run a job in a process of its own, and keep its heartbeat going."""

import os
import signal
import subprocess
import sys
import time

from server.collections.publishing import discard_draft
from server.jobs import uploads
from server.jobs.records import HEARTBEAT_SECONDS, Job, get, report
from server.settings import IMPORT_ROOT


def run(job_id: str) -> Job:
    """Do the job in a process of its own, and watch it, so that even a killed build gets an answer."""
    with _start_process(job_id) as process:
        try:
            while process.poll() is None and report(job_id):
                time.sleep(HEARTBEAT_SECONDS)
        finally:
            process.kill()
    if process.returncode == -signal.SIGINT:
        report(job_id, status="cancelled")
    reason = "The build was stopped by the system, most likely because it ran out of memory."
    report(job_id, status="failed", message=reason)
    job = get(job_id)
    discard_draft(job.name)
    if job.order.get("read", {}).get("mask"):  # however it ended, the unmasked files do not stay
        uploads.discard(job.order["upload"])
    return job


def _start_process(job_id: str) -> subprocess.Popen[bytes]:
    """Start it with this same Textonic. `-P` keeps folders in the working directory from shadowing our modules."""
    path = os.pathsep.join(filter(None, [str(IMPORT_ROOT), os.environ.get("PYTHONPATH")]))
    command = [sys.executable, "-P", "-m", f"{__package__}.process", job_id]
    return subprocess.Popen(command, env=os.environ | {"PYTHONPATH": path}, stdin=subprocess.DEVNULL)
