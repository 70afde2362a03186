import contextlib
import io
import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict

import numpy as np
import psutil
import pytest

from pipeline.core.progress import Stage
from pipeline.read.options import ReadOptions
from server import catalog, jobs, tuning
from server.collections import library
from server.jobs import process, uploads
from server.jobs.background import background_manager
from server.jobs.turns import turn

UPLOAD = "a" * 32
ORDER = {"task": "build", "upload": UPLOAD, "read": asdict(ReadOptions())}


def submitted(content):
    uploads.save(UPLOAD, "notes.csv", io.BytesIO(content))
    return jobs.submit("notes", "My notes", ORDER)


@pytest.fixture
def waiting(spreadsheet):
    """A job that is queued behind another build, and the future of its end."""
    job_id = submitted(spreadsheet.read_bytes())
    with ThreadPoolExecutor() as pool, catalog.lock("builds"):
        end = pool.submit(jobs.run, job_id)
        while jobs.get(job_id).message != "Waiting for another build" and not end.done():
            time.sleep(0.02)
        yield job_id, end


def test_a_job_builds_and_clears_its_upload(spreadsheet, data_folder, rows):
    assert jobs.run(submitted(spreadsheet.read_bytes())).status == "done"
    assert (library.get("notes").title, library.get("notes").documents) == ("My notes", len(rows))
    assert list((data_folder / "uploads").iterdir()) == []


def test_a_failed_job_says_why_and_keeps_the_upload():
    job = jobs.run(submitted(b"text\nthe and of\nand so on\n"))
    assert job.status == "failed"
    assert "No document has words" in job.message
    assert uploads.contents(UPLOAD)
    jobs.stop(job.id)
    assert jobs.active_or_failed() == []


def test_cancel(waiting):
    job_id, end = waiting
    jobs.stop(job_id)
    assert end.result().status == "cancelled"
    assert library.entries() == []


def test_a_build_yields_to_requests_and_is_reported_if_killed(spreadsheet):
    job_id = submitted(spreadsheet.read_bytes())
    with catalog.lock("collection notes"):  # so that it cannot finish first
        jobs.start(job_id)
        while jobs.get(job_id).message != Stage.READ.label and jobs.get(job_id).status == "working":
            time.sleep(0.02)
        niceness = process_of(job_id).nice()
        process_of(job_id).kill()
        job = jobs.wait(job_id)
    assert niceness >= tuning.JOB_NICENESS
    assert job.status == "failed"
    assert "memory" in job.message


def test_priority_is_left_alone_where_there_is_no_nice(monkeypatch):
    monkeypatch.delattr(os, "nice")
    before = psutil.Process().nice()
    tuning.lower_priority()
    assert psutil.Process().nice() == before


def test_a_build_that_is_refused_memory_says_so(spreadsheet, monkeypatch):
    monkeypatch.setattr(process, "build_collection", lambda *_: np.ones(2**60, np.uint8))
    process.do_job(job := jobs.get(submitted(spreadsheet.read_bytes())))
    assert "ran out of memory" in jobs.get(job.id).message


def process_of(job_id):
    while True:
        for child in psutil.Process().children():
            with contextlib.suppress(psutil.Error):
                if job_id in child.cmdline():
                    return child
        time.sleep(0.02)


@pytest.mark.parametrize(("scheduler", "room"), [("", 1), ("tcp://127.0.0.1:8786", 3)])
def test_a_machine_has_room_for_one_build_or_for_a_few_with_a_cluster(monkeypatch, scheduler, room):
    monkeypatch.setenv("TEXTONIC_DASK_SCHEDULER", scheduler)
    with contextlib.ExitStack() as held:
        begun = [held.enter_context(turn(jobs.get(jobs.submit(name, name, ORDER)))) for name in "aabcd"]
    assert begun == [True, False, room > 1, room > 2, False]


def test_a_job_whose_server_died_is_reported(monkeypatch):
    job_id = jobs.submit("notes", "Notes", ORDER)
    monkeypatch.setattr(jobs.records, "SILENCE_SECONDS", -1)
    assert "server stopped" in jobs.get(job_id).message


def test_a_callback_that_was_killed_is_reported_but_not_one_that_was_cancelled():
    manager = background_manager()
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as callback:
        assert manager.get_result("key", str(callback.pid)) is manager.UNDEFINED
        callback.kill()
    assert "ran out of memory" in str(manager.get_result("key", str(callback.pid)))
    manager.terminate_job(str(callback.pid))
    assert manager.get_result("key", str(callback.pid)) is manager.UNDEFINED
