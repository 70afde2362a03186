"""Textonic installs under one name, and does its main job from there, with no checkout in sight."""

import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import time
import venv
import zipfile
from pathlib import Path
from urllib.parse import urljoin

import pytest
import requests

from hatch_build import CONTENTS, prefix_imports
from tests.browser.driving import serving
from tests.released.invented import SUBJECTS, reviews, write_csv
from tests.released.surface import ids_behind, page, rows_of

ROOT = Path(__file__).parents[1]
PATIENCE_SECONDS = 180


def run(*command, cwd=None):
    done = subprocess.run(list(map(str, command)), cwd=cwd, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """A git repository with the working tree's files, so that uncommitted changes are tested too."""
    folder = tmp_path_factory.mktemp("repository")
    for name in (*CONTENTS, "hatch_build.py", "pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, folder / name)
    git = ["git", "-c", "user.name=Test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"]
    for arguments in (["init"], ["add", "."], ["commit", "--message", "Everything"]):
        run(*git, *arguments, cwd=folder)
    return folder


@pytest.fixture(scope="module")
def wheel(repository, tmp_path_factory):
    """Built from the source distribution, as a release is."""
    folder = tmp_path_factory.mktemp("dist")
    run(sys.executable, "-m", "hatchling", "build", "--target", "sdist", "--directory", folder, cwd=repository)
    offline = ["--no-deps", "--no-build-isolation", "--no-index", "--no-cache-dir"]
    run(sys.executable, "-m", "pip", "wheel", *offline, *folder.glob("*.tar.gz"), cwd=folder)
    return next(folder.glob("*.whl"))


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Install into a new environment that sees this one's packages but not the checkout. Return its bin folder."""
    monkeypatch.delenv("PYTHONPATH", raising=False)
    venv.create(tmp_path / "venv", symlinks=True)
    programs = tmp_path / "venv" / "bin"
    # Python reads no .pth file in a folder that a .pth file adds, so the checkout's editable install stays unseen.
    (next((tmp_path / "venv").glob("lib/*/site-packages")) / "borrowed.pth").write_text(sysconfig.get_path("purelib"))

    def install(*what):
        offline = ["--no-deps", "--no-build-isolation", "--no-index", "--no-cache-dir", "--ignore-installed"]
        run(programs / "python", "-m", "pip", "install", *offline, *what, cwd=tmp_path)
        return programs

    return install


@pytest.fixture
def elsewhere(tmp_path, monkeypatch):
    """Another project's folder, on Python's path, with modules of the same names as ours."""
    folder = tmp_path / "another project"
    for name in ("app.py", *(f"{package}/__init__.py" for package in ("components", "pages", "pipeline", "server"))):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(f"raise SystemExit('Another project’s {name} was imported.')", encoding="utf-8")
    return folder


class Site(requests.Session):
    """Asks a running server by path, as Flask's test client does."""

    def __init__(self, address):
        super().__init__()
        self.address = address

    def request(self, method, url, **options):
        response = super().request(method, urljoin(self.address, url), **options | {"timeout": PATIENCE_SECONDS})
        response.location = None  # redirects have been followed
        return response


def components_in(layout):
    """Yield the props of every Dash component in a piece of JSON."""
    if isinstance(layout, dict) and "props" in layout:
        yield layout["props"]
    for child in layout.values() if isinstance(layout, dict) else layout if isinstance(layout, list) else ():
        yield from components_in(child)


def click_map_this_selection(site, link):
    """Run the button's background callback as the browser does, and return the link to the map that it built."""
    props = {str(each.get("id")): each for each in components_in(json.loads(page(site, link)))}
    callback = next(each for each in site.get("/_dash-dependencies").json() if each["output"] == "part-ready.data")
    request = {
        part: [each | {"value": props[each["id"]].get(each["property"])} for each in callback[part]]
        for part in ("inputs", "state")
    }
    request |= {
        "output": "part-ready.data",
        "outputs": {"id": "part-ready", "property": "data"},
        "changedPropIds": ["map-part.n_clicks"],
    }
    started = site.post("/_dash-update-component", json=request).json()
    job, deadline = {key: started[key] for key in ("cacheKey", "job")}, time.monotonic() + PATIENCE_SECONDS
    while "response" not in (answer := site.post("/_dash-update-component", params=job, json=request).json()):
        assert "sideUpdate" not in answer, answer
        assert time.monotonic() < deadline
        time.sleep(0.2)
    return answer["response"]["part-ready"]["data"]


def test_the_wheel_holds_one_package_with_all_its_files(wheel, repository):
    with zipfile.ZipFile(wheel) as archive:
        installed = {name for name in archive.namelist() if not re.match(r"textonic-[^/]+\.dist-info/", name)}
    tracked = run("git", "ls-files", *CONTENTS, cwd=repository).splitlines()
    assert installed == {f"textonic/{name}" for name in ["__init__.py", *tracked]}


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_main_job_beside_another_projects_modules(source, request, install, elsewhere, data_folder, monkeypatch):
    what = request.getfixturevalue("wheel" if source == "wheel" else "repository")
    textonic = install(what if source == "wheel" else f"git+{what.as_uri()}") / "textonic"
    monkeypatch.setenv("PYTHONPATH", os.fspath(elsewhere))
    rows = reviews(range(60), list(SUBJECTS)[:3], [2022, 2023])
    write_csv(elsewhere / "reviews.csv", rows)

    run(textonic, "build", "hotels", "reviews.csv", "--similarity", "words", cwd=elsewhere)
    header, *exported = rows_of(run(textonic, "export", "hotels", cwd=elsewhere))
    assert [row[0] for row in exported if row[header.index("topic")]] == [row["id"] for row in rows]

    with serving([textonic, "serve", "--no-demo"], data_folder, cwd=elsewhere) as address, Site(address) as site:
        assert "/assets/clientside.js" in site.get("/c/hotels").text
        assert site.get("/assets/js/explore.js").content == (ROOT / "assets/js/explore.js").read_bytes()
        assert "60 of 60" in page(site, "/c/hotels")
        link = click_map_this_selection(site, "/c/hotels?is.city=Oslo")
        assert ids_behind(site, link) == sorted(row["id"] for row in rows if row["city"] == "Oslo")


def test_an_editable_install_runs_the_checkout(install, repository, tmp_path):
    programs = install("--editable", repository)
    assert "Usage: textonic" in run(programs / "textonic", "--help", cwd=tmp_path)
    found = run(programs / "python", "-c", "import server; print(server.__file__)", cwd=tmp_path)
    assert Path(found.strip()).resolve() == (repository / "server" / "__init__.py").resolve()


def test_only_imports_of_our_own_modules_are_prefixed():
    source = '''"""from server import jobs"""
import os, pipeline.read as read
from serverless import app
from .pages import first
def später(): "é"; from server.cli import main; from pipeline import read
'''
    expected = '''"""from server import jobs"""
import os, textonic.pipeline.read as read
from serverless import app
from .pages import first
def später(): "é"; from textonic.server.cli import main; from textonic.pipeline import read
'''
    assert prefix_imports(source.encode(), "example.py").decode() == expected
    with pytest.raises(ValueError, match=r"example\.py:1: `import server\.cli`"):
        prefix_imports(b"import server.cli", "example.py")
