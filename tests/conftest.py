import csv
import io
import sys
from dataclasses import dataclass

import pytest
from hypothesis import settings

from server import cli
from tests.planted import built, planted_rows, write_csv

pytest_plugins = ["tests.browser.visiting", "tests.deployment.services"]

settings.register_profile("seeded", derandomize=True, max_examples=80, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def data_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("TEXTONIC_DATA", str(tmp_path / "data"))
    monkeypatch.setenv("TEXTONIC_NO_DEMO", "1")
    for name in ("DATABASE_URL", "REDIS_URL", "PORT", "TEXTONIC_LLM_URL", "TEXTONIC_WEBHOOK_URL"):
        monkeypatch.delenv(name, raising=False)  # never a developer's own
    return tmp_path / "data"


@pytest.fixture(scope="session")
def rows():
    return planted_rows()


@pytest.fixture(scope="session")
def collection(tmp_path_factory, rows):
    return built(tmp_path_factory.mktemp("planted"), rows, period="year")


@pytest.fixture
def spreadsheet(tmp_path, rows):
    return write_csv(tmp_path / "notes.csv", rows)


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def table(self):
        return list(csv.DictReader(io.StringIO(self.out, newline="")))


@pytest.fixture
def textonic(monkeypatch, capsys):
    """Run the command line."""

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["textonic", *map(str, arguments)])
        with pytest.raises(SystemExit) as ended:
            cli.main()
        return Outcome(ended.value.code, *capsys.readouterr())

    return run
