"""Build the demo on first start."""

import threading

from pipeline.read.demo import TITLE
from server import catalog, jobs
from server.collections import library

NAME = "demo"


def start_demo() -> str | None:
    """Start building the demo if it is needed, and return the job's id. A demo that was deleted stays deleted."""
    with catalog.lock("demo"):  # several workers may start at once
        earlier = jobs.history(NAME)
        if library.find(NAME) or any(job.status == "done" or jobs.is_alive(job) for job in earlier):
            return None
        for job in earlier:
            jobs.stop(job.id)
        job_id = jobs.submit(NAME, TITLE, {"task": "demo"})
    threading.Thread(target=jobs.run, args=(job_id,), daemon=True).start()
    return job_id
