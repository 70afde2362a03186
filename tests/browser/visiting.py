"""Chromium with real (software) WebGL."""

import os
import re
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.driving import FLAGS, PATIENCE_MS, RECORDER

PROGRAMS = ("chromium-headless-shell", "chromium", "google-chrome")  # the first opens a page fastest

expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        path = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, PROGRAMS)), None)
        yield playwright.chromium.launch(executable_path=path, args=FLAGS)


@pytest.fixture
def visit(browser):
    """Open an address in a fresh browser. Any console error, or request to another host, fails the test.

    `tolerated` is a pattern of errors that the test brings about, and `script` runs before the page's own.
    """
    problems, contexts = [], []

    def open_page(address, tolerated="(?!)", script="", **options):
        defaults = {"viewport": {"width": 1366, "height": 768}, "reduced_motion": "reduce"}
        context = browser.new_context(permissions=["clipboard-read", "clipboard-write"], **defaults | options)
        contexts.append(context)
        context.set_default_timeout(PATIENCE_MS)
        context.add_init_script(RECORDER + script)
        context.on("weberror", lambda error: problems.append(str(error.error)))
        context.on(
            "console",
            lambda said: said.type != "error" or re.search(tolerated, said.text) or problems.append(said.text),
        )
        context.on(
            "request",
            lambda sent: sent.url.startswith(("http://127.0.0.1:", "blob:", "data:")) or problems.append(sent.url),
        )
        page = context.new_page()
        page.goto(address)
        return page

    yield open_page
    found = problems.copy()
    for context in contexts:
        context.close()
    assert found == []
