"""The product as it is shipped: from a wheel outside the checkout, and from the Procfile."""

import shlex
import subprocess
import sys
import zipfile

import pytest
from playwright.sync_api import expect

from server.settings import ROOT
from tests.browser.driving import builds_held, labels, overlapping, serving


def test_a_wheel_builds_the_demo_and_the_demo_tells_its_story(visit, tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(tmp_path / "site")
    start = "import textonic.server.cli as cli, os; assert cli.__file__.startswith(os.getcwd()); cli.main()"
    with serving([sys.executable, "-c", start, "--port", "{port}"], tmp_path, cwd=tmp_path / "site") as site:
        page = visit(f"{site}/c/demo?period=1880s")
        expect(page.get_by_role("progressbar")).to_be_visible()
        expect(page.locator("#caption")).to_have_text("1880s", timeout=180_000)
        then = " ".join(labels(page).all_text_contents()).lower()
        assert not overlapping(labels(page))
        page.get_by_role("combobox", name="Period").select_option("2010s")
        expect(page.locator("#caption")).to_have_text("2010s")
        now = " ".join(labels(page).all_text_contents()).lower()

    subjects = ["treat", "tariff", "navy", "health", "jobs", "energy"]
    assert [subject for subject in subjects if subject in then] == subjects[:3]
    assert [subject for subject in subjects if subject in now] == subjects[3:]


@pytest.mark.skipif(sys.platform == "win32", reason="gunicorn needs Unix")
def test_the_procfile_serves_and_starts_one_demo_between_its_workers(visit, tmp_path):
    web = shlex.split((ROOT / "Procfile").read_text().splitlines()[0].removeprefix("web:"))
    command = [sys.executable, "-m", *web, "--workers", "2", "--bind", "127.0.0.1:{port}"]
    with builds_held(tmp_path), serving(command, tmp_path, cwd=ROOT) as site:
        page = visit(site)
        expect(page.locator(".job")).to_contain_text(["Waiting for another build"])
        page.get_by_role("button", name="Cancel").click()
        expect(page.locator(".job")).to_have_count(0)
        page.close()
