"""A real server."""

import os
import sys
from pathlib import Path
from unittest import mock

import pytest

from server.cli.commands import cli
from tests.browser.driving import serving
from tests.planted import write_csv

TEXTONIC = str(Path(sys.executable).with_name("textonic"))


@pytest.fixture(scope="session")
def site_data(tmp_path_factory):
    return tmp_path_factory.mktemp("site")


@pytest.fixture(scope="session")
def build_on_site(site_data):
    """Build in this process, which has imported the pipeline already."""

    def build(name, rows, *flags):
        table = write_csv(site_data / f"{name}.csv", rows)
        with mock.patch.dict(os.environ, TEXTONIC_DATA=str(site_data), DATABASE_URL="", REDIS_URL=""):
            cli.main(["build", name, str(table), *flags], standalone_mode=False)

    return build


@pytest.fixture(scope="session")
def site(site_data, build_on_site, rows):
    build_on_site("notes", rows, "--period", "year")
    with serving([TEXTONIC, "--no-demo", "--port", "{port}"], site_data) as address:
        yield address
