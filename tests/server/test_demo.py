import importlib
import threading

import pytest

from pipeline.read import sample
from pipeline.read.sample.workbook import sample_workbook
from server import jobs
from server.collections import editing, library
from server.jobs.demo import start_demo
from tests.planted import write_csv

ELSEWHERE = {"base_url": "https://textonic.example", "environ_overrides": {"SERVER_NAME": "0.0.0.0"}}


@pytest.fixture
def start(monkeypatch):
    """Start as a server does, with builds that end at once in `status`. Return the names that were built."""

    def start(status="done"):
        built, running = [], set(threading.enumerate())

        def run(job_id):
            built.append(jobs.get(job_id).name)
            jobs.report(job_id, status=status)
            return jobs.get(job_id)

        monkeypatch.setattr(jobs, "run", run)
        start_demo()
        for thread in set(threading.enumerate()) - running:
            thread.join()
        return built

    return start


def test_the_sample_follows_the_demo_and_neither_returns_once_deleted(start):
    assert start() == ["demo", sample.NAME]
    assert start() == []


def test_an_installation_that_has_had_the_demo_gets_the_sample_once(start):
    jobs.report(jobs.submit("demo", "Demo", {"task": "demo"}), status="done")
    assert [start(), start()] == [[sample.NAME], []]


def test_cancelling_the_demo_puts_off_both(start):
    assert [start("cancelled"), start()] == [["demo"], ["demo", sample.NAME]]


def test_a_passer_by_may_open_and_download_the_sample(textonic, tmp_path, rows):
    client = importlib.import_module("app").server.test_client()
    textonic("build", "notes", write_csv(tmp_path / "notes.csv", rows))
    entry = library.get("notes")
    address = f"/api/c/notes/{entry.version}/documents.csv"
    assert client.get(address, **ELSEWHERE).status_code == 404
    editing.update("notes", note=sample.NOTE)
    assert client.get(address, **ELSEWHERE).status_code == 200
    assert client.get("/sample-reviews.xlsx", **ELSEWHERE).data == sample_workbook()
