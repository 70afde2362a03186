"""The pinned lists are installed without resolving, so they must be complete."""

import importlib.metadata
import tomllib

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from server.settings import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
EXTRAS = PROJECT["optional-dependencies"]
LEFT_OUT = {"vtk", "pandas", "textonic"}


def needed(lines, extras=("",)):
    for requirement in map(Requirement, lines):
        name, marker = canonicalize_name(requirement.name), requirement.marker
        if name not in LEFT_OUT and (not marker or any(marker.evaluate({"extra": extra}) for extra in extras)):
            yield name
            yield from needed(importlib.metadata.requires(name) or [], ("", *requirement.extras))


@pytest.mark.parametrize(
    ("files", "wanted"),
    [
        (["requirements.txt"], PROJECT["dependencies"]),
        (["requirements.txt", "requirements-dev.txt"], EXTRAS["dev"] + EXTRAS["meaning"]),
    ],
)
def test_everything_that_is_needed_is_pinned(files, wanted):
    lines = [line for file in files for line in (ROOT / file).read_text(encoding="utf-8").splitlines() if "==" in line]
    assert set(needed(wanted)) - {canonicalize_name(line.partition("==")[0]) for line in lines} == set()
