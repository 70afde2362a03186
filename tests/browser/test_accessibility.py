import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser.driving import button, settled
from tests.planted import write_csv


def serious_findings(page):
    """In the light theme and in the dark."""
    found = []
    page.add_style_tag(content="* { transition: none !important }")
    for theme in ("dark", "light"):
        page.evaluate("theme => document.documentElement.dataset.bsTheme = theme", theme)
        violations = Axe().run(page).response["violations"]
        found += [
            (theme, violation["id"], [node["html"][:120] for node in violation["nodes"][:3]])
            for violation in violations
            if violation["impact"] in ("serious", "critical")
        ]
    return found


def test_explore(visit, site):
    page = settled(visit(f"{site}/c/notes?period=2021&q=NOT+zeppelin"))
    expect(page.locator("#documents tbody tr").first).to_be_visible()
    assert serious_findings(page) == []
    page.locator("#documents td button").first.click()
    for name in ("Cards", "Settings"):
        button(page, name).click()
    expect(page.locator(".reader")).to_be_visible()
    assert serious_findings(settled(page)) == []


@pytest.mark.parametrize(("path", "awaited"), [("/", ".collection-card"), ("/c/notes/changes", ".finding svg")])
def test_other_pages(visit, site, path, awaited):
    page = visit(site + path)
    expect(page.locator(awaited).first).to_be_visible()
    assert serious_findings(page) == []


def test_import(visit, site, rows, tmp_path):
    page = visit(f"{site}/import")
    page.locator("input[type=file]").set_input_files(write_csv(tmp_path / "notes.csv", rows))
    expect(page.locator("#preview h2")).to_contain_text("450 documents")
    assert serious_findings(page) == []


def test_a_first_visit_has_a_hint_until_it_is_dismissed(visit, site):
    page = settled(visit(f"{site}/c/notes"))
    expect(page.get_by_role("note")).to_contain_text("Hills are topics")
    button(page, "Got it").click()
    page.reload()
    expect(settled(page).locator("#first-hint")).to_be_hidden()
