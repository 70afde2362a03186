"""Every package that the code imports is declared, and every declared one is pinned with all that it needs."""

import ast
import importlib.metadata
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
EXTRAS = PROJECT["optional-dependencies"]
LEFT_OUT = {"vtk", "nltk", "pandas"}  # requirements.txt says why
OWN_PACKAGES = ["components", "pages", "pipeline", "server"]


def needed(lines, extras=("",)):
    for requirement in map(Requirement, lines):
        name, marker = canonicalize_name(requirement.name), requirement.marker
        if name not in LEFT_OUT and (not marker or any(marker.evaluate({"extra": extra}) for extra in extras)):
            yield name
            yield from needed(importlib.metadata.requires(name) or [], ("", *requirement.extras))


def imported_by(path):
    """Yield the top-level name of every absolute import in a file, also of those inside functions."""
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name.partition(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield node.module.partition(".")[0]


def test_everything_that_is_imported_is_declared():
    for_users = [line for extra, lines in EXTRAS.items() if extra != "dev" for line in lines]
    declared = {canonicalize_name(Requirement(line).name) for line in PROJECT["dependencies"] + for_users}
    providers = importlib.metadata.packages_distributions()
    files = [ROOT / "app.py", *(path for package in OWN_PACKAGES for path in (ROOT / package).rglob("*.py"))]
    undeclared = {
        module: path.relative_to(ROOT).as_posix()
        for path in files
        for module in set(imported_by(path)) - {"app", *OWN_PACKAGES, *sys.stdlib_module_names}
        # An extra may not be installed. Its packages are named as their modules are.
        if declared.isdisjoint(map(canonicalize_name, providers.get(module, [module])))
    }
    assert undeclared == {}


@pytest.mark.parametrize(
    ("files", "wanted"),
    [(["requirements.txt"], PROJECT["dependencies"]), (["requirements.txt", "requirements-dev.txt"], EXTRAS["dev"])],
)
def test_everything_that_is_needed_is_pinned(files, wanted):
    """The pinned lists are installed without resolving, so they must be complete."""
    lines = [line for file in files for line in (ROOT / file).read_text(encoding="utf-8").splitlines() if "==" in line]
    assert set(needed(wanted)) - {canonicalize_name(line.partition("==")[0]) for line in lines} == set()
