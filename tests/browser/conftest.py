"""A real server."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.browser.driving import serving
from tests.planted import write_csv

TEXTONIC = str(Path(sys.executable).with_name("textonic"))


@pytest.fixture(scope="session")
def site_data(tmp_path_factory):
    return tmp_path_factory.mktemp("site")


@pytest.fixture(scope="session")
def build_on_site(site_data):
    def build(name, rows, *flags):
        table = write_csv(site_data / f"{name}.csv", rows)
        environment = os.environ | {"TEXTONIC_DATA": str(site_data)}
        subprocess.run([TEXTONIC, "build", name, table, *flags], env=environment, check=True, capture_output=True)

    return build


@pytest.fixture(scope="session")
def site(site_data, build_on_site, rows):
    build_on_site("notes", rows, "--period", "year")
    with serving([TEXTONIC, "--no-demo", "--port", "{port}"], site_data) as address:
        yield address
