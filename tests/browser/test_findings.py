import re

import pytest
from playwright.sync_api import expect

from tests.browser.driving import button, label_of, settled, view_of
from tests.planted import eventful_rows

NOTE_FIRST_STEP = """
const push = history.pushState.bind(history);
history.pushState = (...given) => { window.firstStep ??= given[2]; push(...given); };
"""


@pytest.fixture(scope="module")
def eventful(site, build_on_site):
    build_on_site("eventful", eventful_rows(), "--period", "quarter")
    return f"{site}/c/eventful"


def test_a_finding_morphs_the_map_from_before_to_after_and_lists_its_evidence(visit, eventful):
    page = settled(visit(f"{eventful}?view=flat", script=NOTE_FIRST_STEP))
    mark = page.get_by_role("group", name="Events").get_by_role("button", name=re.compile("^10 May 2022"))
    strip, place = page.locator("#periods").bounding_box(), mark.bounding_box()
    assert (place["x"] + place["width"] / 2 - strip["x"]) / strip["width"] == pytest.approx(5.43 / 8, abs=0.01)

    page.locator("#highlights .top-finding").click()
    expect(page).to_have_url(re.compile("from=2022-05-10"))
    assert "to=2022-05-0" in page.evaluate("firstStep")
    expect(label_of(page, "batteries")).to_have_attribute("aria-pressed", "true")
    expect(mark).to_have_attribute("aria-current", "true")
    expect(page.locator("#caption")).to_have_attribute("data-moment", re.compile("^After: 10.May"))
    story = page.locator(".story")
    expect(story).to_contain_text("From 10 May")
    story.get_by_role("list", name="Quotes").get_by_role("button").first.click()
    expect(page.locator(".reader")).to_contain_text("2022-05-")

    page.reload()
    button(page, "Close this finding").click()
    expect(page.locator("#highlights .top-finding")).to_have_count(1)
    expect(page.get_by_role("link", name="See all")).to_have_attribute("href", re.compile("/overview"))
    assert view_of(page) == {"view": "flat"}

    page.go_back()
    assert {"land", "sort"} <= view_of(page).keys()
    button(page, "Clear all").click()
    assert not {"finding", "land", "sort"} & view_of(page).keys()


def test_the_changes_page_takes_any_dates(visit, eventful):
    page = visit(f"{eventful}/changes")
    page.get_by_label("Compare").select_option(label="Any dates")
    second = page.get_by_role("group", name="Second side")
    second.locator("input").first.fill("2022-05-10")
    expect(page.locator(".summary")).to_contain_text("10 May – 31 Dec 2022")
    second.get_by_label("To").fill("2022-05-23")
    expect(page.locator(".summary")).to_contain_text("10–23 May 2022")
    expect(page.locator(".rising .finding")).to_have_count(1)
