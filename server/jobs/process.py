"""Do one job. `server.jobs.runner` starts this module as a process, with the job's id as its argument."""

import logging
import sys
import time
from collections.abc import Callable
from typing import Any

from pipeline.build.preview import all_warnings
from pipeline.core.errors import UserError
from pipeline.core.options import MapOptions
from pipeline.core.progress import Progress, Stage
from pipeline.read import demo, sample
from pipeline.read.corpus import Corpus
from pipeline.read.formats import NoRows
from pipeline.read.inputs import read_corpus
from pipeline.read.options import ReadOptions
from pipeline.read.sample.reviews import sample_corpus
from server import jobs
from server.collections import library
from server.collections.building import add_to_collection, build_collection, map_selection
from server.jobs import exports, subsets, uploads
from server.jobs.records import OUT_OF_MEMORY
from server.logs import start_logging
from server.tuning import be_killed_first, lower_priority, tune_for_building
from server.webhook.announcing import announcing

REPORT_SECONDS = 0.2
ERRANDS = {"export": exports.do_export, "subset": subsets.do_subset}


def do_job(job: jobs.Job) -> None:
    """Do the job's task, and record its progress and outcome in the catalog."""
    try:
        report = _reporter(job.id)
        if job.is_errand:
            ERRANDS[job.order["task"]](job, report)
        else:
            _build(job, lambda stage, done: report(stage.label, stage.overall(done)))
    except UserError as error:
        jobs.report(job.id, status="failed", message=str(error))
    except MemoryError:
        jobs.report(job.id, status="failed", message=OUT_OF_MEMORY)
    except Exception as error:
        logging.exception("The job “%s” failed", job.name)
        cause = type(error).__name__ if job.is_errand else error or type(error).__name__  # it may quote hidden text
        jobs.report(job.id, status="failed", message=f"Something went wrong: {cause}.")
    else:
        if "upload" in job.order:
            uploads.discard(job.order["upload"])
        jobs.report(job.id, status="done", done=1)


def _build(job: jobs.Job, progress: Progress) -> None:
    progress(Stage.READ, 0)
    order = job.order
    options = MapOptions.from_json(order.get("map", {}))
    match order["task"]:
        case "demo" if job.name == sample.NAME:
            build_collection(job.name, sample_corpus(), MapOptions(unit="auto"), progress, job.title, sample.NOTE)
        case "demo":
            build_collection(job.name, demo.demo_corpus(), options, progress, job.title, demo.CREDIT)
        case "build":
            build_collection(job.name, _uploaded(order), options, progress, job.title)
        case "rebuild":
            build_collection(job.name, None, options, progress)
        case "part":
            map_selection(job.name, job.title, order, progress)
        case "add":
            jobs.report(job.id, outcome=_add(job, progress))
        case "remove":
            if unknown := add_to_collection(job.name, None, order["ids"], None, progress).unknown_ids:
                raise UserError(f"No document has the id {', '.join(unknown[:20])}. Any others were removed.")


def _add(job: jobs.Job, progress: Progress) -> dict[str, Any]:
    """Add the job's upload to its collection, and return what changed."""
    counts, warnings = dict.fromkeys(["added", "replaced"], 0), []
    try:
        added = _uploaded(job.order, library.get(job.name).open().read_options)
    except NoRows as empty:
        if not job.order.get("may_be_empty"):
            raise
        warnings = [str(empty)]
    else:
        with announcing(job.name):
            revision = add_to_collection(job.name, added, (), job.order["keep"], progress)
        counts, warnings = {"added": revision.added, "replaced": revision.replaced}, all_warnings(added)
    return counts | {"documents": library.get(job.name).documents, "warnings": warnings}


def _uploaded(order: dict[str, Any], previous_read_options: ReadOptions | None = None) -> Corpus:
    with uploads.contents(order["upload"]) as paths:
        corpus = read_corpus(paths, ReadOptions.from_json(order["read"]), previous_read_options)
    if corpus.read_with.mask:  # the files are not masked, so they go before anything else is stored
        uploads.discard(order["upload"])
    return corpus


def _reporter(job_id: str) -> Callable[[str, float], None]:
    last = ("", 0.0)

    def report(stage: str, done: float) -> None:
        nonlocal last
        if stage != last[0] or time.monotonic() > last[1] + REPORT_SECONDS:
            last = (stage, time.monotonic())
            if not jobs.report(job_id, message=stage, done=done):
                sys.exit()  # cancelled

    return report


if __name__ == "__main__":
    start_logging()
    be_killed_first()
    lower_priority()
    tune_for_building()
    do_job(jobs.get(sys.argv[1]))
