import io
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict

import psutil
import pytest

from pipeline.read.options import ReadOptions
from server import catalog, jobs
from server.collections import library
from server.jobs import uploads

UPLOAD = "a" * 32
ORDER = {"task": "build", "upload": UPLOAD, "read": asdict(ReadOptions())}


def submitted(content):
    uploads.save(UPLOAD, "notes.csv", io.BytesIO(content))
    return jobs.submit("notes", "My notes", ORDER)


@pytest.fixture
def waiting(spreadsheet):
    """A job whose process is up and queued behind another build, and the future of its end."""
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


def test_a_killed_build_is_reported(waiting):
    job_id, end = waiting
    [process] = [
        child for child in psutil.Process().children() if child.status() != "zombie" and job_id in child.cmdline()
    ]
    process.kill()
    assert end.result().status == "failed"
    assert "memory" in end.result().message


def test_a_job_whose_server_died_is_reported(monkeypatch):
    job_id = jobs.submit("notes", "Notes", ORDER)
    monkeypatch.setattr(jobs.records, "SILENCE_SECONDS", -1)
    assert "server stopped" in jobs.get(job_id).message
