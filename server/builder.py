"""The process that does one job: `python -m server.builder JOB_ID`.

A job's order has a `source` ("demo", "upload" or "stored"), and may have `upload`, `read` and `map`.
"""

import logging
import sys
import time

from filelock import FileLock

from pipeline.errors import UserError
from pipeline.options import MapOptions, ReadOptions
from pipeline.progress import Progress, Stage
from pipeline.read import demo
from pipeline.read.corpus import Corpus
from pipeline.read.inputs import read_corpus
from server import jobs, library, uploads
from server.building import build_collection
from server.settings import data_folder

REPORT_SECONDS = 0.2


def do_job(job: jobs.Job) -> None:
    try:
        jobs.report(job.id, message="Waiting for another build")
        with FileLock(data_folder() / "builds.lock"):  # one at a time, so that memory stays bounded
            progress = _reporter(job.id)
            progress(Stage.READ, 0)
            note = demo.CREDIT if job.order["source"] == "demo" else ""
            options = MapOptions.from_json(job.order.get("map", {}))
            build_collection(job.name, _corpus(job), options, progress, job.title, note)
    except UserError as error:
        jobs.report(job.id, status="failed", message=str(error))
    except Exception as error:
        logging.exception("The build of %s failed", job.name)
        jobs.report(job.id, status="failed", message=f"Something went wrong: {error or type(error).__name__}.")
    else:
        if "upload" in job.order:
            uploads.discard(job.order["upload"])
        jobs.report(job.id, status="done", done=1)


def _corpus(job: jobs.Job) -> Corpus:
    match job.order["source"]:
        case "demo":
            return demo.demo_corpus()
        case "stored":
            return library.get(job.name).open().corpus()
    return read_corpus(uploads.contents(job.order["upload"]), ReadOptions.from_json(job.order["read"]))


def _reporter(job_id: str) -> Progress:
    last: tuple[Stage | None, float] = (None, 0)

    def report(stage: Stage, done: float) -> None:
        nonlocal last
        if stage != last[0] or time.monotonic() > last[1] + REPORT_SECONDS:
            last = (stage, time.monotonic())
            if not jobs.report(job_id, message=stage.label, done=stage.overall(done)):
                sys.exit()  # cancelled

    return report


if __name__ == "__main__":
    do_job(jobs.get(sys.argv[1]))
